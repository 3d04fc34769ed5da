"""Ballots in YAML: a `ballots` list, with an optional title, candidates and withdrawals."""

import re
from collections.abc import Collection
from functools import lru_cache

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.model.unread import UnreadPart, holding_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots import ranking_text
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.ballots.weights import weight
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.reading.sources.yaml_tree import Branch, Node, parse, parse_json
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount

_FILE_KEYS = ("title", "candidates", "withdrawn", "ballots")
_BALLOT_KEYS = ("ranking", "count", "weight", "voter", "id")
Fields = dict[str, tuple[Node, int]]


def recognise(text: Text) -> str:
    starts_as_yaml = text.starts_with(r"---\s|%YAML|\s*- |\s*[\w\"' ]+:\s")
    has_list = starts_as_yaml and has_match(text.head, r"^\s*- |\bballots[\"']? *:\s*[\[*&]")
    if has_list or _is_in_brackets(text):
        return "it is a list, or a mapping with a list of ballots"
    return ""


def _is_in_brackets(text: Text) -> bool:
    if text.starts_with(r"\s*(\{\s*[\"']?[\w@]|\[\s*[\[{\"'])"):
        return True
    return text.starts_with(r"\s*\[[^\]]*[,>]") and text.tail.rstrip().endswith("]")


def make_plan(text: Text, options: ReadOptions) -> Detection:
    return Detection(Plan(layout="JSON" if _is_in_brackets(text) and _is_json(text) else ""))


def _is_json(text: Text) -> bool:
    """There `null` is no mark, where in YAML it is a name: so every other word is in quotes."""
    without_strings = re.sub(r'"(?:[^"\\]|\\.)*(?:"|\\?\Z)', '""', text.head[:SAMPLE_LENGTH])
    whole_values = without_strings[: max(without_strings.rfind(sign) for sign in ",]}")]
    return not re.search(r"[^\s\"\[\]{}:,\d.eE+-]", re.sub("null|true|false", "", whole_values))


def read(text: Text, marked: RawBallots) -> None:
    root = parse_json(text) if marked.plan.layout == "JSON" else parse(text)
    fields: Fields = {"ballots": (root, 1)}
    if isinstance(root, Branch) and root.mapping:
        fields = _fields(root, text)
    for field, (_, line) in fields.items():
        if field not in _FILE_KEYS and names.nearest_name(field, set(_FILE_KEYS) - fields.keys()):
            raise InputError(f"{text.place(line)}: {_unknown(field, _FILE_KEYS)}")

    node, line = fields.get("title", ("", 1))
    with located(text.place(line)):
        marked.title = _text(node, "the title")
    node, line = fields.get("candidates", ("", 1))
    with located(text.place(line)):
        for name in _names(node):
            if names.comparison_key(name) in marked.declared:
                raise Fault(f"the candidates include {names.quoted(name)} twice.")
            marked.declare(name)

    ballots, line = fields.get("ballots", ("", 1))
    if not isinstance(ballots, Branch) or ballots.mapping:
        raise InputError(f'{text.place(line)}: "ballots:" and a list of ballots should be here.')
    marks = lru_cache(maxsize=50_000)(lambda ranking: tuple(_marks(ranking, marked)))
    for ballot, line in ballots:
        try:
            ranking, count, voter = _parts(ballot, text)
            marked.add(marks(ranking), line, count, voter)
        except Fault as fault:
            raise fault.at(text.place(line)) from None

    node, line = fields.get("withdrawn", ("", 1))
    with located(text.place(line)):
        known = set(marked.names_marked())
        find = names.Lookup(sorted(known.union(marked.declared.values())))
        for name in _names(node):
            find(name)
            marked.withdrawn.append(name)
    for field, (node, line) in fields.items():
        part = names.quoted(field)
        if field in _FILE_KEYS:
            continue
        if _has_a_ranking(node, find, depth=0):
            otherwise = 'Move them under "ballots", or remove them.'
            marked.unread.append(
                holding_votes(text.place(line), part, "it has rankings", otherwise)
            )
        else:
            message = f"{text.place(line)}: {part} is passed over."
            marked.unread.append(UnreadPart(part, "no key of this format", message=message))


def _has_a_ranking(node: Node, find: names.Lookup, depth: int) -> bool:
    """Names in a list within a list, or with > between them. `depth` counts the lists around."""
    if isinstance(node, str):
        ranked = [name for name in node.split(">") if find.get(name) is not None]
        return len(ranked) > 1 or (len(ranked) == 1 and depth > 1)
    inside = depth if node.mapping else depth + 1
    items = node.items[1::2] if node.mapping else node.items
    return any(_has_a_ranking(item, find, inside) for item in dict.fromkeys(items))


def _fields(mapping: Branch, text: Text) -> Fields:
    fields: Fields = {}
    for key, value, line in mapping.entries():
        with located(text.place(line)):
            field = names.comparison_key(_text(key, "a key"))
            if field in fields:
                raise Fault(
                    f"the key {names.quoted(field)} is given twice, first on line "
                    f"{fields[field][1]}. Join the two."
                )
        fields[field] = value, line
    return fields


def _unknown(field: str, known: Collection[str]) -> str:
    return f"{names.quoted(field)} is not a key here. Use {names.listing(known, last='or')}."


def _text(node: Node, what: str) -> str:
    if not isinstance(node, str):
        raise Fault(f"{what} should be text. Put it in quotes.")
    return node


def _names(node: Node) -> list[str]:
    if isinstance(node, str):
        return names.parse_record(node)
    if node.mapping:
        raise Fault("a list of names should be here. Put a name with a colon in quotes.")
    return [_text(item, "a name") for item in node.items]


def _parts(ballot: Node, text: Text) -> tuple[Node, Amount, str]:
    """A ballot's ranking, count and voter."""
    if isinstance(ballot, str) or not ballot.mapping:
        return ballot, 1, ""
    fields = {field: node for field, (node, _) in _fields(ballot, text).items()}
    for field in fields:
        if field not in _BALLOT_KEYS:
            raise Fault(_unknown(field, _BALLOT_KEYS))
    if "ranking" not in fields:
        raise Fault('this ballot has no "ranking". For a blank one, write ranking: [].')
    if "count" in fields and "weight" in fields:
        raise Fault("give a count or a weight, not both.")
    count = weight(_text(fields.get("count", fields.get("weight", "1")), "the count"))
    voter = _text(fields.get("voter", fields.get("id", "")), "the voter")
    return fields["ranking"], count, names.restore(voter.strip())


def _marks(ranking: Node, marked: RawBallots) -> list[Mark]:
    if isinstance(ranking, str):
        if names.comparison_key(ranking) in marked.declared:
            return [marked.mark(ranking)]
        if "," in ranking and ">" not in ranking and "=" not in ranking:
            raise Fault(
                f"{names.quoted(ranking)} could be one name or several. Write a list in [square "
                "brackets], with quotes round a name that has a comma."
            )
        return [marked.mark(*tier, equal=True) for tier in ranking_text.tiers(ranking)]
    if ranking.mapping:
        raise Fault("a ranking is a list, or text such as Cedar > Ash = Birch.")
    if ranking.size > 4 * limits.CANDIDATES:
        raise Fault(
            f"this ranking has {ranking.size:,} items, far over the limit of "
            f"{limits.CANDIDATES:,} candidates."
        )
    return [
        marked.mark(rank) if isinstance(rank, str) else marked.mark(*_names(rank), equal=True)
        for rank in ranking.items
    ]
