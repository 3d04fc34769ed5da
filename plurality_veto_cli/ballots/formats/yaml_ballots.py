"""Ballots in YAML: a `ballots` list, with an optional title, candidates and withdrawals."""

from collections.abc import Collection
from functools import lru_cache

from plurality_veto_cli import limits, names
from plurality_veto_cli.ballots import ranking_text
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats.yaml_tree import Branch, Node, parse
from plurality_veto_cli.ballots.marks import Mark, Marked
from plurality_veto_cli.ballots.weights import weight
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.numerals import Amount

_FILE_KEYS = ("title", "candidates", "withdrawn", "ballots")
_BALLOT_KEYS = ("ranking", "count", "weight", "voter", "id")
Fields = dict[str, tuple[Node, int]]


def read(text: Text, marked: Marked) -> None:
    root = parse(text, as_json=marked.plan.layout == "JSON")
    fields: Fields = {"ballots": (root, 1)}
    if isinstance(root, Branch) and root.mapping:
        fields = _fields(root, text)
    for field, (_, line) in fields.items():
        if field not in _FILE_KEYS:
            if names.nearest(field, set(_FILE_KEYS) - fields.keys()):
                raise InputError(f"{text.place(line)}: {_unknown(field, _FILE_KEYS)}")
            marked.notes.append(f"{text.place(line)}: {names.quoted(field)} is passed over.")

    node, line = fields.get("title", ("", 1))
    with located(text.place(line)):
        marked.title = _text(node, "the title")
    node, line = fields.get("candidates", ("", 1))
    with located(text.place(line)):
        for name in _names(node):
            if names.key(name) in marked.declared:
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
        known = {name for mark in marked.marks.values() for name in mark.names}
        find = names.Lookup(sorted(known.union(marked.declared.values())))
        for name in _names(node):
            find(name)
            marked.withdrawn.append(name)


def _fields(mapping: Branch, text: Text) -> Fields:
    fields: Fields = {}
    entries = iter(mapping)
    for (key, line), (value, _) in zip(entries, entries, strict=True):
        with located(text.place(line)):
            field = names.key(_text(key, "a key"))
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
        return names.record(node)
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


def _marks(ranking: Node, marked: Marked) -> list[Mark]:
    if isinstance(ranking, str):
        if names.key(ranking) in marked.declared:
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
