"""What a file says, before any cleaning. Every format's reader fills one `Marked`."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from plurality_veto_cli import limits, names
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.options import ReadOptions


class Mark:
    """All that a ballot has at one rank. Several names are an overvote unless `equal`."""

    __slots__ = ("equal", "names")

    def __init__(self, marked: tuple[str, ...] = (), equal: bool = False) -> None:
        self.names, self.equal = marked, equal


EMPTY = Mark()
OVERVOTE = Mark()
"""An overvote whose candidates the file does not give."""
INVALID = Mark()
"""The voting system says that this ballot must not count in this contest."""

Pattern = tuple[Mark, ...]


class Marked:
    """One file's ballots. Rows that say the same share a pattern, which is cleaned once."""

    def __init__(self, label: str, options: ReadOptions) -> None:
        self.label, self.options = label, options
        self.patterns: list[Pattern] = []
        self.weights: dict[int, Amount] = {}
        """By pattern, where it is not 1."""
        self.rows: list[int] = []
        self.voters: list[str] = []
        """By row; it may stop short, when the remaining rows have no id."""
        self.declared: dict[str, str] = {}
        """The candidates that the file lists, by `names.key`."""
        self.withdrawn: list[str] = []
        self.title = ""
        self.seats = 1
        self.read_as: dict[str, Any] = {}
        self.notes: list[str] = []
        self.marks: dict[tuple[tuple[str, ...], bool], Mark] = {}
        self._keys: set[str] = set()
        self._known: dict[tuple[Pattern, Amount], int] = {}
        self._spans: list[tuple[int, str, Sequence[int]]] = []
        self._lines = array("I")

    def mark(self, *marked: str, equal: bool = False) -> Mark:
        """The one `Mark` for these names."""
        found = self.marks.get((marked, equal))
        if found is None:
            tidied = tuple(filter(None, (self._admit(name) for name in marked)))
            found = self.marks[marked, equal] = Mark(tidied, equal) if tidied else EMPTY
        return found

    def declare(self, name: str) -> str:
        """List a candidate. One who shares an earlier one's name gets (2), (3) and so on."""
        base = unique = names.tidy(names.restore(name))
        if not base:
            raise Fault("a candidate has no name.")
        copy = 1
        while names.key(unique) in self.declared:
            copy += 1
            unique = f"{base} ({copy})"
        self.declared[names.key(unique)] = unique
        # `mark` will restore whatever it is given, so callers get the escaped form.
        self._admit(escaped := names.escape(unique))
        return escaped

    def _admit(self, name: str) -> str:
        name = names.tidy(names.restore(name))
        if name and names.key(name) not in self._keys:
            spare = len(self.options.alias) + len(self.options.withdraw) + len(self.withdrawn)
            check_candidates(len(self._keys) + 1 - spare)
            self._keys.add(names.key(name))
        return name

    def by_rank(self, ranks: Mapping[int, Sequence[str]]) -> Pattern:
        """The pattern for names under rank numbers from 1, which may have gaps."""
        last = max(ranks, default=0)
        if last > limits.CANDIDATES:
            raise Fault(f"rank {last:,} is over the limit of {limits.CANDIDATES:,}.")
        pattern = [EMPTY] * last
        for rank, marked in ranks.items():
            pattern[rank - 1] = self.mark(*marked)
        return tuple(pattern)

    def pattern(self, pattern: Pattern, weight: Amount = 1) -> int:
        """The id of a pattern with its weight."""
        found = self._known.setdefault((pattern, weight), len(self.patterns))
        if found == len(self.patterns):
            self.patterns.append(pattern)
            if weight != 1:
                self.weights[found] = weight
        return found

    def add(self, marks: Iterable[Mark], line: int, weight: Amount = 1, voter: str = "") -> None:
        """Add one row."""
        if not self._spans:
            self.begin(f"{self.label} line")
        if voter:
            self.voters += [""] * (len(self.rows) - len(self.voters)) + [voter]
        self.rows.append(self.pattern(tuple(marks), weight))
        self._lines.append(line)

    def begin(self, prefix: str) -> None:
        """Rows added from now on are at "`prefix` `line`"."""
        self._lines = array("I")
        self._spans.append((len(self.rows), prefix, self._lines))

    def extend(self, patterns: Iterable[int], prefix: str, lines: Sequence[int]) -> None:
        """Add many rows."""
        self._spans.append((len(self.rows), prefix, lines))
        self.rows.extend(patterns)

    def release(self) -> list[Pattern]:
        """Hand over the patterns, so that each can be freed as soon as it is cleaned."""
        patterns, self.patterns, self._known = self.patterns, [], {}
        return patterns

    def place(self, row: int) -> str:
        span = bisect_right(self._spans, row, key=lambda span: span[0]) - 1
        first, prefix, lines = self._spans[span]
        return f"{prefix} {lines[row - first]}"

    def first_place(self, pattern: int) -> str:
        return self.place(self.rows.index(pattern))

    @cached_property
    def uses(self) -> list[int]:
        """How many rows hold each pattern."""
        uses = [0] * (max(self.rows, default=0) + 1)
        for pattern in self.rows:
            uses[pattern] += 1
        return uses

    def tally(self, pattern: int) -> Amount:
        """The weight of all the rows that hold a pattern."""
        return self.uses[pattern] * self.weights.get(pattern, 1)

    def choose_contest(self, contests: Sequence[str]) -> int:
        """The one contest, or the one that `--contest` names."""
        wanted, found = self.options.contest, list(range(len(contests)))
        keys = [names.key(contest) for contest in contests]
        if wanted is not None and any(contests):
            text = names.key(wanted)
            found = [i for i in found if keys[i] == text] or [i for i in found if text in keys[i]]
        if len(found) != 1:
            choices = [names.quoted(contests[i]) for i in found or range(len(contests))]
            problem = f"has {len(choices)} contests"
            if wanted is not None:
                problem = f"has {len(found) or 'no'} contests that match {names.quoted(wanted)}"
            raise InputError(
                f"{self.label}: this file {problem}. Choose one with --contest TEXT: "
                f"{names.listing(choices, 60, 'or')}."
            )
        if any(contests):
            self.title = contests[found[0]]
            self.read_as.update(contest=self.title, contests=list(contests))
        return found[0]


def check_candidates(count: int) -> None:
    if count > limits.CANDIDATES:
        raise Fault(f"{count:,} candidates is over the limit of {limits.CANDIDATES:,}.")
