"""Rows that share a voter id, or a form's e-mail address."""

from collections.abc import Sequence
from itertools import chain, islice
from operator import lt
from typing import NamedTuple

from plurality_veto_cli.ballots.marks import DUPLICATE, Marked
from plurality_veto_cli.ballots.naming import Effects


class Repeat(NamedTuple):
    file: Marked
    row: int
    earlier_file: Marked
    earlier_row: int
    voter: str


def _voters(file: Marked) -> list[str]:
    """An address says more than an id, which a form gives anew to every response."""
    addresses = file.fields.get("e-mail")
    if not addresses:
        return file.voters
    ids = chain(file.voters, [""] * len(addresses))
    return [a.casefold() if "@" in a else id_ for a, id_ in zip(addresses, ids, strict=False)]


def repeats(files: Sequence[Marked]) -> list[Repeat]:
    """Each row whose voter came before, with the latest such row."""
    lists = list(map(_voters, files))
    every = lists[0] if len(lists) == 1 else list(chain(*lists))
    ascending = all(map(lt, every, islice(every, 1, None)))  # as is usual, and quick to see
    if ascending or len(set(every)) == len(every):
        return []
    latest: dict[str, tuple[Marked, int]] = {}
    found = []
    for file, voters in zip(files, lists, strict=True):
        for row, voter in enumerate(voters):
            if voter and voter in latest:
                found.append(Repeat(file, row, *latest[voter], voter))
            latest[voter] = file, row
    return found


def set_aside(files: Sequence[Marked], keep: str, effects: Effects) -> None:
    """`keep` is "first" or "last". A ballot that is dropped keeps its number."""
    for repeat in repeats(files):
        file, row = repeat[:2] if keep == "first" else repeat[2:4]
        pattern = file.rows[row]
        weight = file.weights.get(pattern, 1)
        for mark in file.patterns[pattern]:
            for name in mark.names:
                effects.add("duplicates", keep, "struck", name, weight)
        file.rewrite(row, (DUPLICATE,))
