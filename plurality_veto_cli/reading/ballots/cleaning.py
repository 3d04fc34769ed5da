"""The one path from marks to a ranking. Every ballot of every format goes through `clean`."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.model.profile import Ranking, Tier, as_bits
from plurality_veto_cli.options.declaring import Acts
from plurality_veto_cli.options.reading import ReadOptions, acting
from plurality_veto_cli.reading.ballots.marks import Pattern, RawBallots
from plurality_veto_cli.reading.ballots.naming import EffectRecorder
from plurality_veto_cli.reading.ballots.roster import Roster
from plurality_veto_cli.text.numerals import Amount


class Irregular(NamedTuple):
    """What there is to report about a ballot."""

    kinds: list[str]
    lost: str
    """Why a mark was last discarded, if one was."""


def clean(marks: Pattern, options: ReadOptions, size: int) -> tuple[Ranking, Irregular | None]:
    """Read one ballot's marks from left to right. There are `size` candidates."""
    ranking: list[Tier] = []
    kinds: list[str] = []
    lost = ""
    ranked = skipped = 0  # `ranked` is a set of candidates, as bits
    below: Pattern = ()
    if options.max_rank:
        marks, below = marks[: options.max_rank], marks[options.max_rank :]

    for mark in marks:
        if skipped or not mark.is_one_name:
            if mark.voids:
                return (), Irregular([mark.voids], mark.voids)
            if mark.has_withdrawn:
                kinds.append("withdrawn candidate")
            if not mark.tier and not mark.overvote:
                if not mark.has_withdrawn:  # one who is withdrawn leaves no gap
                    skipped += 1
                continue
            if skipped:
                kinds.append("skipped rank")
                if options.max_skipped is not None and skipped > options.max_skipped:
                    lost = "skipped ranks"
                    break
                skipped = 0
            if mark.overvote or len(mark.tier) > 1:
                is_overvote = mark.overvote or not mark.equal
                kinds.append("overvote" if is_overvote else "equal ranks")
                if mark.overvote or (is_overvote and options.overvote != "equal"):
                    lost = "overvote"
                    if options.overvote == "stop":
                        break
                    continue
        if ranked & mark.bits:
            kinds.append("repeated candidate")
            lost = "repeated candidate"
            if options.repeat == "stop":
                break
            if others := _without(mark.tier, ranked):
                ranking.append(others)
        else:
            ranking.append(mark.tier)
        ranked |= mark.bits
    else:  # nothing ended the ballot before its last allowed rank
        for mark in below:
            if mark.has_withdrawn:
                kinds.append("withdrawn candidate")
            if mark.tier or mark.overvote:
                kinds.append("below the last rank")
                lost = lost or "below the last rank"
                break

    if kinds and len(ranking) > 1 and len(ranking[-1]) > 1 and ranked.bit_count() == size:
        ranking.pop()  # a tie among all the rest says no more than leaving them unranked
    return tuple(ranking), Irregular(kinds, lost) if kinds else None


def _without(tier: Tier, bits: int) -> Tier:
    return tuple(candidate for candidate in tier if not bits & (1 << candidate))


def resolve_marks(file: RawBallots, candidate_named: Callable[[str], int | None]) -> None:
    """Give each of a file's marks its candidates. A name that gives None is withdrawn."""
    for mark in file.marks.values():
        found = set(map(candidate_named, mark.names))
        mark.tier = tuple(sorted(c for c in found if c is not None))
        mark.bits, mark.has_withdrawn = as_bits(mark.tier), None in found
        mark.is_one_name = len(mark.tier) == 1 and not (mark.overvote or mark.has_withdrawn)


class Cleaner:
    """Cleans one file's patterns, and keeps the ids of those with something to report."""

    def __init__(
        self, file: RawBallots, roster: Roster, options: ReadOptions, effects: EffectRecorder
    ) -> None:
        self._file, self._options, self._effects = file, options, effects
        self._names = roster.candidates
        self.irregular: dict[str, list[int]] = defaultdict(list)
        self.set_aside: dict[str, list[int]] = defaultdict(list)
        self.discarded: list[int] = []
        self._without = {
            name: replace(options, **{name: getattr(ReadOptions, name)})
            for name in acting(Acts.ON_RANKS)
            if name in options.recorded()
        }
        """For each cleaning option that was given, the options without it."""
        resolve_marks(file, roster.index)

    def rankings(self) -> list[Ranking]:
        """The ranking of each pattern."""
        options, size = self._options, len(self._names)
        patterns, rankings = self._file.release(), []
        for pattern, marks in enumerate(patterns):
            patterns[pattern] = ()  # freed now, which saves 120 MB on a million that differ
            ranking, irregular = clean(marks, options, size)
            if irregular or not ranking:
                self._record(pattern, ranking, irregular or Irregular(["blank"], "blank"))
            if self._without:
                self._record_effects(marks, ranking, self._file.tally(pattern))
            rankings.append(ranking)
        return rankings

    def _record(self, pattern: int, ranking: Ranking, irregular: Irregular) -> None:
        for kind in set(irregular.kinds):
            self.irregular[kind].append(pattern)
        if not ranking:
            self.set_aside[irregular.lost or "withdrawn"].append(pattern)
        elif irregular.lost:
            self.discarded.append(pattern)

    def _record_effects(self, marks: Pattern, ranking: Ranking, ballots: Amount) -> None:
        """An option's effect is the difference that cleaning without it makes."""
        for name, others in self._without.items():
            without, _ = clean(marks, others, len(self._names))
            if without == ranking:
                continue
            kept = set(chain(*ranking))
            for c in kept.symmetric_difference(chain(*without)):
                did = "kept" if c in kept else "struck"
                self._effects.add(name, getattr(self._options, name), did, self._names[c], ballots)
