"""The marks of all the files become one profile, with every ballot accounted for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, count
from typing import TYPE_CHECKING, NamedTuple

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
from plurality_veto_cli.model.roll import Turnout
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.assembly import unused_options
from plurality_veto_cli.reading.ballots.cleaning import Cleaner
from plurality_veto_cli.reading.ballots.marks import EMPTY, RawBallots
from plurality_veto_cli.reading.ballots.naming import (
    Aliases,
    EffectRecorder,
    NameResolver,
    SettledNames,
)
from plurality_veto_cli.reading.ballots.roster import Roster
from plurality_veto_cli.reading.plan import IDENTITY_ROLES
from plurality_veto_cli.text.names import comparison_key, tidy, unescape
from plurality_veto_cli.text.numerals import Amount

if TYPE_CHECKING:
    from plurality_veto_cli.reading.voters.screening import Screening

_SAMPLED, _SAMPLED_PER_FILE = 600, 50
"""Rows for the doubts to judge by: enough to see a fault in one row of twenty, and quick."""


class SampledRows(NamedTuple):
    """The sampled rows that share one pattern, with their ranks as marked, before cleaning."""

    ranks: tuple[Tier, ...]
    """Empty for a rank with no candidate on it."""
    rows: int
    """How many of the sampled rows have the pattern."""
    file: RawBallots
    pattern: int
    lacks_first_rank: bool
    """Whether nothing at all is marked at rank 1."""


class _RankingIds:
    """Numbers the rankings. Equal ones share an id, up to `limits.MERGED_RANKINGS` of them.

    Where more than that differ, looking for equal ones costs more than it saves.
    """

    def __init__(self) -> None:
        self.rankings: list[Ranking] = [()]
        self._ids: dict[Ranking, int] = {(): SET_ASIDE}

    def assign(self, rankings: list[Ranking]) -> list[int]:
        """Return an id for each of some rankings, and add the new ones to `rankings`."""
        ids = []
        for ranking in rankings:
            if len(self.rankings) > limits.MERGED_RANKINGS:
                break
            ids.append(self._ids.setdefault(ranking, len(self.rankings)))
            if ids[-1] == len(self.rankings):
                self.rankings.append(ranking)
        unmerged = rankings[len(ids) :]
        new_ids = count(len(self.rankings))
        self.rankings += filter(None, unmerged)
        return ids + [next(new_ids) if ranking else SET_ASIDE for ranking in unmerged]


class AssembledBallots(NamedTuple):
    """A profile, with what the doubts need in order to look it over."""

    profile: Profile
    sample: list[SampledRows]
    """Rows from all through the files."""
    screening: Screening | None
    """None where neither the files nor the options say anything of who voted."""


def assemble(
    files: Sequence[RawBallots],
    settled: Sequence[SettledNames],
    inputs: list[InputDescription],
    options: ReadOptions,
) -> AssembledBallots:
    """Screen the voters, resolve the names and clean the marks of some files, into one profile."""
    aliases, effects = Aliases(options.alias), EffectRecorder()
    peers_are_named = options.peers and _put_named_peers_first(files)
    screening = _screen_any_voters(files, options, effects)
    uncounted_names: set[str] = set()
    if screening and screening.set_aside:
        uncounted_names = _forget_uncounted_names(files, options, aliases)

    written = _written_keys(files)
    NameResolver(options, aliases, effects).rewrite(files, settled)
    roster = Roster(files, options, aliases, effects)
    written |= _written_keys(files)

    reading = _start_record(files, inputs, options, screening)
    reading.withdrawn = roster.withdrawn
    reading.names_not_standing = uncounted_names - set(map(comparison_key, roster.candidates))
    reading.notes += chain(*(file.notes for file in files), *(names.notes for names in settled))
    reading.notes += roster.notes
    reading.notes += unused_options.note_unused_options(files, options, written, list(effects))

    ranking_ids = _RankingIds()
    rows: list[int] = []
    sample: list[SampledRows] = []
    for file in files:
        cleaner = Cleaner(file, roster, options, effects)
        sample += _sample_rows(file, max(_SAMPLED // len(files), _SAMPLED_PER_FILE))
        id_by_pattern = ranking_ids.assign(cleaner.clean_patterns())
        rows += [id_by_pattern[pattern] for pattern in file.rows]
        _account_for_ballots(file, cleaner, reading)
    reading.set_aside = dict(sorted(reading.set_aside.items()))
    reading.effects = list(effects)

    weights, voters = _join_weights(files), _join_voters(files)
    profile = Profile(roster.candidates, ranking_ids.rankings, rows, weights, voters, reading)
    if options.peers:
        from plurality_veto_cli.reading.assembly.peers import member_of_each_row

        place = partial(place_of_row, files)
        members = member_of_each_row(profile, roster, place, named_by_id=peers_are_named)
        profile = replace(profile, voters=members)
    return AssembledBallots(profile, sample, screening)


def _put_named_peers_first(files: Sequence[RawBallots]) -> bool:
    """Put each voter first on her ballot if the ids are names, and return whether they are."""
    from plurality_veto_cli.reading.assembly import peers

    if not peers.ids_are_names(files):
        return False
    for file in files:
        peers.put_voters_first(file)
    return True


def _screen_any_voters(
    files: Sequence[RawBallots], options: ReadOptions, effects: EffectRecorder
) -> Screening | None:
    """Obey `--roll` and `--duplicates`, and look for voters who come twice.

    Return None if no file or option has to do with voters, so that their code is not even loaded.
    """
    may_name_voters = any(file.voters or file.fields for file in files)
    if not (may_name_voters or options.roll or options.duplicates != "count"):
        return None
    from plurality_veto_cli.reading.voters.screening import screen_voters

    return screen_voters(files, options, effects)


def _forget_uncounted_names(
    files: Sequence[RawBallots], options: ReadOptions, aliases: Aliases
) -> set[str]:
    """Forget what only strangers and replaced responses wrote, so that it adds no candidate.

    Return the keys of those names. One that is withdrawn stays, for `--withdraw` to find.
    """
    withdrawn = set(map(aliases.resolved_key, options.withdraw))

    def is_withdrawn(name: str) -> bool:
        return aliases.resolved_key(name) in withdrawn

    forgotten = [name for file in files for name in file.forget_unused_marks(is_withdrawn)]
    return set(map(aliases.resolved_key, forgotten))


def _written_keys(files: Sequence[RawBallots]) -> set[str]:
    """Return the `comparison_key` of every name or word that the files have."""
    keys: set[str] = set()
    for file in files:
        keys.update(map(comparison_key, file.names_marked()))
        keys.update(file.declared, (word for word, _ in file.struck), file.words_met)
    return keys


def _start_record(
    files: Sequence[RawBallots],
    inputs: list[InputDescription],
    options: ReadOptions,
    screening: Screening | None,
) -> ReadingRecord:
    """Return a record of what the files and the roll say, to which cleaning will add."""
    turnout = screening.turnout if screening else None
    reading = ReadingRecord(
        inputs=inputs,
        options=options.recorded(),
        title=next((tidy(unescape(file.title)) for file in files if file.title), ""),
        seats=max(file.seats for file in files),
        broken_weight=_place_of_broken_weight(files, turnout),
        fields=_join_fields(files),
        turnout=turnout,
        writes_ties=any(map(_can_write_ties, files)),
    )
    if screening and screening.set_aside:
        reading.dropped = screening.list_set_aside
    return reading


def _can_write_ties(file: RawBallots) -> bool:
    """Whether a file has a way to give equal ranks on purpose."""
    plan = file.plan
    layout_can = plan.equal_ranks or plan.cleaned or plan.between == ">"
    format_can = plan.format in FORMATS and FORMATS[plan.format].has_ties
    return layout_can or format_can or any(mark.equal for mark in file.marks.values())


def _sample_rows(file: RawBallots, size: int) -> Iterator[SampledRows]:
    """Yield up to `size` evenly spaced rows, from the last back, since a row of totals is last."""
    step = len(file.rows) // size + 1
    for pattern, rows in Counter(file.rows[::-step]).items():
        marks = file.patterns[pattern]
        ranks = [mark.tier for mark in marks]
        while ranks and not ranks[-1]:
            ranks.pop()
        first = marks[0] if marks else EMPTY
        lacks_first_rank = not (first.names or first.overvote)
        yield SampledRows(tuple(ranks), rows, file, pattern, lacks_first_rank)


def _place_of_broken_weight(files: Sequence[RawBallots], turnout: Turnout | None) -> str:
    """Return the place of the first weight that is not whole, on the roll or a ballot; or ""."""
    if turnout and (weights := turnout.roll.weights):
        for member, responses in enumerate(turnout.responses):
            if responses and weights[member].denominator != 1:
                return turnout.roll.place(member)
        return ""
    for file in files:
        for pattern, weight in file.weights.items():
            if weight.denominator != 1 and file.rows_by_pattern[pattern]:
                return file.first_place(pattern)
    return ""


def _account_for_ballots(file: RawBallots, cleaner: Cleaner, reading: ReadingRecord) -> None:
    """Add to the record a cleaned file's ballots that are set aside, irregular or cut short."""

    def ballots_with(patterns: list[int]) -> int:
        if reading.broken_weight:  # then each row is one ballot, whatever it weighs
            return sum(file.rows_by_pattern[pattern] for pattern in patterns)
        return sum(file.total_weight(pattern).numerator for pattern in patterns)

    for reason, patterns in cleaner.set_aside.items():
        if ballots := ballots_with(patterns):
            reading.set_aside[reason] = reading.set_aside.get(reason, 0) + ballots
    for kind, patterns in sorted(cleaner.irregular.items()):
        if used := [pattern for pattern in patterns if file.rows_by_pattern[pattern]]:
            so_far = reading.irregular.get(kind) or Irregularity(0, file.first_place(used[0]))
            reading.irregular[kind] = so_far._replace(ballots=so_far.ballots + ballots_with(used))
    reading.marks_discarded += ballots_with(cleaner.discarded)
    if file.keeps_locations:
        reading.why_set_aside += _reason_for_each_row(file, cleaner)


def _reason_for_each_row(file: RawBallots, cleaner: Cleaner) -> list[str]:
    """Return why each row of a cleaned file is set aside; "" for a row that counts."""
    reasons = {p: reason for reason, patterns in cleaner.set_aside.items() for p in patterns}
    return [reasons.get(pattern, "") for pattern in file.rows]


def _join_fields(files: Sequence[RawBallots]) -> dict[str, list[str]]:
    """Return each field's value in every row, without those that served only to match voters."""
    kept = {name for file in files for name in file.fields} - {*IDENTITY_ROLES, "issuer"}
    fields: dict[str, list[str]] = {name: [] for name in sorted(kept)}
    for name, values in fields.items():
        for file in files:
            values += file.fields.get(name) or [""] * len(file.rows)
    return fields


def _join_weights(files: Sequence[RawBallots]) -> list[Amount] | None:
    """Return the weight of every row, or None if each is one ballot."""
    if not any(file.weights for file in files):
        return None
    return [file.weights.get(pattern, 1) for file in files for pattern in file.rows]


def _join_voters(files: Sequence[RawBallots]) -> list[str] | None:
    """Return the voter id of every row, or None if no row has one."""
    if not any(any(file.voters) for file in files):
        return None
    voters: list[str] = []
    for file in files:
        voters += file.voters
        voters += [""] * (len(file.rows) - len(file.voters))
    return voters


def place_of_row(files: Sequence[RawBallots], row: int) -> str:
    """Return the words that name a row in a message, where rows run on through all the files."""
    for file in files:
        if row < len(file.rows):
            break
        row -= len(file.rows)
    return file.place(row)
