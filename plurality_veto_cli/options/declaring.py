"""How an option is declared. The options themselves are in the files beside this one."""

from collections.abc import Iterable, Mapping
from dataclasses import MISSING, field, fields
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple, get_type_hints

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.text import names


class Kind(Enum):
    """How a value is typed after its flag, or in an election file."""

    TEXT = auto()
    PATH = auto()
    NUMBER = auto()
    CHOICE = auto()
    SWITCH = auto()
    RECORD = auto()
    """A list, typed as one CSV record."""
    REPEATED = auto()
    """A list, with the flag given once for each item."""
    PATHS = auto()
    """A list, with the flag given once for each file."""
    ALIASES = auto()
    """A mapping, with the flag given once for each OLD=NEW."""


class Acts(Enum):
    """What a reading option acts on. `verify` works out its effect accordingly."""

    ON_RANKS = auto()
    """`cleaning.py` obeys it. Its effect is found by cleaning each ballot again without it."""
    ON_MARKS = auto()
    """It changes marks before they are cleaned, and the code that obeys it records its effect."""
    ON_CELLS = auto()
    """It says which cells are read, and as what. Its effect is found by reading without it."""
    ON_FILES = auto()
    """It stands in for another choice that detection would make."""


class Option(NamedTuple):
    """The declaration of one option: all but its name and its default."""

    kind: Kind
    section: str
    """Its heading in `--help`."""
    help: str
    metavar: str = ""
    acts: Acts | None = None
    choices: tuple[str, ...] = ()
    least: int = 0
    holds_names: bool = False
    """Whether its values are names, none of which may be empty."""
    is_required: bool = False
    value_if_bare: str | None = None
    """What the flag means with no value after it, if it may have none."""

    @property
    def is_repeatable(self) -> bool:
        """Whether its flag may be given several times, each adding a value."""
        return self.kind in (Kind.REPEATED, Kind.PATHS, Kind.ALIASES)

    @property
    def steers_detection(self) -> bool:
        """Whether it settles something that detection would otherwise choose."""
        return self.acts in (Acts.ON_CELLS, Acts.ON_FILES)


def option(
    kind: Kind, metavar: str, section: str, help: str, default: Any = None, **more: Any
) -> Any:
    """Declare an option, as a field of a dataclass. `more` are the further fields of `Option`."""
    metadata = {"option": Option(kind, section, help, metavar, **more)}
    if kind is Kind.ALIASES:
        return field(default_factory=dict, metadata=metadata)
    return field(default=default, metadata=metadata)


def choice(
    choices: Iterable[str], section: str, help: str, default: str | None = None, **more: Any
) -> Any:
    """Declare an option whose value is one of a few words, as a field of a dataclass."""
    return option(Kind.CHOICE, "", section, help, default, choices=tuple(choices), **more)


def declared_in(record: Any) -> dict[str, Option]:
    """Return the options that a dataclass declares, by name."""
    return {f.name: f.metadata["option"] for f in fields(record) if "option" in f.metadata}


@cache
def _defaults(kind: Any) -> dict[str, Any]:
    """Return the default of each field of a dataclass."""
    return {
        f.name: f.default if f.default_factory is MISSING else f.default_factory()
        for f in fields(kind)
    }


def fields_not_at_default(record: Any) -> dict[str, Any]:
    """Return the fields of a dataclass that differ from their defaults, with lists for tuples."""
    kind: Any = type(record)
    defaults = _defaults(kind)
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in vars(record).items()
        if value != defaults[name] and value != []
    }


_annotations = cache(get_type_hints)


def typed_as_declared(record: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """Check values from a program or a result against a dataclass's annotations; return them."""
    import msgspec

    annotations, checked = _annotations(record), dict(given)
    for name in sorted(given.keys() & annotations.keys()):
        try:
            checked[name] = msgspec.convert(given[name], annotations[name])
        except (msgspec.ValidationError, UnicodeError):
            raise InputError(f"{name} cannot be {names.short_repr(given[name])}.") from None
    return checked


def file_key(name: str) -> str:
    """Return an option's key in an election file."""
    return "from" if name == "from_format" else name.replace("_", "-")


def flag(name: str) -> str:
    """Return an option's flag, such as --tie-order."""
    return "--" + file_key(name)
