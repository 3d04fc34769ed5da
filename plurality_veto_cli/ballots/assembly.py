"""The marks of all the files become one profile, with every ballot accounted for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, islice, repeat
from operator import lt

from plurality_veto_cli import limits
from plurality_veto_cli.ballots import peers
from plurality_veto_cli.ballots.cleaning import Cleaner
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.roster import Roster
from plurality_veto_cli.names import listing, quoted, restore, tidy
from plurality_veto_cli.numerals import Amount, plural
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.profile import SET_ASIDE, Input, Irregularity, Profile, Ranking, Reading


class _Rankings:
    """Equal rankings share an id, until so many differ that looking costs more than it saves."""

    def __init__(self) -> None:
        self.all: list[Ranking] = [()]
        self._ids: dict[Ranking, int] = {(): SET_ASIDE}

    def add(self, rankings: Iterator[Ranking]) -> list[int]:
        ids = []
        for ranking in rankings:
            ids.append(self._ids.setdefault(ranking, len(self.all)))
            if ids[-1] == len(self.all):
                self.all.append(ranking)
                if len(self.all) > limits.MERGED_RANKINGS:
                    break
        rest, numbers = list(rankings), count(len(self.all))
        self.all += filter(None, rest)
        return ids + [next(numbers) if ranking else SET_ASIDE for ranking in rest]


def assemble(files: Sequence[Marked], inputs: list[Input], options: ReadOptions) -> Profile:
    by_id = options.peers and peers.put_voters_first(files)
    roster = Roster(files, options)
    reading = Reading(
        inputs=inputs,
        options=options.recorded(),
        title=next((tidy(restore(file.title)) for file in files if file.title), ""),
        seats=max(file.seats for file in files),
        withdrawn=roster.withdrawn,
        broken_weight=_broken_weight(files),
        notes=[note for file in files for note in file.notes] + roster.notes,
    )

    rankings = _Rankings()
    rows: list[int] = []
    for file in files:
        cleaner = Cleaner(file, roster, options)
        ranking_of = rankings.add(cleaner.rankings())
        rows += [ranking_of[pattern] for pattern in file.rows]
        _account(file, cleaner, reading)
    reading.set_aside = dict(sorted(reading.set_aside.items()))

    weights: list[Amount] | None = None
    if any(file.weights for file in files):
        weights = [w for file in files for w in map(file.weights.get, file.rows, repeat(1))]
    voters = _voters(files)
    profile = Profile(roster.candidates, rankings.all, rows, weights, voters, reading)
    if options.peers:
        return replace(
            profile, voters=peers.members(profile, roster, by_id, partial(_place, files))
        )
    reading.notes += _repeated_voters(files, voters or []) + _mismatched(files, inputs)
    return profile


def _broken_weight(files: Sequence[Marked]) -> str:
    for file in files:
        for pattern, weight in file.weights.items():
            if weight.denominator != 1:
                return file.first_place(pattern)
    return ""


def _account(file: Marked, cleaner: Cleaner, reading: Reading) -> None:
    def ballots(patterns: list[int]) -> int:
        if reading.broken_weight:
            return sum(file.uses[pattern] for pattern in patterns)
        return sum(file.tally(pattern).numerator for pattern in patterns)

    for reason, patterns in cleaner.set_aside.items():
        if number := ballots(patterns):
            reading.set_aside[reason] = reading.set_aside.get(reason, 0) + number
    for kind, patterns in sorted(cleaner.irregular.items()):
        so_far = reading.irregular.get(kind) or Irregularity(0, file.first_place(patterns[0]))
        reading.irregular[kind] = Irregularity(so_far.ballots + ballots(patterns), so_far.first)
    reading.marks_discarded += ballots(cleaner.discarded)


def _voters(files: Sequence[Marked]) -> list[str] | None:
    if not any(any(file.voters) for file in files):
        return None
    voters: list[str] = []
    for file in files:
        voters += file.voters
        voters += [""] * (len(file.rows) - len(file.voters))
    return voters


def _place(files: Sequence[Marked], row: int) -> str:
    for file in files:
        if row < len(file.rows):
            break
        row -= len(file.rows)
    return file.place(row)


def _repeated_voters(files: Sequence[Marked], voters: list[str]) -> list[str]:
    ascending = all(map(lt, voters, islice(voters, 1, None)))  # as is usual, and quick to see
    if ascending or len(set(voters)) == len(voters):
        return []
    first: dict[str, int] = {}
    again = [row for row, id_ in enumerate(voters) if id_ and first.setdefault(id_, row) != row]
    if not again:
        return []
    voter = voters[again[0]]
    more = f" In all, {plural(len(again), 'row')} repeat an id." if len(again) > 1 else ""
    return [
        f"{_place(files, again[0])}: the voter id {quoted(voter)} occurs twice, first at "
        f"{_place(files, first[voter])}. Both ballots are counted.{more}"
    ]


def _mismatched(files: Sequence[Marked], inputs: list[Input]) -> list[str]:
    """Signs that the files are not the parts of one election."""
    notes = []
    seen: dict[str, str] = {}
    for file, source in zip(files, inputs, strict=True):
        if source.sha256 in seen:
            notes.append(f"{file.label} is the same as {seen[source.sha256]}. Both are counted.")
        seen[source.sha256] = file.label
    rosters = {frozenset(file.declared): file.label for file in files if file.declared}
    if len(rosters) > 1:
        notes.append(f"{listing(rosters.values())} list different candidates. All of them stand.")
    return notes
