"""Reading and writing the election file: the rules as announced, in YAML, keyed as the flags."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options.audit import announced_term
from plurality_veto_cli.options.declaring import Kind, file_key
from plurality_veto_cli.options.election import CONTEST_OPTIONS, OPTIONS, Options, as_flags
from plurality_veto_cli.options.reading import aliases
from plurality_veto_cli.reading.ballots.weights import parse_whole_number
from plurality_veto_cli.reading.detection import choose_contest, match_contest_titles
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import File, open_file
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.sources.yaml_tree import Branch, Node, parse
from plurality_veto_cli.text import names

_BOOLEANS = {"true": True, "yes": True, "false": False, "no": False}
_ALTERNATIVE_OPTION = {
    "order": "order_file",
    "order_file": "order",
    "ties": "tie_order",
    "tie_order": "ties",
}
"""A contest that sets one of a pair does not inherit the other from the file."""


class ElectionFile(NamedTuple):
    """An election file that has been read: its settings, and the bytes that they came from."""

    path: str
    name: str
    sha256: str
    content: bytes
    settings: dict[str, Any]
    """The settings for the whole election, by the names of the options."""
    contest_settings: list[dict[str, Any]]
    """The settings of each of its `contests`, which override those for the whole."""

    @property
    def contests(self) -> list[str]:
        """The names of the contests that it lists."""
        return [entry["contest"] for entry in self.contest_settings]

    def entry_for(self, wanted: str | None) -> dict[str, Any]:
        """Return the settings of the contest that `wanted` names; empty if the file lists none."""
        if not self.contest_settings:
            return {}
        if wanted and not match_contest_titles(self.contests, wanted):
            # The file may give only a part of the contest's name.
            key = names.comparison_key(wanted)
            parts = [contest for contest in self.contests if names.comparison_key(contest) in key]
            wanted = max(parts, key=len, default=wanted)
        return self.contest_settings[choose_contest(self.path, self.contests, wanted)]

    def with_flags(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        """Return one contest's settings with the flags, which may add to them but not differ."""
        entry = self.entry_for(typed.get("contest"))
        announced = self._settings_with(entry)
        for name in sorted(typed.keys() & announced.keys()):
            chooses_the_entry = name == "contest" and entry
            if not (_flag_agrees(name, typed[name], announced[name]) or chooses_the_entry):
                raise self._contradiction_error(name, typed[name], announced[name])
        return {**typed, **announced}

    def _settings_with(self, entry: dict[str, Any]) -> dict[str, Any]:
        """Return the settings of the whole file, overridden by those of one contest."""
        settings = {**self.settings, **entry}
        for name, alternative in _ALTERNATIVE_OPTION.items():
            if name in entry and alternative not in entry:
                settings.pop(alternative, None)
        return {name: value for name, value in settings.items() if value is not None}

    def _contradiction_error(self, name: str, typed: Any, announced: Any) -> InputError:
        """Return the error for a flag whose value is not the one that the file announces."""
        in_file = "false" if announced is False else " ".join(as_flags({name: announced}))
        flag = " ".join(as_flags({name: typed}))
        return InputError(
            f"{self.path}: {flag} contradicts the election file, which has {in_file}."
        )


def load_election(file: File) -> ElectionFile:
    """Read an election file, and refuse it if any contest's options are not valid together."""
    with open_file(file) as source:
        text, sha256 = as_text(source), source.sha256
        root, content = parse(text), source.rewound().read()
    if not (isinstance(root, Branch) and root.is_mapping):
        raise InputError(f"{text.place(1)}: an election file has lines such as order: random.")
    folder = os.path.dirname(os.fspath(file))
    settings = _read_settings(root, [*OPTIONS, "audit", "title", "contests"], text, folder)
    entries = settings.pop("contests", None) or []
    if entries and settings.get("contest"):
        raise InputError(f"{text.label}: give contest or contests, not both.")
    election = ElectionFile(os.fspath(file), source.name, sha256, content, settings, entries)
    for contest in election.contests or [""]:
        try:
            Options.of(election.with_flags({"contest": contest} if contest else {}))
        except InputError as error:
            raise InputError(f"{text.label}: {error}") from None
    return election


def _read_settings(mapping: Branch, keys: list[str], text: Text, folder: str) -> dict[str, Any]:
    """Return a mapping's settings by option name. Only `keys` are allowed.

    A key with no value gives None, with which a contest takes back a setting of the whole file.
    Paths are taken from `folder`.
    """
    find_key = names.NameLookup(list(map(file_key, keys)), "key of an election file")
    settings: dict[str, Any] = {}
    for key, node, line in mapping.entries():
        with located(text.place(line)):
            name = keys[find_key(_read_text(key))]
            if name in settings:
                raise Fault(f"{file_key(name)} is given twice.")
            if node == "":
                settings[name] = None
            elif name == "contests":
                settings[name] = _read_contests(node, text, folder)
            else:
                value = _read_value(name, node, folder)
                settings[name] = None if value in ([], {}) else value
    return settings


def _read_contests(node: Node, text: Text, folder: str) -> list[dict[str, Any]]:
    """Return the settings of each contest in the list under `contests`."""
    if isinstance(node, str) or node.is_mapping:
        raise Fault("contests is a list, with lines such as - contest: Chair.")
    entries, seen = [], set[str]()
    for item, line in zip(node.items, node.lines, strict=True):
        with located(text.place(line)):
            entry: dict[str, Any] = {"contest": item} if isinstance(item, str) else {}
            if isinstance(item, Branch) and item.is_mapping:
                entry = _read_settings(item, [*CONTEST_OPTIONS, "audit"], text, folder)
            if not entry.get("contest"):
                raise Fault("each of the contests needs its name, as in - contest: Chair.")
            if names.comparison_key(entry["contest"]) in seen:
                raise Fault(f"the contest {names.quoted(entry['contest'])} is listed twice.")
            seen.add(names.comparison_key(entry["contest"]))
            entries.append(entry)
    return entries


def _read_audit_terms(node: Node) -> dict[str, str]:
    """Return the terms in the mapping under `audit`."""
    if not (isinstance(node, Branch) and node.is_mapping):
        raise Fault("write it as audit: {method: overstatement, risk-limit: 5%}.")
    terms: dict[str, str] = {}
    for key, value, _ in node.entries():
        if _read_text(key) in terms:
            raise Fault(f"{key} is given twice.")
        terms[_read_text(key)] = announced_term(_read_text(key), _read_text(value))
    return terms


def _read_text(node: Node) -> str:
    """Return a node's text, and refuse a list or a mapping."""
    if not isinstance(node, str):
        raise Fault("text should be here, and no list or mapping. Put it in quotes.")
    return node


def _read_value(name: str, node: Node, folder: str) -> Any:
    """Return the value of one setting other than `contests`."""
    if name == "audit":
        return _read_audit_terms(node)
    if name == "title":
        return names.tidy(_read_text(node))
    if isinstance(node, Branch) and node.is_mapping:
        if name == "roll_where":
            return _read_conditions(node)
        if name == "scores":
            return names.format_record(f"{who}={score}" for who, score in _read_pairs(node))
    return _read_option(name, node, folder)


def _read_option(name: str, node: Node, folder: str) -> Any:
    """Return an option's value, read according to its kind."""
    match OPTIONS[name].kind:
        case Kind.TEXT:
            return _read_text(node)
        case Kind.PATH:
            return os.path.join(folder, _read_text(node))
        case Kind.NUMBER:
            return _read_number(name, _read_text(node))
        case Kind.SWITCH:
            return _read_switch(name, _read_text(node))
        case Kind.CHOICE:
            return _read_choice(name, _read_text(node))
        case Kind.RECORD:
            return names.parse_record(node) if isinstance(node, str) else _read_list(node)
        case Kind.REPEATED:
            return _read_list(node)
        case Kind.ALIASES:
            return _read_aliases(node)
        case kind:
            raise AssertionError(f"an election file has no option of the kind {kind}")


def _read_number(name: str, text: str) -> int:
    """Return an option's whole number, and refuse one below the least that it allows."""
    number = parse_whole_number(text, "a whole number")
    if number < OPTIONS[name].least:
        raise Fault(f"{file_key(name)} is {OPTIONS[name].least} or more.")
    return number


def _read_switch(name: str, text: str) -> bool:
    """Return whether an option is on: true or yes, as against false or no."""
    if text.lower() not in _BOOLEANS:
        raise Fault(f"{file_key(name)} is true or false.")
    return _BOOLEANS[text.lower()]


def _read_choice(name: str, text: str) -> str:
    """Return the one of an option's choices that the text is, in any letter case."""
    choices = OPTIONS[name].choices
    if text.lower() not in choices:
        raise Fault(f"{file_key(name)} is {names.listing(choices, most=20, last='or')}.")
    return text.lower()


def _read_conditions(mapping: Branch) -> list[str]:
    """Return a mapping from columns to their values as the conditions of `--roll-where`."""
    return [
        f"{_read_text(column)}={value}"
        for column, values, _ in mapping.entries()
        for value in _read_list(values)
    ]


def _read_pairs(mapping: Branch) -> list[tuple[str, str]]:
    """Return the keys and values of a mapping from text to text."""
    return [(_read_text(key), _read_text(value)) for key, value, _ in mapping.entries()]


def _read_list(node: Node) -> list[str]:
    """Return the texts of a list. A lone text is a list of one."""
    if isinstance(node, str):
        return [node]
    if node.is_mapping:
        raise Fault("a list should be here. Put a name with a colon in quotes.")
    return list(map(_read_text, node.items))


def _read_aliases(node: Node) -> dict[str, str]:
    """Return the new name for each old one, from a mapping or from a list of OLD=NEW."""
    if not (isinstance(node, Branch) and node.is_mapping):
        return aliases(_read_list(node))
    pairs = _read_pairs(node)
    if len({names.comparison_key(old) for old, _ in pairs}) < len(pairs):
        raise Fault("a name has two aliases.")
    return {names.tidy(old): names.tidy(new) for old, new in pairs}


def _flag_agrees(name: str, typed: Any, announced: Any) -> bool:
    """Whether a flag's value adds nothing to the value that the election file announces."""
    kind = OPTIONS[name].kind
    if kind is Kind.ALIASES:
        return bool(typed.items() <= announced.items())
    if kind is Kind.REPEATED:
        return set(map(names.comparison_key, typed)) <= set(map(names.comparison_key, announced))
    if name == "candidates":
        return set(map(names.comparison_key, typed)) == set(map(names.comparison_key, announced))
    if kind is Kind.PATH:
        return bool(os.path.abspath(typed) == os.path.abspath(announced))
    return bool(typed == announced)


def _format_setting(name: str, value: Any) -> str:
    """Return the line of YAML for one setting."""
    if name == "audit":
        terms = ", ".join(f"{key}: {term}" for key, term in value.items())
        return f"audit: {{{terms}}}\n"
    is_a_choice = name in OPTIONS and OPTIONS[name].kind is Kind.CHOICE
    is_a_keyword = is_a_choice or name in ("encoding", "delimiter")
    needs_no_quotes = is_a_keyword and value.replace("-", "").isalnum()
    if not needs_no_quotes:
        value = names.make_printable(json.dumps(value, ensure_ascii=name == "seed"))
    return f"{file_key(name)}: {value}\n"


def format_lines(
    settings: Mapping[str, Any],
    entries: Sequence[Mapping[str, Any]] = (),
    without_ballots: Sequence[str] = (),
) -> Iterator[str]:
    """Yield the lines of an election file with these settings, and an entry for each contest.

    The contests `without_ballots`, and the choices left at their defaults, are there as comments.
    """
    yield "# The rules of this election. Announce this file before the vote.\n"
    for name, value in settings.items():
        yield _format_setting(name, value)
    yield from _format_contests(entries, without_ballots)
    yield from _format_defaults(settings)
    if not any("audit" in part for part in (settings, *entries)):
        yield "\n# For an audit of paper, choose rule: simultaneous, and take off the # below.\n"
        yield "# audit: {method: overstatement, risk-limit: 5%}\n"


def _format_contests(
    entries: Sequence[Mapping[str, Any]], without_ballots: Sequence[str]
) -> Iterator[str]:
    """Yield the lines under `contests`, with a comment for each contest that has no ballots."""
    if entries:
        yield "contests:\n"
    for entry in entries:
        yield "  - " + _format_setting("contest", entry["contest"])
        for name, value in entry.items():
            if name != "contest":
                yield "    " + _format_setting(name, value)
    if without_ballots:
        yield "  # No ballot ranks anyone in these, so far.\n"
    for contest in without_ballots:
        yield "  # - " + _format_setting("contest", contest)


def _format_defaults(settings: Mapping[str, Any]) -> Iterator[str]:
    """Yield a comment for each choice that `settings` leave open, with its default and the rest."""
    open_choices = {
        name: option.choices
        for name, option in OPTIONS.items()
        if option.kind is Kind.CHOICE and not option.steers_detection and name not in settings
    }
    if open_choices:
        yield "\n# These have their defaults. To choose another way, take off the # and edit.\n"
    for name, (default, *others) in open_choices.items():
        setting = f"{file_key(name)}: {default}"
        yield f"# {setting:22}# or {', '.join(others)}\n"
