"""The one place that turns marks into rankings."""

from collections import defaultdict
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

from plurality_veto_cli.ballots.marks import EMPTY, INVALID, OVERVOTE, Mark, Marked, Pattern
from plurality_veto_cli.ballots.roster import Roster
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.profile import Ranking, Tier


class Cleaned(NamedTuple):
    ranking: Ranking
    irregular: set[str]
    discarded: bool
    reason: str
    """Why the ballot is set aside, should its ranking be empty."""


class Cleaner:
    """Cleans one file's patterns, and keeps the ids of those with something to report."""

    def __init__(self, file: Marked, roster: Roster, options: ReadOptions) -> None:
        self._file, self._options, self._size = file, options, len(roster.candidates)
        self._tiers: dict[Mark, Tier] = {}
        self._struck: set[Mark] = set()
        for mark in file.marks.values():
            found = {roster.index(name) for name in mark.names}
            self._tiers[mark] = tuple(sorted(c for c in found if c is not None))
            if None in found:
                self._struck.add(mark)
        self.irregular: dict[str, list[int]] = defaultdict(list)
        self.set_aside: dict[str, list[int]] = defaultdict(list)
        self.discarded: list[int] = []

    def rankings(self) -> Iterator[Ranking]:
        """The ranking of each pattern in turn."""
        # One mark for each candidate, so that different marks here are different candidates.
        spelling = {
            t: mark for mark, t in reversed(self._tiers.items()) if mark not in self._struck
        }
        tier_of = {mark: tier for tier, mark in spelling.items() if len(tier) == 1}
        plain = set(tier_of)
        patterns = self._file.release()
        for pattern, marks in enumerate(patterns):
            patterns[pattern] = ()
            # Most ballots are different single names, then empty ranks. They need no cleaning.
            if 1 < len(marks) == len({*marks}):
                try:
                    yield itemgetter(*marks)(tier_of)
                    continue
                except KeyError:
                    pass
            size = len(plain.intersection(marks))
            if size and marks[size:].count(EMPTY) == len(marks) - size:
                yield tuple(map(tier_of.__getitem__, marks[:size]))
            else:
                yield self._recorded(pattern, self._clean(marks))

    def _recorded(self, pattern: int, cleaned: Cleaned) -> Ranking:
        for kind in cleaned.irregular:
            self.irregular[kind].append(pattern)
        if not cleaned.ranking:
            self.set_aside[cleaned.reason].append(pattern)
        elif cleaned.discarded:
            self.discarded.append(pattern)
        return cleaned.ranking

    def _clean(self, marks: Pattern) -> Cleaned:
        """Read the marks from left to right."""
        if INVALID in marks:
            return Cleaned((), {"invalid contest"}, False, "invalid contest")
        options = self._options
        ranking: list[Tier] = []
        ranked: set[int] = set()
        irregular: set[str] = set()
        lost = ""  # why a mark was last discarded
        skipped = 0
        for mark in marks:
            if mark is EMPTY:
                skipped += 1
                continue
            tier = self._tiers.get(mark, ())
            if mark in self._struck:
                irregular.add("withdrawn candidate")
                if not tier:
                    continue
            if skipped:
                irregular.add("skipped rank")
                if options.max_skipped is not None and skipped > options.max_skipped:
                    lost = "skipped ranks"
                    break
                skipped = 0
            if mark is OVERVOTE or (len(tier) > 1 and not mark.equal):
                irregular.add("overvote")
                if mark is OVERVOTE or options.overvote != "equal":
                    lost = "overvote"
                    if options.overvote == "stop":
                        break
                    continue
            elif len(tier) > 1:
                irregular.add("equal ranks")
            if not ranked.isdisjoint(tier):
                irregular.add(lost := "repeated candidate")
                if options.repeat == "stop":
                    break
                tier = tuple(c for c in tier if c not in ranked)
            if tier:
                ranking.append(tier)
                ranked.update(tier)
        if len(ranking) > 1 and len(ranking[-1]) > 1 and len(ranked) == self._size:
            ranking.pop()  # a tie among all the rest says no more than leaving them unranked
        reason = lost or ("withdrawn" if irregular else "blank")
        return Cleaned(
            tuple(ranking), irregular or ({"blank"} if not ranking else set()), bool(lost), reason
        )
