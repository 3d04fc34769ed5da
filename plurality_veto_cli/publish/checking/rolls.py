"""The rolls that an observer brings. One that lies in the published folder is never picked up."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from plurality_veto_cli.checker.core.claims import FalseClaim, expect, require
from plurality_veto_cli.checker.inputs.roll import recorded_roll
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import Roll
from plurality_veto_cli.model.summary import PublishedContest
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish.checking.announced import options_for
from plurality_veto_cli.publish.checking.stored import StoredFolder, naming_the_contest
from plurality_veto_cli.reading.sources.files import BallotFile, File, paths_among
from plurality_veto_cli.reading.voters.roll.file import open_roll
from plurality_veto_cli.text.numerals import amount_for_json, simplify


class ObserverRolls:
    """Finds each contest's roll, checks it against the summary, and keeps which were used.

    `given` is `--roll`. With the `originals`, a roll that is announced is also looked for.
    """

    def __init__(
        self,
        folder: StoredFolder,
        given: File | None,
        election: ElectionFile | None,
        originals: Sequence[BallotFile],
    ) -> None:
        self._folder, self._election, self._originals = folder, election, originals
        self._given_path = None if given is None else os.fspath(given)
        self._open = cache(open_roll)  # it may be standard input
        self._rolls: dict[str, Roll | None] = {}
        self.used: list[str] = []

    def options_with_roll(self, line: PublishedContest) -> ReadOptions:
        """Return a contest's reading options, with its roll if that is at hand."""
        reading, path = self._folder.reading_of(line), self._path_for(line)
        if path is None:
            return reading
        # A roll is read once for all the contests that say the same of it.
        recorded = line.options["roll"]
        key = repr((path, recorded, reading.roll_weight, reading.roll_where, reading.decimal))
        if key not in self._rolls:
            table = self._open(path)
            even_if_hidden = {"sha256": table.sha256} | recorded
            self._rolls[key] = recorded_roll(path, even_if_hidden, reading, table)
            if path not in self.used:
                self.used.append(path)
        return replace(reading, roll=self._rolls[key])

    def check_without_the_originals(self) -> None:
        """Require `--roll` to have the hash, size and weight that each of its contests records."""
        for line in self._folder.summary.contests:
            with naming_the_contest(line):
                roll = self.options_with_roll(line).roll
                if roll and roll.weights and line.turnout_weight:
                    total_weight = amount_for_json(simplify(sum(roll.weights)))
                    wording = "the summary has {}, and the roll gives {}"
                    expect(
                        "turnout_weight.roll", line.turnout_weight["roll"], total_weight, wording
                    )

    def confirm_those_used(self) -> list[str]:
        """Require that `--roll` was used, and return a line for each roll that was checked."""
        if self._given_path is not None and self._given_path not in self.used:
            has_one = any("roll" in line.options for line in self._folder.summary.contests)
            require(has_one, "the folder was counted with no roll.")
            raise FalseClaim(f"{self._given_path} is not the roll of any contest.")
        return [f"{path} agrees with what the summary says of the roll." for path in self.used]

    def _path_for(self, line: PublishedContest) -> str | None:
        """Return the path of a contest's roll; or None if it has none, or none is at hand."""
        if "roll" not in line.options:
            return None
        if self._given_path is not None and self._is_meant_for(line):
            return self._given_path
        if not self._originals:
            return None
        for path in self._places_to_look(line):
            if os.path.isfile(path) and not self._folder.holds(path):
                return path
        raise InputError(
            f"{line.contest} was counted with a roll. Give it with --roll FILE, or keep it beside "
            "the original files under its announced name."
        )

    def _is_meant_for(self, line: PublishedContest) -> bool:
        """Whether `--roll` is for this contest: the folder has one roll, or this is its own."""
        assert self._given_path
        with_rolls = [other for other in self._folder.summary.contests if "roll" in other.options]
        if "sha256" in line.options["roll"]:
            hashes = {other.options["roll"].get("sha256") for other in with_rolls}
            its_hash = line.options["roll"]["sha256"]
            return len(hashes) == 1 or its_hash == self._open(self._given_path).sha256
        # The hashes are hidden, so go by which announced path ends most like that of `--roll`.
        paths = set(map(self._announced_path, with_rolls))
        if len(paths) == 1:
            return True
        likeness = {path: _count_shared_ending(path, self._given_path) for path in paths}
        its_likeness = likeness[self._announced_path(line)]
        return its_likeness > 0 and its_likeness == max(likeness.values())

    def _announced_path(self, line: PublishedContest) -> str:
        """Return the path that the election file gives for a contest's roll, or "" if none."""
        election = self._election or self._folder.election
        return (options_for(election, line).roll or "") if election else ""

    def _places_to_look(self, line: PublishedContest) -> list[str]:
        """Return the paths to try for a roll: as the observer announced, then by the originals."""
        path = self._announced_path(line)
        first = paths_among(self._originals)[:1]
        by_the_originals = [
            os.path.join(os.path.dirname(file), os.path.basename(path)) for file in first
        ]
        is_the_observers = self._election and not self._folder.holds(self._election.path)
        return [path, *by_the_originals] if is_the_observers else by_the_originals


def _count_shared_ending(one: str, other: str) -> int:
    """Return how many parts two paths have in common, counting back from the file's name."""
    backwards = [reversed(Path(os.path.abspath(path)).parts) for path in (one, other)]
    shared = 0
    for part, other_part in zip(*backwards, strict=False):
        if part != other_part:
            break
        shared += 1
    return shared
