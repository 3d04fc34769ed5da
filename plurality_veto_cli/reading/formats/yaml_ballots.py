"""Ballots in YAML: a `ballots` list, with an optional title, candidates and withdrawals."""

import re
from collections.abc import Collection
from functools import lru_cache

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.model.unread import UnreadPart, doubt_unread_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots import ranking_text
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.ballots.weights import parse_weight
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.reading.sources.yaml_tree import Branch, Node, parse, parse_json
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount

_FILE_KEYS = ("title", "candidates", "withdrawn", "ballots")
_BALLOT_KEYS = ("ranking", "count", "weight", "voter", "id")
_JSON = "JSON"
"""The plan's layout for a file that is JSON."""
Fields = dict[str, tuple[Node, int]]
"""From a mapping's key, in lower case, to its value and its line."""
_ABSENT = ("", 1)


class YamlFormat(SingleContestFormat):
    """Ballots in YAML, or in JSON of the same shape."""

    def recognise(self, text: Text) -> str:
        """Know it by starting as YAML does and having a list, or by being all in brackets."""
        starts_as_yaml = text.starts_with(r"---\s|%YAML|\s*- |\s*[\w\"' ]+:\s")
        has_list = starts_as_yaml and has_match(text.head, r"^\s*- |\bballots[\"']? *:\s*[\[*&]")
        if has_list or _is_in_brackets(text):
            return "it is a list, or a mapping with a list of ballots"
        return ""

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Choose between YAML, where `null` is a name, and JSON, where it is no mark."""
        return Detection(Plan(layout=_JSON if _is_in_brackets(text) and _is_json(text) else ""))

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the title, the candidates, the ballots and the withdrawals."""
        root = parse_json(text) if raw_ballots.plan.layout == _JSON else parse(text)
        fields = _top_fields(root, text)

        title, line = fields.get("title", _ABSENT)
        with located(text.place(line)):
            raw_ballots.title = _require_text(title, "the title")
        candidates, line = fields.get("candidates", _ABSENT)
        with located(text.place(line)):
            _declare_candidates(candidates, raw_ballots)
        ballots, line = fields.get("ballots", _ABSENT)
        _add_ballots(ballots, line, text, raw_ballots)

        withdrawn, line = fields.get("withdrawn", _ABSENT)
        with located(text.place(line)):
            every_name = {*raw_ballots.names_marked(), *raw_ballots.declared.values()}
            lookup = names.NameLookup(sorted(every_name))
            for name in _list_of_names(withdrawn):
                lookup(name)  # refuses one who is not known
                raw_ballots.withdrawn.append(name)
        for field, (node, line) in fields.items():
            if field not in _FILE_KEYS:
                raw_ballots.unread.append(
                    _describe_other_key(field, node, text.place(line), lookup)
                )


def _is_in_brackets(text: Text) -> bool:
    """Whether the text is one list or mapping in brackets, as JSON is."""
    if text.starts_with(r"\s*(\{\s*[\"']?[\w@]|\[\s*[\[{\"'])"):
        return True
    return text.starts_with(r"\s*\[[^\]]*[,>]") and text.tail.rstrip().endswith("]")


def _is_json(text: Text) -> bool:
    """Whether every word at the start of the text is in quotes, but for null, true and false."""
    without_strings = re.sub(r'"(?:[^"\\]|\\.)*(?:"|\\?\Z)', '""', text.head[:SAMPLE_LENGTH])
    whole_values = without_strings[: max(without_strings.rfind(sign) for sign in ",]}")]
    return not re.search(r"[^\s\"\[\]{}:,\d.eE+-]", re.sub("null|true|false", "", whole_values))


def _top_fields(root: Node, text: Text) -> Fields:
    """Return the file's keys, and refuse a misspelt one. A bare list stands for `ballots`."""
    if not (isinstance(root, Branch) and root.is_mapping):
        return {"ballots": (root, 1)}
    fields = _fields_of(root, text)
    missing = set(_FILE_KEYS) - fields.keys()
    for field, (_, line) in fields.items():
        if field not in _FILE_KEYS and names.nearest_name(field, missing):
            raise InputError(f"{text.place(line)}: {_unknown_key_message(field, _FILE_KEYS)}")
    return fields


def _declare_candidates(candidates: Node, raw_ballots: RawBallots) -> None:
    """Declare each name under `candidates`, and refuse one that is listed twice."""
    for name in _list_of_names(candidates):
        if names.comparison_key(name) in raw_ballots.declared:
            raise Fault(f"the candidates include {names.quoted(name)} twice.")
        raw_ballots.declare(name)


def _add_ballots(ballots: Node, key_line: int, text: Text, raw_ballots: RawBallots) -> None:
    """Add each ballot in the list under `ballots`. A ranking that repeats is parsed only once."""
    if not isinstance(ballots, Branch) or ballots.is_mapping:
        raise InputError(
            f'{text.place(key_line)}: "ballots:" and a list of ballots should be here.'
        )

    @lru_cache(maxsize=50_000)
    def marks_for(ranking: Node) -> tuple[Mark, ...]:
        return tuple(_parse_ranking(ranking, raw_ballots))

    for ballot, line in ballots:
        try:
            ranking, count, voter = _split_ballot(ballot, text)
            raw_ballots.add(marks_for(ranking), line, count, voter)
        except Fault as fault:
            raise fault.at(text.place(line)) from None


def _describe_other_key(field: str, node: Node, place: str, lookup: names.NameLookup) -> UnreadPart:
    """Return a key that the format does not have as an unread part, which may hold votes."""
    part = names.quoted(field)
    if _has_a_ranking(node, lookup, depth=0):
        otherwise = 'Move them under "ballots", or remove them.'
        return doubt_unread_votes(place, part, "it has rankings", otherwise)
    return UnreadPart(part, "no key of this format", message=f"{place}: {part} is passed over.")


def _has_a_ranking(node: Node, lookup: names.NameLookup, depth: int) -> bool:
    """Whether a node holds candidates in a list within a list, or with > between them.

    `depth` counts the lists around it.
    """
    if isinstance(node, str):
        ranked = [name for name in node.split(">") if lookup.get(name) is not None]
        return len(ranked) > 1 or (len(ranked) == 1 and depth > 1)
    inside = depth if node.is_mapping else depth + 1
    items = node.items[1::2] if node.is_mapping else node.items
    return any(_has_a_ranking(item, lookup, inside) for item in dict.fromkeys(items))


def _fields_of(mapping: Branch, text: Text) -> Fields:
    """Return a mapping's values by key, and refuse a key that is given twice."""
    fields: Fields = {}
    for key, value, line in mapping.entries():
        with located(text.place(line)):
            field = names.comparison_key(_require_text(key, "a key"))
            if field in fields:
                raise Fault(
                    f"the key {names.quoted(field)} is given twice, first on line "
                    f"{fields[field][1]}. Join the two."
                )
        fields[field] = value, line
    return fields


def _unknown_key_message(field: str, known: Collection[str]) -> str:
    return f"{names.quoted(field)} is not a key here. Use {names.listing(known, last='or')}."


def _require_text(node: Node, what: str) -> str:
    """Return a node that is text, and refuse a list or a mapping."""
    if not isinstance(node, str):
        raise Fault(f"{what} should be text. Put it in quotes.")
    return node


def _list_of_names(node: Node) -> list[str]:
    """Return the names in a list, or in a text with commas between them."""
    if isinstance(node, str):
        return names.parse_record(node)
    if node.is_mapping:
        raise Fault("a list of names should be here. Put a name with a colon in quotes.")
    return [_require_text(item, "a name") for item in node.items]


def _split_ballot(ballot: Node, text: Text) -> tuple[Node, Amount, str]:
    """Return a ballot's ranking, its count, and its voter or ""."""
    if isinstance(ballot, str) or not ballot.is_mapping:
        return ballot, 1, ""
    fields = {field: node for field, (node, _) in _fields_of(ballot, text).items()}
    for field in fields:
        if field not in _BALLOT_KEYS:
            raise Fault(_unknown_key_message(field, _BALLOT_KEYS))
    if "ranking" not in fields:
        raise Fault('this ballot has no "ranking". For a blank one, write ranking: [].')
    if "count" in fields and "weight" in fields:
        raise Fault("give a count or a weight, not both.")
    count = parse_weight(_require_text(fields.get("count", fields.get("weight", "1")), "the count"))
    voter = _require_text(fields.get("voter", fields.get("id", "")), "the voter")
    return fields["ranking"], count, names.unescape(voter.strip())


def _parse_ranking(ranking: Node, raw_ballots: RawBallots) -> list[Mark]:
    """Return the marks for a ranking, which is a list or text such as `Ash > Birch`."""
    if isinstance(ranking, str):
        if names.comparison_key(ranking) in raw_ballots.declared:
            return [raw_ballots.mark(ranking)]
        if "," in ranking and ">" not in ranking and "=" not in ranking:
            raise Fault(
                f"{names.quoted(ranking)} could be one name or several. Write a list in [square "
                "brackets], with quotes round a name that has a comma."
            )
        return [raw_ballots.mark(*tier, equal=True) for tier in ranking_text.split_ranking(ranking)]
    if ranking.is_mapping:
        raise Fault("a ranking is a list, or text such as Cedar > Ash = Birch.")
    if ranking.size > 4 * limits.CANDIDATES:
        raise Fault(
            f"this ranking has {ranking.size:,} items, far over the limit of "
            f"{limits.CANDIDATES:,} candidates."
        )
    return [
        raw_ballots.mark(rank)
        if isinstance(rank, str)
        else raw_ballots.mark(*_list_of_names(rank), equal=True)
        for rank in ranking.items
    ]


FORMAT = YamlFormat()
