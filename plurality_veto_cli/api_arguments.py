"""Values from a Python program, which may be of any type. A wrong one is named in an error."""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from numbers import Integral
from typing import Any

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import ListedOrder, Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.declaring import Kind, typed_as_declared
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.reading.sources.files import BallotFile
from plurality_veto_cli.reading.sources.streams import read_to_the_end
from plurality_veto_cli.text.names import short_repr

_ANY_COLLECTION = ("order", "tie_order", "candidates", "withdraw")
_LISTS = [name for name in READING if READING[name].kind in (Kind.RECORD, Kind.REPEATED)]


def require(name: str, value: object, *kinds: type) -> None:
    """Raise `InputError`, naming the argument, unless its value is of one of these types."""
    if not isinstance(value, kinds):
        raise InputError(f"{name} cannot be {short_repr(value)}.")


def optional_path(name: str, value: Any) -> str | None:
    """Return a path as text; or None, if none was given."""
    require(name, value, str, os.PathLike, type(None))
    return None if value is None else os.fsdecode(value)


def profile(value: object) -> Profile:
    """Return the argument `profile`, which must be one."""
    if not isinstance(value, Profile):
        raise InputError(
            f"profile cannot be {short_repr(value)}. Make one by read or from_rankings."
        )
    return value


def certificate(result: Any) -> Mapping[str, Any] | str:
    """Return the argument `result` as a certificate, or as the path of a file or a folder."""
    if isinstance(result, Result):
        return result.to_dict()
    require("result", result, Mapping, str, os.PathLike)
    if isinstance(result, str) and result.startswith("{") and not os.path.exists(result):
        raise InputError(
            "result cannot be JSON text, as a string is a path. Give json.loads of it."
        )
    return result if isinstance(result, Mapping) else os.fsdecode(result)


def ballot_files(files: Sequence[Any]) -> list[BallotFile]:
    """Return each path as it is, and in place of each file object all that it holds."""
    for file in files:
        if not (isinstance(file, str | os.PathLike) or callable(getattr(file, "read", None))):
            raise InputError(
                f"files cannot be {short_repr(file)}. Give each as a path or a file object. For "
                "ballots that Python holds, there is from_rankings."
            )
    return [f if isinstance(f, str | os.PathLike) else read_to_the_end(f) for f in files]


def files_or_profile(files: Sequence[Any]) -> list[BallotFile] | Profile:
    """Return the ballots to check a result against: some files, or one profile in their place."""
    if not any(isinstance(file, Profile) for file in files):
        return ballot_files(files)
    if len(files) > 1:
        raise InputError("files: a Profile stands for all the files, so give it alone.")
    return profile(files[0])


def texts(name: str, value: Any) -> list[str]:
    """Return the value of a repeatable flag: one text, any collection of them, or None for none."""
    if value is None:
        return []
    items = list(value) if _is_a_collection(value) else [value]
    for item in items:
        require(name, item, str)
    return items


def number_from_1(name: str, value: Any) -> int | None:
    """Return a whole number that is 1 or more; or None, if none was given."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 1:
        raise InputError(f"{name} cannot be {short_repr(value)}: it is a whole number, 1 or more.")
    return int(value)


def seed(value: object, name: str = "seed") -> str | None:
    """Return a seed as text. A number serves as its digits."""
    require(name, value, str, Integral, float, type(None))
    return None if value is None else str(value)


def for_reading(options: Mapping[str, Any]) -> ReadOptions:
    """Return the reading options that a program gave by name."""
    given = {name: _as_builtin(name, value) for name, value in options.items()}
    if isinstance(conditions := given.get("roll_where"), str):
        given["roll_where"] = [conditions]
    elif isinstance(conditions, Mapping):
        given["roll_where"] = [
            f"{column}={value}"
            for column, values in conditions.items()
            for value in (values if isinstance(values, list | tuple) else [values])
        ]
    for name in _LISTS:
        if isinstance(given.get(name), str):
            raise InputError(
                f"{name} cannot be {short_repr(given[name])}. Give a list, even of one."
            )
    return ReadOptions(**typed_as_declared(ReadOptions, given))


def for_counting(options: Mapping[str, Any]) -> RuleOptions:
    """Return the counting options that a program gave by name."""
    given = {name: _as_builtin(name, value) for name, value in options.items() if value is not None}
    order, scores = given.pop("order", None), given.pop("scores", None)
    if not callable(order):
        require("order", order, str, list, ListedOrder, type(None))
    require("scores", scores, str, Mapping, type(None))
    if isinstance(scores, Mapping):
        for name in scores:
            require("scores", name, str)
    given["seed"] = seed(given.get("seed"))
    return RuleOptions(order=order, scores=scores, **typed_as_declared(RuleOptions, given))


def _as_builtin(name: str, value: Any) -> Any:
    """Return an option's value in Python's own types, where NumPy's or any others would serve."""
    if name in _ANY_COLLECTION and _is_a_collection(value):
        items = list(map(_as_int_or_str, value))
        # A result records a roster, and a set's own order differs from one run to the next.
        return sorted(items, key=str) if name in READING and isinstance(value, Set) else items
    if name == "order" and callable(value):
        return lambda turn: _as_int_or_str(value(turn))
    return _as_int_or_str(value)


def _as_int_or_str(value: Any) -> Any:
    """Return any kind of integer as an `int`, any text as a `str`, and the rest as it is."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    return str.__str__(value) if isinstance(value, str) else value


def _is_a_collection(value: object) -> bool:
    """Whether a value holds several items, as against being one text or one listed order."""
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | ListedOrder)
