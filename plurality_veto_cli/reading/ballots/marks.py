"""What a file says, before any cleaning. Every format's reader fills one `RawBallots`."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from functools import cache, cached_property
from sys import intern

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.storage import OtherCards, Storage
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, plural

WRITE_IN = "Write-in"
"""The label of a write-in that the file gives no name for."""


class Mark:
    """All that a ballot has at one rank. Several names are an overvote unless `equal`."""

    __slots__ = (
        "bits",
        "equal",
        "has_withdrawn",
        "is_one_name",
        "names",
        "overvote",
        "tier",
        "voids",
    )

    def __init__(
        self, marked: tuple[str, ...] = (), equal: bool = False, voids: str = "", over: bool = False
    ) -> None:
        self.names, self.equal = marked, equal
        self.overvote = over
        """An overvote whose candidates the file does not give."""
        self.voids = voids
        """Why the whole ballot cannot count. Such a mark is alone on its ballot."""

        # Set when the candidates are known.
        self.tier: tuple[int, ...] = ()
        """The candidates that its names stand for, without those who are withdrawn."""
        self.bits = 0
        """The same, as the bits of a number."""
        self.has_withdrawn = False
        self.is_one_name = False


EMPTY = Mark()
OVERVOTE = Mark(over=True)
INVALID = Mark(voids="invalid contest")
REDACTED = Mark(voids="redacted")
UNREADABLE = Mark(voids="unreadable")
NOT_VOTABLE = Mark(voids="not votable")
SUPERSEDED = Mark(voids="no current version")
DUPLICATE = Mark(voids="duplicate")
NOT_ON_THE_ROLL = Mark(voids="not on the roll")

Pattern = tuple[Mark, ...]


class RawBallots:
    """One file's ballots. Rows that say the same share a pattern, which is cleaned once."""

    def __init__(
        self,
        label: str,
        plan: Plan,
        wanted: Set[str] = frozenset(),
        most_rows: int | None = None,
        no_rank_words: Sequence[str] = (),
    ) -> None:
        """`wanted` are the fields to keep. A table may stop once it has `most_rows`."""
        self.label, self.plan, self.wanted, self.most_rows = label, plan, wanted, most_rows
        self.patterns: list[Pattern] = []
        self.weights: dict[int, Amount] = {}
        """By pattern, where it is not 1."""
        self.rows: list[int] = []
        self.voters: list[str] = []
        """By row; it may stop short, when the remaining rows have no id."""
        self.declared: dict[str, str] = {}
        """The candidates that the file lists, by `names.comparison_key`."""
        self.withdrawn: list[str] = []
        self.title = plan.contest
        self.seats = plan.seats or 1
        self.breaks: list[int] = []
        """The empty lines among a table's ballots."""
        self.fields: dict[str, list[str]] = {}
        """By row: those that are wanted, such as the precinct."""
        self.has_fields: set[str] = set()
        self.other_cards: list[OtherCards] = []
        """For an audit: the cards without this contest, in the file's order."""
        self.id_names: dict[str, str] = {}
        """From a candidate's id to his name, where the file is a table of them."""
        self.no_rank_words = no_rank_words
        """What `--unranked` adds, for the reader that meets it in place of a rank number."""
        self.struck: dict[tuple[str, str], Mark] = defaultdict(Mark)
        """An empty mark for each such word and the candidate over it, so they can be counted."""
        self.words_met: set[str] = set()
        self.events: Counter[str] = Counter()
        """From a note with {} in it to the number of records that it is about."""
        self.notes: list[str] = []
        self.unread: list[UnreadPart] = []
        self._passed: Counter[tuple[str, Impact]] = Counter()
        self.marks: dict[tuple[tuple[str, ...], bool], Mark] = {}
        self._spellings: set[str] = set()
        self._known: dict[tuple[Pattern, Amount], int] = {}
        self._spans: list[tuple[int, str, Sequence[int]]] = []
        self._lines = array("I")
        self._released = 0

    def mark(self, *marked: str, equal: bool = False) -> Mark:
        """The one `Mark` for these names."""
        found = self.marks.get((marked, equal))
        if found is None:
            tidied = tuple(filter(None, (names.tidy(names.restore(name)) for name in marked)))
            if not self._spellings.issuperset(tidied):
                self._admit(tidied)
            found = self.marks[marked, equal] = Mark(tidied, equal) if tidied else EMPTY
        return found

    def word(self, text: str) -> Mark | None:
        """`EMPTY` or `OVERVOTE`, if the plan has this as a word for it."""
        word = names.comparison_key(text)
        if word in self.plan.no_mark or word in self.plan.overvote:
            self.words_met.add(word)
        if word in self.plan.no_mark:
            return EMPTY
        return OVERVOTE if word in self.plan.overvote else None

    def declare(self, name: str) -> str:
        """List a candidate. One who shares an earlier one's name gets (2), (3) and so on."""
        base = unique = names.tidy(names.restore(name))
        if not base:
            raise Fault("a candidate has no name.")
        copy = 1
        while names.comparison_key(unique) in self.declared:
            copy += 1
            unique = f"{base} ({copy})"
        self.declared[names.comparison_key(unique)] = unique
        self._admit([unique])
        return names.escape(unique)  # `mark` will restore whatever it is given

    def _admit(self, spellings: Iterable[str]) -> None:
        self._spellings.update(spellings)
        if len(self._spellings) > limits.SPELLINGS:
            raise Fault(
                f"{len(self._spellings):,} different names so far is over the limit of "
                f"{limits.CANDIDATES:,} candidates. They may be ids, and no ranking at all."
            )

    def by_rank(self, ranks: Mapping[int, Sequence[str | Mark]], equal: bool = False) -> Pattern:
        """The pattern for names, or `word`s, under rank numbers from 1, which may have gaps."""
        last = max(ranks, default=0)
        if last > limits.CANDIDATES:
            raise Fault(f"rank {last:,} is over the limit of {limits.CANDIDATES:,}.")
        pattern = [EMPTY] * last
        for rank, marked in ranks.items():
            named = [name for name in marked if isinstance(name, str)]
            pattern[rank - 1] = OVERVOTE if OVERVOTE in marked else self.mark(*named, equal=equal)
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

    def locate(self, **fields: object) -> None:
        """Say where the row last added is from. Call it only if some field is `wanted`."""
        for name, value in fields.items():
            if value not in (None, ""):
                self.has_fields.add(name)
                if name in self.wanted:
                    column = self.fields.setdefault(name, [])
                    column += [""] * (len(self.rows) - 1 - len(column)) + [intern(str(value))]

    def names_marked(self) -> list[str]:
        """The names in its marks as they now stand. One may come several times."""
        return [name for mark in self.marks.values() for name in mark.names]

    @property
    def keeps_locations(self) -> bool:
        """Whether it is read for an audit."""
        return "position" in self.wanted

    def note_other_cards(self, storage: Storage, cards: int = 1, rows_to_come: int = 0) -> None:
        """Note cards without this contest, which an audit numbers and a manifest counts too.

        They follow the rows added so far, and `rows_to_come` more that are not added yet.
        """
        run = OtherCards(len(self.rows) + rows_to_come, storage, cards)
        last = self.other_cards[-1] if self.other_cards else None
        if last and (last.rows_before, last.storage) == (run.rows_before, storage):
            self.other_cards[-1] = last._replace(cards=last.cards + cards)
        elif cards > 0:
            self.other_cards.append(run)

    def leave_out(self, records: int = 1) -> None:
        """A record without the contest is no ballot."""
        self.pass_over("without this contest left out", records=records)

    def pass_over(self, what: str, could: Impact = Impact.NOTHING, records: int = 1) -> None:
        """Leave all or part of a record unread. `what` goes on from "3 records"."""
        self._passed[what, could] += records

    def close(self) -> None:
        for (what, could), records in self._passed.items():
            part = plural(records, "record")
            self.unread.append(UnreadPart(part, what, could, f"{self.label}: {part} {what}."))
        for note, records in self.events.items():
            if records:
                self.notes.append(f"{self.label}: {note.format(plural(records, 'record'))}.")
        for column in self.fields.values():
            column += [""] * (len(self.rows) - len(column))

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
        self._released = len(patterns)
        return patterns

    def _span_of(self, row: int) -> tuple[int, str, Sequence[int]]:
        return self._spans[bisect_right(self._spans, row, key=lambda span: span[0]) - 1]

    def line(self, row: int) -> int:
        """Return the number of the line, or of the record, that a row came from."""
        first, _, lines = self._span_of(row)
        return lines[row - first]

    def place(self, row: int) -> str:
        """Return the words that name a row in a message."""
        return f"{self._span_of(row)[1]} {self.line(row) or ''}".rstrip()

    def first_place(self, pattern: int) -> str:
        return self.place(self.rows.index(pattern))

    def holding(self, name: str) -> list[int]:
        """The patterns that have a name."""
        marks = {mark for mark in self.marks.values() if name in mark.names}
        found = (p for p, pattern in enumerate(self.patterns) if not marks.isdisjoint(pattern))
        return list(filter(self.uses.__getitem__, found))

    def rewrite(self, row: int, pattern: Pattern) -> None:
        """Give a row other marks. It keeps its weight."""
        self.rows[row] = self.pattern(pattern, self.weights.get(self.rows[row], 1))
        self._forget_totals()

    def weigh(self, weights: Iterable[Amount]) -> None:
        """Give each row a weight. It keeps its marks."""
        weighed = cache(lambda pattern, weight: self.pattern(self.patterns[pattern], weight))
        self.rows[:] = list(map(weighed, self.rows, weights))
        self._forget_totals()

    def _forget_totals(self) -> None:
        for stale in ("uses", "marked_on"):
            vars(self).pop(stale, None)

    def forget_unused_marks(self, is_kept: Callable[[str], bool]) -> set[str]:
        """Forget the marks that only rewritten rows had, and return their names.

        A name for which `is_kept` holds stays known.
        """
        unused, used = set[Mark](), set[Mark]()
        for marks, rows in zip(self.patterns, self.uses, strict=True):
            (used if rows else unused).update(marks)
        gone = {mark for mark in unused - used if not any(map(is_kept, mark.names))}
        self.marks = {written: mark for written, mark in self.marks.items() if mark not in gone}
        return {name for mark in gone for name in mark.names}

    @cached_property
    def uses(self) -> list[int]:
        """How many rows hold each pattern."""
        uses = [0] * (len(self.patterns) or self._released)
        for pattern in self.rows:
            uses[pattern] += 1
        return uses

    def tally(self, pattern: int) -> Amount:
        """The weight of all the rows that hold a pattern."""
        return self.uses[pattern] * self.weights.get(pattern, 1)

    @cached_property
    def marked_on(self) -> dict[Mark, Amount]:
        """How often each mark is made. Worked out only when a message or a choice needs it."""
        made: dict[Mark, Amount] = defaultdict(int)
        for pattern, marks in enumerate(self.patterns):
            tally = self.tally(pattern)
            for mark in marks:
                made[mark] += tally
        return made


def check_candidates(count: int) -> None:
    if count > limits.CANDIDATES:
        raise Fault(f"{count:,} candidates is over the limit of {limits.CANDIDATES:,}.")
