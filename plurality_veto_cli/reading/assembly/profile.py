"""The marks of all the files become one profile, with every ballot accounted for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, count, repeat
from typing import NamedTuple

from plurality_veto_cli import limits
from plurality_veto_cli.catalogue import FORMATS
from plurality_veto_cli.model.profile import (
    SET_ASIDE,
    InputDescription,
    Irregularity,
    Profile,
    Ranking,
    ReadingRecord,
    Tier,
)
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.assembly import peers, unused_options
from plurality_veto_cli.reading.ballots.cleaning import Cleaner
from plurality_veto_cli.reading.ballots.marks import EMPTY, RawBallots
from plurality_veto_cli.reading.ballots.naming import (
    Aliases,
    EffectRecorder,
    NameResolver,
    SettledNames,
)
from plurality_veto_cli.reading.ballots.roster import Roster
from plurality_veto_cli.reading.plan import MATCHING
from plurality_veto_cli.reading.voters.screening import Screening, screen_voters
from plurality_veto_cli.text.names import comparison_key, restore, tidy
from plurality_veto_cli.text.numerals import Amount

_SAMPLED, _SAMPLED_PER_FILE = 600, 50
"""Rows for the doubts to judge by: enough to see a fault in one row of twenty, and quick."""


class SampledRows(NamedTuple):
    """Some equal rows, as they were marked."""

    ranks: tuple[Tier, ...]
    """Empty for a rank with no candidate on it."""
    rows: int
    file: RawBallots
    pattern: int
    lacks_first_rank: bool
    """Whether nothing at all is marked at rank 1."""


class _RankingIds:
    """Equal rankings share an id, until so many differ that looking costs more than it saves."""

    def __init__(self) -> None:
        self.all: list[Ranking] = [()]
        self._ids: dict[Ranking, int] = {(): SET_ASIDE}

    def add(self, rankings: list[Ranking]) -> list[int]:
        ids = []
        for ranking in rankings:
            if len(self.all) > limits.MERGED_RANKINGS:
                break
            ids.append(self._ids.setdefault(ranking, len(self.all)))
            if ids[-1] == len(self.all):
                self.all.append(ranking)
        rest, new_ids = rankings[len(ids) :], count(len(self.all))
        self.all += filter(None, rest)
        return ids + [next(new_ids) if ranking else SET_ASIDE for ranking in rest]


class AssembledBallots(NamedTuple):
    profile: Profile
    sample: list[SampledRows]
    """Of the marks, from all through the files."""
    screening: Screening


def assemble(
    files: Sequence[RawBallots],
    settled: Sequence[SettledNames],
    inputs: list[InputDescription],
    options: ReadOptions,
) -> AssembledBallots:
    """Return the profile, with what the doubts need to look it over."""
    aliases, effects = Aliases(options.alias), EffectRecorder()
    by_id = options.peers and peers.put_voters_first(files)
    screening = screen_voters(files, options, effects)
    forgotten = _forget_uncounted_names(files, options, aliases) if screening.set_aside else set()
    written = _written(files)
    NameResolver(options, aliases, effects).rewrite(files, settled)
    roster = Roster(files, options, aliases, effects)
    written |= _written(files)
    reading = ReadingRecord(
        inputs=inputs,
        options=options.recorded(),
        title=next((tidy(restore(file.title)) for file in files if file.title), ""),
        seats=max(file.seats for file in files),
        withdrawn=roster.withdrawn,
        broken_weight=_broken_weight(files, screening),
        notes=[*chain(*(file.notes for file in files), *(s.notes for s in settled), roster.notes)],
        fields=_fields(files),
        turnout=screening.turnout,
        dropped=screening.listed if screening.set_aside else list,
        names_not_standing=forgotten - set(map(comparison_key, roster.candidates)),
        writes_ties=any(map(_writes_ties, files)),
    )
    reading.notes += unused_options.notes(files, options, written, list(effects))

    rankings = _RankingIds()
    rows: list[int] = []
    sample: list[SampledRows] = []
    for file in files:
        cleaner = Cleaner(file, roster, options, effects)
        sample += _sample(file, max(_SAMPLED // len(files), _SAMPLED_PER_FILE))
        ranking_of = rankings.add(cleaner.rankings())
        rows += [ranking_of[pattern] for pattern in file.rows]
        _account(file, cleaner, reading)
        if file.keeps_locations:
            why = {p: reason for reason, patterns in cleaner.set_aside.items() for p in patterns}
            reading.why_set_aside += [why.get(pattern, "") for pattern in file.rows]
    reading.set_aside, reading.effects = dict(sorted(reading.set_aside.items())), list(effects)

    weights: list[Amount] | None = None
    if any(file.weights for file in files):
        weights = [w for file in files for w in map(file.weights.get, file.rows, repeat(1))]
    profile = Profile(roster.candidates, rankings.all, rows, weights, _voters(files), reading)
    if options.peers:
        members = peers.members(profile, roster, by_id, partial(place, files))
        profile = replace(profile, voters=members)
    return AssembledBallots(profile, sample, screening)


def _forget_uncounted_names(
    files: Sequence[RawBallots], options: ReadOptions, aliases: Aliases
) -> set[str]:
    """Forget what only strangers and replaced responses wrote, so that it adds no candidate.

    Return the keys of those names. One that is withdrawn stays, for `--withdraw` to find.
    """
    withdrawn = {comparison_key(aliases(name)) for name in options.withdraw}
    return {
        comparison_key(aliases(name))
        for file in files
        for name in file.forget_unused_marks(
            lambda name: comparison_key(aliases(name)) in withdrawn
        )
    }


def _written(files: Sequence[RawBallots]) -> set[str]:
    """The key of every name or word that the files have."""
    found: set[str] = set()
    for file in files:
        found.update(map(comparison_key, file.names_marked()))
        found.update(file.declared, (word for word, _ in file.struck), file.words_met)
    return found


def _writes_ties(file: RawBallots) -> bool:
    plan = file.plan
    able = plan.equal_ranks or plan.cleaned or plan.between == ">"
    able |= plan.format in FORMATS and FORMATS[plan.format].has_ties
    return able or any(mark.equal for mark in file.marks.values())


def _sample(file: RawBallots, size: int) -> Iterator[SampledRows]:
    """Evenly spaced rows, counted back from the last, where a row of totals would be."""
    for pattern, rows in Counter(file.rows[:: -(len(file.rows) // size + 1)]).items():
        ranks = [mark.tier for mark in file.patterns[pattern]]
        while ranks and not ranks[-1]:
            ranks.pop()
        first = (*file.patterns[pattern], EMPTY)[0]
        yield SampledRows(tuple(ranks), rows, file, pattern, not (first.names or first.overvote))


def _fields(files: Sequence[RawBallots]) -> dict[str, list[str]]:
    """An address is kept only until the duplicates are known."""
    fields: dict[str, list[str]] = {}
    for name in sorted({name for file in files for name in file.fields} - {*MATCHING, "issuer"}):
        fields[name] = [v for file in files for v in file.fields.get(name) or [""] * len(file.rows)]
    return fields


def _broken_weight(files: Sequence[RawBallots], screening: Screening) -> str:
    """Return the place of the first weight that is not whole, on the roll or on a ballot."""
    if (turnout := screening.turnout) and (weights := turnout.roll.weights):
        for member, sent in enumerate(turnout.responses):
            if sent and weights[member].denominator != 1:
                return turnout.roll.place(member)
        return ""
    for file in files:
        for pattern, weight in file.weights.items():
            if weight.denominator != 1 and file.uses[pattern]:
                return file.first_place(pattern)
    return ""


def _account(file: RawBallots, cleaner: Cleaner, reading: ReadingRecord) -> None:
    def ballots(patterns: list[int]) -> int:
        if reading.broken_weight:
            return sum(file.uses[pattern] for pattern in patterns)
        return sum(file.tally(pattern).numerator for pattern in patterns)

    for reason, patterns in cleaner.set_aside.items():
        if number := ballots(patterns):
            reading.set_aside[reason] = reading.set_aside.get(reason, 0) + number
    for kind, patterns in sorted(cleaner.irregular.items()):
        if held := [pattern for pattern in patterns if file.uses[pattern]]:
            so_far = reading.irregular.get(kind) or Irregularity(0, file.first_place(held[0]))
            reading.irregular[kind] = Irregularity(so_far.ballots + ballots(held), so_far.first)
    reading.marks_discarded += ballots(cleaner.discarded)


def _voters(files: Sequence[RawBallots]) -> list[str] | None:
    if not any(any(file.voters) for file in files):
        return None
    voters: list[str] = []
    for file in files:
        voters += file.voters
        voters += [""] * (len(file.rows) - len(file.voters))
    return voters


def place(files: Sequence[RawBallots], row: int) -> str:
    """Where a row of the whole election is."""
    for file in files:
        if row < len(file.rows):
            break
        row -= len(file.rows)
    return file.place(row)
