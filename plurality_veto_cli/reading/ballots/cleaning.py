"""The one path from marks to a ranking. Every ballot of every format goes through `clean`."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.model.profile import Ranking, Tier, as_bits
from plurality_veto_cli.options.declaring import Acts
from plurality_veto_cli.options.reading import ReadOptions, acting
from plurality_veto_cli.reading.ballots.marks import Mark, Pattern, RawBallots
from plurality_veto_cli.reading.ballots.naming import EffectRecorder
from plurality_veto_cli.reading.ballots.roster import Roster
from plurality_veto_cli.text.numerals import Amount

_TOO_LOW = "below the last rank"


class Irregular(NamedTuple):
    """What there is to report about one ballot."""

    kinds: list[str]
    """Each irregularity that it has, such as "overvote"."""
    lost: str
    """Why a mark was last discarded, if one was."""


def clean(marks: Pattern, options: ReadOptions, size: int) -> tuple[Ranking, Irregular | None]:
    """Return one ballot's ranking among `size` candidates, and anything irregular about it.

    The marks are taken from rank 1 down, as far as `--max-rank`:

    1. A mark that voids the ballot leaves it no ranking.
    2. An empty rank is passed over. More of them in a row than `--max-skipped` end the ballot.
    3. An overvote ends the ballot, is passed over, or is a tie, as `--overvote` says.
    4. A candidate who is ranked again is passed over, or ends the ballot, as `--repeat` says.
    """
    ranking: list[Tier] = []
    kinds: list[str] = []
    lost = ""
    ranked = 0  # the candidates so far, as bits
    skipped = 0  # the empty ranks since the last mark
    too_low: Pattern = ()
    if options.max_rank:
        marks, too_low = marks[: options.max_rank], marks[options.max_rank :]

    for mark in marks:
        # Most marks need none of steps 1 to 3. This saves 0.3 s on a million distinct ballots.
        if skipped or not mark.is_one_name:
            if mark.voids:  # step 1
                return (), Irregular([mark.voids], mark.voids)
            if mark.has_withdrawn:
                kinds.append("withdrawn candidate")
            if not mark.tier and not mark.overvote:  # step 2
                if not mark.has_withdrawn:  # one who is withdrawn leaves no gap
                    skipped += 1
                continue
            if skipped:
                kinds.append("skipped rank")
                if options.max_skipped is not None and skipped > options.max_skipped:
                    lost = "skipped ranks"
                    break
                skipped = 0
            if mark.overvote or len(mark.tier) > 1:  # step 3
                kinds.append("overvote" if _is_overvote(mark) else "equal ranks")
                if not _counts_as_a_tie(mark, options):
                    lost = "overvote"
                    if options.overvote == "stop":
                        break
                    continue
        if ranked & mark.bits:  # step 4
            kinds.append("repeated candidate")
            lost = "repeated candidate"
            if options.repeat == "stop":
                break
            if others := _not_yet_ranked(mark.tier, ranked):
                ranking.append(others)
        else:
            ranking.append(mark.tier)
        ranked |= mark.bits
    else:  # nothing ended the ballot before its last allowed rank
        if too_low:
            kinds += _kinds_below_the_last_rank(too_low)
            if not lost and _TOO_LOW in kinds:
                lost = _TOO_LOW

    if not kinds:
        return tuple(ranking), None
    if ranked.bit_count() == size and len(ranking) > 1 and len(ranking[-1]) > 1:
        ranking.pop()  # a tie among all the rest says no more than leaving them unranked
    return tuple(ranking), Irregular(kinds, lost)


def _is_overvote(mark: Mark) -> bool:
    """Whether a mark for several candidates is a mistake, as against a tie made on purpose."""
    return mark.overvote or not mark.equal


def _counts_as_a_tie(mark: Mark, options: ReadOptions) -> bool:
    """Whether a mark for several candidates is kept. It never is if the file does not name them."""
    return not mark.overvote and (mark.equal or options.overvote == "equal")


def _not_yet_ranked(tier: Tier, ranked: int) -> Tier:
    """Return the candidates of a tier that are not among the bits of `ranked`."""
    return tuple(candidate for candidate in tier if not ranked & (1 << candidate))


def _kinds_below_the_last_rank(marks: Pattern) -> Iterator[str]:
    """Yield the irregularities in the marks that `--max-rank` cuts off, down to the first vote."""
    for mark in marks:
        if mark.has_withdrawn:
            yield "withdrawn candidate"
        if mark.tier or mark.overvote:
            yield _TOO_LOW
            return


def resolve_marks(file: RawBallots, candidate_named: Callable[[str], int | None]) -> None:
    """Give each of a file's marks its candidates. A name that gives None is withdrawn."""
    for mark in file.marks.values():
        candidates = set(map(candidate_named, mark.names))
        mark.tier = tuple(sorted(c for c in candidates if c is not None))
        mark.bits = as_bits(mark.tier)
        mark.has_withdrawn = None in candidates
        mark.is_one_name = len(mark.tier) == 1 and not (mark.overvote or mark.has_withdrawn)


class Cleaner:
    """Cleans one file's patterns, and keeps the ids of those with something to report."""

    def __init__(
        self, file: RawBallots, roster: Roster, options: ReadOptions, effects: EffectRecorder
    ) -> None:
        self._file, self._options, self._effects = file, options, effects
        self._names = roster.candidates
        self.irregular: dict[str, list[int]] = defaultdict(list)
        """The patterns with each kind of irregularity."""
        self.set_aside: dict[str, list[int]] = defaultdict(list)
        """The patterns that are left with no ranking, by the reason."""
        self.discarded: list[int] = []
        """The patterns that count, but lost a mark."""
        self._options_without = {
            name: replace(options, **{name: getattr(ReadOptions, name)})
            for name in acting(Acts.ON_RANKS)
            if name in options.recorded()
        }
        """For each cleaning option that was given, the options without it."""
        resolve_marks(file, roster.index)

    def clean_patterns(self) -> list[Ranking]:
        """Return the ranking of each pattern. The file has no patterns afterwards."""
        options, size = self._options, len(self._names)
        patterns = self._file.release_patterns()
        rankings = []
        for pattern, marks in enumerate(patterns):
            patterns[pattern] = ()  # freed now, which saves 120 MB on a million that differ
            ranking, irregular = clean(marks, options, size)
            if irregular or not ranking:
                self._record_irregular(pattern, ranking, irregular or Irregular(["blank"], "blank"))
            if self._options_without:
                self._record_effects(marks, ranking, self._file.total_weight(pattern))
            rankings.append(ranking)
        return rankings

    def _record_irregular(self, pattern: int, ranking: Ranking, irregular: Irregular) -> None:
        """List a pattern under each of its irregularities, and as set aside or as losing a mark."""
        for kind in set(irregular.kinds):
            self.irregular[kind].append(pattern)
        if not ranking:
            self.set_aside[irregular.lost or "withdrawn"].append(pattern)
        elif irregular.lost:
            self.discarded.append(pattern)

    def _record_effects(self, marks: Pattern, ranking: Ranking, ballots: Amount) -> None:
        """Record whom each cleaning option kept or struck, by cleaning the marks without it."""
        for option, other_options in self._options_without.items():
            other_ranking, _ = clean(marks, other_options, len(self._names))
            if other_ranking == ranking:
                continue
            value, kept = getattr(self._options, option), set(chain(*ranking))
            for candidate in kept.symmetric_difference(chain(*other_ranking)):
                did = "kept" if candidate in kept else "struck"
                self._effects.add(option, value, did, self._names[candidate], ballots)
