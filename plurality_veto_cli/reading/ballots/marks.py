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
    """All that a ballot has at one rank: no name, one, a tie or an overvote."""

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
        self,
        marked: tuple[str, ...] = (),
        *,
        equal: bool = False,
        overvote: bool = False,
        voids: str = "",
    ) -> None:
        self.names = marked
        self.equal = equal
        """Whether several names are a tie on purpose."""
        self.overvote = overvote
        """Whether it is an overvote whose candidates the file does not give."""
        self.voids = voids
        """Why the whole ballot cannot count, if this mark sets it aside."""

        # `cleaning.resolve_marks` sets these, once the candidates are known.
        self.tier: tuple[int, ...] = ()
        """The candidates that its names stand for, without those who are withdrawn."""
        self.bits = 0
        """The same, as the bits of a number."""
        self.has_withdrawn = False
        self.is_one_name = False
        """Whether it is for just one candidate, with nothing irregular about it."""


EMPTY = Mark()
OVERVOTE = Mark(overvote=True)
INVALID = Mark(voids="invalid contest")
REDACTED = Mark(voids="redacted")
UNREADABLE = Mark(voids="unreadable")
NOT_VOTABLE = Mark(voids="not votable")
SUPERSEDED = Mark(voids="no current version")
DUPLICATE = Mark(voids="duplicate")
NOT_ON_THE_ROLL = Mark(voids="not on the roll")

Pattern = tuple[Mark, ...]
"""A ballot's marks, from rank 1 down."""


class RawBallots:
    """One file's ballots as they are marked, before any cleaning.

    Rows that say the same share a pattern, so that it is stored and cleaned only once.
    """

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
        """The weight of each pattern, by id, where it is not 1."""
        self.rows: list[int] = []
        """The id of each row's pattern, which is its index in `patterns`."""
        self.voters: list[str] = []
        """The voter id of each row. The list may stop short, when the remaining rows have no id."""
        self.declared: dict[str, str] = {}
        """The candidates that the file lists, by `names.comparison_key`."""
        self.withdrawn: list[str] = []
        self.title = plan.contest
        self.seats = plan.seats or 1
        self.breaks: list[int] = []
        """The empty lines among a table's ballots."""
        self.fields: dict[str, list[str]] = {}
        """For each wanted field, such as the precinct, its value in each row."""
        self.has_fields: set[str] = set()
        """The fields that `locate` was given, wanted or not."""
        self.other_cards: list[OtherCards] = []
        """For an audit: the cards without this contest, in the file's order."""
        self.id_names: dict[str, str] = {}
        """From a candidate's id to his name, where the file is a table of them."""
        self.no_rank_words = no_rank_words
        """What `--unranked` adds, for the reader that meets it in place of a rank number."""
        self.struck: dict[tuple[str, str], Mark] = defaultdict(Mark)
        """An empty mark for each such word and the candidate over it, so they can be counted."""
        self.words_met: set[str] = set()
        """Those of the plan's words for no mark or an overvote that the file has."""
        self.events: Counter[str] = Counter()
        """From a note with {} in it to the number of records that it is about."""
        self.notes: list[str] = []
        self.unread: list[UnreadPart] = []
        self._passed_over: Counter[tuple[str, Impact]] = Counter()
        self.marks: dict[tuple[tuple[str, ...], bool], Mark] = {}
        """Each distinct mark, by its names as they were written and whether they are a tie."""
        self._spellings: set[str] = set()
        self._pattern_ids: dict[tuple[Pattern, Amount], int] = {}
        self._spans: list[tuple[int, str, Sequence[int]]] = []
        """For each run of rows: its first row, the words before a line number, and its lines."""
        self._lines = array("I")
        self._patterns_released = 0

    def mark(self, *marked: str, equal: bool = False) -> Mark:
        """Return the file's one `Mark` for these names at a rank. `equal` makes them a tie."""
        mark = self.marks.get((marked, equal))
        if mark is None:
            tidied = tuple(filter(None, (names.tidy(names.unescape(name)) for name in marked)))
            if not self._spellings.issuperset(tidied):
                self._count_spellings(tidied)
            mark = self.marks[marked, equal] = Mark(tidied, equal=equal) if tidied else EMPTY
        return mark

    def mark_for_word(self, text: str) -> Mark | None:
        """Return `EMPTY` or `OVERVOTE` if a text is the plan's word for one; otherwise None."""
        word = names.comparison_key(text)
        if word in self.plan.no_mark or word in self.plan.overvote:
            self.words_met.add(word)
        if word in self.plan.no_mark:
            return EMPTY
        return OVERVOTE if word in self.plan.overvote else None

    def declare(self, name: str) -> str:
        """List a candidate, and return the name by which to mark him.

        One who shares an earlier one's name gets (2), (3) and so on.
        """
        base = unique = names.tidy(names.unescape(name))
        if not base:
            raise Fault("a candidate has no name.")
        copy = 1
        while names.comparison_key(unique) in self.declared:
            copy += 1
            unique = f"{base} ({copy})"
        self.declared[names.comparison_key(unique)] = unique
        self._count_spellings([unique])
        return names.escape(unique)  # `mark` will restore whatever it is given

    def _count_spellings(self, spellings: Iterable[str]) -> None:
        """Add to the names seen so far, and refuse a file that has far too many."""
        self._spellings.update(spellings)
        if len(self._spellings) > limits.SPELLINGS:
            raise Fault(
                f"{len(self._spellings):,} different names so far is over the limit of "
                f"{limits.CANDIDATES:,} candidates. They may be ids, and no ranking at all."
            )

    def by_rank(self, ranks: Mapping[int, Sequence[str | Mark]], *, equal: bool = False) -> Pattern:
        """Return the pattern for the names or `word`s at each rank from 1. Ranks may be missing."""
        last = max(ranks, default=0)
        if last > limits.CANDIDATES:
            raise Fault(f"rank {last:,} is over the limit of {limits.CANDIDATES:,}.")
        pattern = [EMPTY] * last
        for rank, marked in ranks.items():
            named = [name for name in marked if isinstance(name, str)]
            pattern[rank - 1] = OVERVOTE if OVERVOTE in marked else self.mark(*named, equal=equal)
        return tuple(pattern)

    def pattern_id(self, pattern: Pattern, weight: Amount = 1) -> int:
        """Return the id of a pattern with this weight, adding it if it is new."""
        pattern_id = self._pattern_ids.setdefault((pattern, weight), len(self.patterns))
        if pattern_id == len(self.patterns):
            self.patterns.append(pattern)
            if weight != 1:
                self.weights[pattern_id] = weight
        return pattern_id

    def add(self, marks: Iterable[Mark], line: int, weight: Amount = 1, voter: str = "") -> None:
        """Add one row, with its marks from rank 1 down and the line that it came from."""
        if not self._spans:
            self.begin(f"{self.label} line")
        if voter:
            self.voters += [""] * (len(self.rows) - len(self.voters)) + [voter]
        self.rows.append(self.pattern_id(tuple(marks), weight))
        self._lines.append(line)

    def locate(self, **fields: object) -> None:
        """Record the last row's precinct, batch and so on. Call it only if a field is `wanted`."""
        for name, value in fields.items():
            if value not in (None, ""):
                self.has_fields.add(name)
                if name in self.wanted:
                    column = self.fields.setdefault(name, [])
                    column += [""] * (len(self.rows) - 1 - len(column)) + [intern(str(value))]

    def names_marked(self) -> list[str]:
        """Return the names in the file's marks as they now stand. One may come several times."""
        return [name for mark in self.marks.values() for name in mark.names]

    @property
    def keeps_locations(self) -> bool:
        """Whether it keeps the fields by which an audit finds each paper ballot."""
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
        """Count records that do not have the contest, and so are no ballots."""
        self.pass_over("without this contest left out", records=records)

    def pass_over(self, what: str, could: Impact = Impact.NOTHING, records: int = 1) -> None:
        """Count records that are left unread, or partly so. `what` goes on from "3 records"."""
        self._passed_over[what, could] += records

    def close(self) -> None:
        """Finish the file: turn the counts of records into notes, and pad each field to the end."""
        for (what, could), records in self._passed_over.items():
            part = plural(records, "record")
            self.unread.append(UnreadPart(part, what, could, f"{self.label}: {part} {what}."))
        for note, records in self.events.items():
            if records:
                self.notes.append(f"{self.label}: {note.format(plural(records, 'record'))}.")
        for column in self.fields.values():
            column += [""] * (len(self.rows) - len(column))

    def begin(self, prefix: str) -> None:
        """Start a run of rows that messages name by `prefix` and a number: "votes.csv line 3"."""
        self._lines = array("I")
        self._spans.append((len(self.rows), prefix, self._lines))

    def extend(self, patterns: Iterable[int], prefix: str, lines: Sequence[int]) -> None:
        """Add a row for each pattern id. Messages name them by `prefix` and their `lines`."""
        self._spans.append((len(self.rows), prefix, lines))
        self.rows.extend(patterns)

    def release_patterns(self) -> list[Pattern]:
        """Return the patterns and forget them, so that each can be freed once it is cleaned."""
        patterns, self.patterns, self._pattern_ids = self.patterns, [], {}
        self._patterns_released = len(patterns)
        return patterns

    def _span_of(self, row: int) -> tuple[int, str, Sequence[int]]:
        """Return the entry of `_spans` for the run that a row is in."""
        return self._spans[bisect_right(self._spans, row, key=lambda span: span[0]) - 1]

    def line(self, row: int) -> int:
        """Return the number of the line, or of the record, that a row came from."""
        first, _, lines = self._span_of(row)
        return lines[row - first]

    def place(self, row: int) -> str:
        """Return the words that name a row in a message."""
        return f"{self._span_of(row)[1]} {self.line(row) or ''}".rstrip()

    def first_place(self, pattern: int) -> str:
        """Return the words that name, in a message, the first row with a pattern."""
        return self.place(self.rows.index(pattern))

    def patterns_with(self, name: str) -> list[int]:
        """Return the ids of the patterns that have a name, and that some row still holds."""
        marks = {mark for mark in self.marks.values() if name in mark.names}
        return [
            pattern_id
            for pattern_id, pattern in enumerate(self.patterns)
            if not marks.isdisjoint(pattern) and self.rows_by_pattern[pattern_id]
        ]

    def rewrite(self, row: int, pattern: Pattern) -> None:
        """Give a row other marks. It keeps its weight."""
        self.rows[row] = self.pattern_id(pattern, self.weights.get(self.rows[row], 1))
        self._forget_totals()

    def weigh(self, weights: Iterable[Amount]) -> None:
        """Give each row a weight. It keeps its marks."""

        @cache
        def with_weight(pattern: int, weight: Amount) -> int:
            return self.pattern_id(self.patterns[pattern], weight)

        self.rows[:] = list(map(with_weight, self.rows, weights))
        self._forget_totals()

    def _forget_totals(self) -> None:
        """Drop the cached totals, after the rows have changed."""
        for stale in ("uses", "weight_by_mark"):
            vars(self).pop(stale, None)

    def forget_unused_marks(self, is_kept: Callable[[str], bool]) -> set[str]:
        """Forget the marks that only rewritten rows had, and return their names.

        A name for which `is_kept` holds stays known.
        """
        unused, used = set[Mark](), set[Mark]()
        for marks, rows in zip(self.patterns, self.rows_by_pattern, strict=True):
            (used if rows else unused).update(marks)
        gone = {mark for mark in unused - used if not any(map(is_kept, mark.names))}
        self.marks = {written: mark for written, mark in self.marks.items() if mark not in gone}
        return {name for mark in gone for name in mark.names}

    @cached_property
    def rows_by_pattern(self) -> list[int]:
        """How many rows hold each pattern."""
        uses = [0] * (len(self.patterns) or self._patterns_released)
        for pattern in self.rows:
            uses[pattern] += 1
        return uses

    def total_weight(self, pattern: int) -> Amount:
        """Return the weight of all the rows that hold a pattern."""
        return self.rows_by_pattern[pattern] * self.weights.get(pattern, 1)

    @cached_property
    def weight_by_mark(self) -> dict[Mark, Amount]:
        """The total weight of each mark. It is worked out only if a message or choice needs it."""
        weights: dict[Mark, Amount] = defaultdict(int)
        for pattern, marks in enumerate(self.patterns):
            weight = self.total_weight(pattern)
            for mark in marks:
                weights[mark] += weight
        return weights


def check_candidate_limit(count: int) -> None:
    """Raise a `Fault` if so many candidates are over the limit."""
    if count > limits.CANDIDATES:
        raise Fault(f"{count:,} candidates is over the limit of {limits.CANDIDATES:,}.")
