"""The election file: the rules as announced, in YAML, under the names of the long flags."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options.audit import announced_term
from plurality_veto_cli.options.declaring import Kind, file_key
from plurality_veto_cli.options.election import CONTEST_OPTIONS, OPTIONS, Options, as_flags
from plurality_veto_cli.options.reading import aliases
from plurality_veto_cli.reading.ballots.weights import whole
from plurality_veto_cli.reading.detection import choose_contest, matching
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import File, open_file
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.sources.yaml_tree import Branch, Node, parse
from plurality_veto_cli.text import names

_BOOLEANS = {"true": True, "yes": True, "false": False, "no": False}
_ALTERNATIVE_OPTION = {"order": "order_file", "ties": "tie_order"}
_ALTERNATIVE_OPTION |= {other: one for one, other in _ALTERNATIVE_OPTION.items()}


class ElectionFile(NamedTuple):
    path: str
    name: str
    sha256: str
    content: bytes
    says: dict[str, Any]
    """Under the names of the options."""
    entries: list[dict[str, Any]]
    """What it says of each of its `contests`, which stands over the rest."""

    @property
    def contests(self) -> list[str]:
        return [entry["contest"] for entry in self.entries]

    def entry_for(self, wanted: str | None) -> dict[str, Any]:
        """The entry that `--contest` names; empty if the file lists no contests."""
        if not self.entries:
            return {}
        longer = [
            c
            for c in self.contests
            if wanted and names.comparison_key(c) in names.comparison_key(wanted)
        ]
        if wanted and longer and not matching(self.contests, wanted):
            wanted = max(longer, key=len)  # the entry gives only a part of the contest's name
        return self.entries[choose_contest(self.path, self.contests, wanted)]

    def with_flags(self, typed: Mapping[str, Any]) -> dict[str, Any]:
        """The file and the flags together, for one contest. A flag may add to the file."""
        entry = self.entry_for(typed.get("contest"))
        announced = {**self.says, **entry}
        for name in entry.keys() & _ALTERNATIVE_OPTION.keys():
            if _ALTERNATIVE_OPTION[name] not in entry:
                announced.pop(_ALTERNATIVE_OPTION[name], None)
        announced = {name: value for name, value in announced.items() if value is not None}
        for name in sorted(typed.keys() & announced.keys()):
            mine, theirs = typed[name], announced[name]
            if not (_flag_agrees(name, mine, theirs) or (name == "contest" and entry)):
                said = " ".join(as_flags({name: theirs})) if theirs is not False else "false"
                raise InputError(
                    f"{self.path}: {' '.join(as_flags({name: mine}))} contradicts the election "
                    f"file, which has {said}."
                )
        return {**typed, **announced}


def load_election(file: File) -> ElectionFile:
    with open_file(file) as source:
        text, sha256 = as_text(source), source.sha256
        root, content = parse(text), source.rewound().read()
    if not (isinstance(root, Branch) and root.mapping):
        raise InputError(f"{text.place(1)}: an election file has lines such as order: random.")
    folder = os.path.dirname(os.fspath(file))
    says = _read_settings(root, [*OPTIONS, "audit", "title", "contests"], text, folder)
    entries = says.pop("contests", None) or []
    if entries and says.get("contest"):
        raise InputError(f"{text.label}: give contest or contests, not both.")
    election = ElectionFile(os.fspath(file), source.name, sha256, content, says, entries)
    for contest in election.contests or [""]:
        try:
            Options.of(election.with_flags({"contest": contest} if contest else {}))
        except InputError as error:
            raise InputError(f"{text.label}: {error}") from None
    return election


def _read_settings(mapping: Branch, keys: list[str], text: Text, folder: str) -> dict[str, Any]:
    """A key with no value is None, with which an entry takes back what the file says."""
    find = names.Lookup(list(map(file_key, keys)), "key of an election file")
    given: dict[str, Any] = {}
    for key, node, line in mapping.entries():
        with located(text.place(line)):
            name = keys[find(_read_text(key))]
            if name in given:
                raise Fault(f"{file_key(name)} is given twice.")
            if node == "":
                given[name] = None
            elif name == "contests":
                given[name] = _read_contests(node, text, folder)
            elif name in OPTIONS and OPTIONS[name].kind is Kind.PATH:
                given[name] = os.path.join(folder, _read_text(node))
            else:
                value = _read_option(name, node)
                given[name] = None if value in ([], {}) else value
    return given


def _read_contests(node: Node, text: Text, folder: str) -> list[dict[str, Any]]:
    if isinstance(node, str) or node.mapping:
        raise Fault("contests is a list, with lines such as - contest: Chair.")
    entries, seen = [], set[str]()
    for item, line in zip(node.items, node.lines, strict=True):
        with located(text.place(line)):
            entry: dict[str, Any] = {"contest": item} if isinstance(item, str) else {}
            if isinstance(item, Branch) and item.mapping:
                entry = _read_settings(item, [*CONTEST_OPTIONS, "audit"], text, folder)
            if not entry.get("contest"):
                raise Fault("each of the contests needs its name, as in - contest: Chair.")
            if names.comparison_key(entry["contest"]) in seen:
                raise Fault(f"the contest {names.quoted(entry['contest'])} is listed twice.")
            seen.add(names.comparison_key(entry["contest"]))
            entries.append(entry)
    return entries


def _read_audit_terms(node: Node) -> dict[str, str]:
    if not (isinstance(node, Branch) and node.mapping):
        raise Fault("write it as audit: {method: overstatement, risk-limit: 5%}.")
    terms: dict[str, str] = {}
    for key, value, _ in node.entries():
        if _read_text(key) in terms:
            raise Fault(f"{key} is given twice.")
        terms[_read_text(key)] = announced_term(_read_text(key), _read_text(value))
    return terms


def _read_text(node: Node) -> str:
    if not isinstance(node, str):
        raise Fault("text should be here, and no list or mapping. Put it in quotes.")
    return node


def _read_option(name: str, node: Node) -> Any:
    if name == "audit":
        return _read_audit_terms(node)
    if name == "title":
        return names.tidy(_read_text(node))
    option = OPTIONS[name]
    if name == "roll_where" and isinstance(node, Branch) and node.mapping:
        return [
            f"{_read_text(key)}={v}"
            for key, values, _ in node.entries()
            for v in _read_list(values)
        ]
    if isinstance(node, Branch) and node.mapping:
        pairs = ((_read_text(key), _read_text(value)) for key, value, _ in node.entries())
        if name == "scores":
            return names.as_record(f"{who}={score}" for who, score in pairs)
        if option.kind is Kind.ALIASES:
            return _read_aliases(list(pairs))
    if option.kind is Kind.ALIASES:
        return aliases(_read_list(node))
    if option.kind is Kind.RECORD and isinstance(node, str):
        return names.parse_record(node)
    if option.kind in (Kind.RECORD, Kind.REPEATED):
        return _read_list(node)
    text = _read_text(node)
    if option.kind is Kind.NUMBER:
        number = whole(text, "a whole number")
        if number < option.least:
            raise Fault(f"{file_key(name)} is {option.least} or more.")
        return number
    if option.kind is Kind.SWITCH:
        if text.lower() not in _BOOLEANS:
            raise Fault(f"{file_key(name)} is true or false.")
        return _BOOLEANS[text.lower()]
    if option.kind is Kind.CHOICE:
        if text.lower() not in option.choices:
            raise Fault(f"{file_key(name)} is {names.listing(option.choices, 20, 'or')}.")
        return text.lower()
    return text


def _read_list(node: Node) -> list[str]:
    if isinstance(node, str):
        return [node]
    if node.mapping:
        raise Fault("a list should be here. Put a name with a colon in quotes.")
    return list(map(_read_text, node.items))


def _read_aliases(pairs: list[tuple[str, str]]) -> dict[str, str]:
    if len({names.comparison_key(old) for old, _ in pairs}) < len(pairs):
        raise Fault("a name has two aliases.")
    return {names.tidy(old): names.tidy(new) for old, new in pairs}


def _flag_agrees(name: str, typed: Any, announced: Any) -> bool:
    """Whether a flag says nothing that the file does not."""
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
    if name == "audit":
        return f"audit: {{{', '.join(f'{key}: {term}' for key, term in value.items())}}}\n"
    is_word = name in ("encoding", "delimiter") or (
        name in OPTIONS and OPTIONS[name].kind is Kind.CHOICE
    )
    if not (is_word and value.replace("-", "").isalnum()):
        value = names.make_printable(json.dumps(value, ensure_ascii=name == "seed"))
    return f"{file_key(name)}: {value}\n"


def lines(
    given: Mapping[str, Any],
    entries: Sequence[Mapping[str, Any]] = (),
    without_ballots: Sequence[str] = (),
) -> Iterator[str]:
    """An election file. The choices that are left at their defaults are there as comments."""
    yield "# The rules of this election. Announce this file before the vote.\n"
    yield from (_format_setting(name, value) for name, value in given.items())
    if entries:
        yield "contests:\n"
    for entry in entries:
        yield "  - " + _format_setting("contest", entry["contest"])
        yield from (
            "    " + _format_setting(name, v) for name, v in entry.items() if name != "contest"
        )
    if without_ballots:
        yield "  # No ballot ranks anyone in these, so far.\n"
        yield from ("  # - " + _format_setting("contest", contest) for contest in without_ballots)
    left = {
        name: option.choices
        for name, option in OPTIONS.items()
        if option.kind is Kind.CHOICE and not option.steers_detection and name not in given
    }
    if left:
        yield "\n# These have their defaults. To choose another way, take off the # and edit.\n"
    for name, (default, *others) in left.items():
        setting = f"{file_key(name)}: {default}"
        yield f"# {setting:22}# or {', '.join(others)}\n"
    if not any("audit" in said for said in (given, *entries)):
        yield "\n# For an audit of paper, choose rule: simultaneous, and take off the # below.\n"
        yield "# audit: {method: overstatement, risk-limit: 5%}\n"
