"""The one place that turns marks into rankings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import reduce
from itertools import chain, repeat
from operator import itemgetter, or_
from typing import NamedTuple

from plurality_veto_cli.ballots.marks import (
    EMPTY,
    VOIDING,
    Mark,
    Marked,
    Pattern,
    in_rows,
    translated,
)
from plurality_veto_cli.ballots.naming import Effects
from plurality_veto_cli.ballots.roster import Roster
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.profile import Ranking, Tier

_OPTIONS = ("overvote", "max_skipped", "repeat", "max_rank")
_AT_ONCE = 500
_BITS = bytes(1 << bit for bit in range(8))


class Cleaned(NamedTuple):
    ranking: Ranking
    irregular: set[str]
    discarded: bool
    reason: str
    """Why the ballot is set aside, should its ranking be empty."""


class Cleaner:
    """Cleans one file's patterns, and keeps the ids of those with something to report."""

    def __init__(
        self, file: Marked, roster: Roster, options: ReadOptions, effects: Effects
    ) -> None:
        self._file, self._options, self._names = file, options, roster.candidates
        self._effects = effects
        usual = ReadOptions()
        self._without = {
            name: replace(options, **{name: getattr(usual, name)})
            for name in _OPTIONS
            if getattr(options, name) != getattr(usual, name)
        }
        self.tiers: dict[Mark, Tier] = {}
        self._struck: set[Mark] = set()
        for mark in file.marks.values():
            found = {roster.index(name) for name in mark.names}
            self.tiers[mark] = tuple(sorted(c for c in found if c is not None))
            if None in found:
                self._struck.add(mark)
        self.irregular: dict[str, list[int]] = defaultdict(list)
        self.set_aside: dict[str, list[int]] = defaultdict(list)
        self.discarded: list[int] = []

    def rankings(self) -> Iterator[Ranking]:
        """The ranking of each pattern in turn."""
        # One mark for each candidate, so that different marks here are different candidates.
        spelling = {t: mark for mark, t in reversed(self.tiers.items()) if mark not in self._struck}
        tier_of = {mark: tier for tier, mark in spelling.items() if len(tier) == 1}
        if self._options.max_rank:
            tier_of.clear()
        patterns = self._file.release()
        starts = range(0, len(patterns), _AT_ONCE)
        return chain.from_iterable(self._some(patterns, start, tier_of) for start in starts)

    def _some(
        self, patterns: list[Pattern], start: int, tier_of: Mapping[Mark, Tier]
    ) -> Iterable[Ranking]:
        """Most ballots are different single names, then empty ranks. They need no cleaning."""
        some = patterns[start : start + _AT_ONCE]
        patterns[start : start + len(some)] = repeat((), len(some))
        return _all_plain(some, tier_of) or self._one_by_one(some, start, tier_of)

    def _one_by_one(
        self, patterns: list[Pattern], start: int, tier_of: Mapping[Mark, Tier]
    ) -> Iterator[Ranking]:
        for pattern, marks in enumerate(patterns, start):
            made = marks
            if marks and marks[-1] is EMPTY:
                made = marks[: len(marks) - marks.count(EMPTY)]
            if 0 < len(made) == len({*made}):
                try:
                    yield itemgetter(*made)(tier_of) if made[1:] else (tier_of[made[0]],)
                    continue
                except KeyError:
                    pass
            yield self._recorded(pattern, marks)

    def _recorded(self, pattern: int, marks: Pattern) -> Ranking:
        cleaned = self._clean(marks, self._options)
        for kind in cleaned.irregular:
            self.irregular[kind].append(pattern)
        if not cleaned.ranking:
            self.set_aside[cleaned.reason].append(pattern)
        elif cleaned.discarded:
            self.discarded.append(pattern)
        for name, options in self._without.items() if cleaned.irregular else ():
            now, usual = ({*chain(*c.ranking)} for c in (cleaned, self._clean(marks, options)))
            value, ballots = getattr(self._options, name), self._file.tally(pattern)
            for c in now ^ usual:
                did = "kept" if c in now else "struck"
                self._effects.add(name, value, did, self._names[c], ballots)
        return cleaned.ranking

    def _clean(self, marks: Pattern, options: ReadOptions) -> Cleaned:
        """Read the marks from left to right."""
        for void in VOIDING.intersection(marks):
            return Cleaned((), {void.voids}, False, void.voids)
        ranking: list[Tier] = []
        ranked: set[int] = set()
        irregular: set[str] = set()
        lost = ""  # why a mark was last discarded
        skipped = 0
        for rank, mark in enumerate(marks, 1):
            if not (mark.names or mark.overvote):
                skipped += 1
                continue
            tier = self.tiers.get(mark, ())
            if mark in self._struck:
                irregular.add("withdrawn candidate")
                if not tier:
                    continue
            if options.max_rank and rank > options.max_rank:
                irregular.add("below the last rank")
                lost = lost or "below the last rank"
                break
            if skipped:
                irregular.add("skipped rank")
                if options.max_skipped is not None and skipped > options.max_skipped:
                    lost = "skipped ranks"
                    break
                skipped = 0
            if mark.overvote or (len(tier) > 1 and not mark.equal):
                irregular.add("overvote")
                if mark.overvote or options.overvote != "equal":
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
        if len(ranking) > 1 and len(ranking[-1]) > 1 and len(ranked) == len(self._names):
            ranking.pop()  # a tie among all the rest says no more than leaving them unranked
        reason = lost or ("withdrawn" if irregular else "blank")
        return Cleaned(
            tuple(ranking), irregular or ({"blank"} if not ranking else set()), bool(lost), reason
        )


def _all_plain(patterns: list[Pattern], tier_of: Mapping[Mark, Tier]) -> Iterable[Ranking] | None:
    """Their rankings, if they are of one length, and each has different single names only."""
    width, number_of = len(patterns[0]), {mark: n for n, mark in enumerate(tier_of)}
    if width < 2 or len(tier_of) > 256 or set(map(len, patterns)) != {width}:
        return None
    try:
        numbers = bytes(translated(patterns, number_of))
    except KeyError:
        return None
    # Give eight names at a time a bit each. The ranks' sum is their union, unless a name repeats.
    for lowest in range(0, len(tier_of), 8):
        bits = numbers.translate((bytes(lowest) + _BITS).ljust(256, b"\0"))
        ranks = [int.from_bytes(bits[rank::width], "big") for rank in range(width)]
        if sum(ranks) != reduce(or_, ranks):
            return None
    return in_rows(itemgetter(*numbers)(list(tier_of.values())), width)
