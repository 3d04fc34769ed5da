"""Checking one published contest from its two files, with or without the rest of its folder."""

import os
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from plurality_veto_cli.checker.core.claims import FalseClaim, require
from plurality_veto_cli.checker.verify import (
    CheckedResult,
    ObserverInputs,
    check_loaded,
    load_result,
)
from plurality_veto_cli.documents.election_file import ElectionFile, load_election
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.summary import BALLOTS, ELECTION, RESULT, SUMMARY, PublishedContest
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.options.reading import READING
from plurality_veto_cli.publish.building import build_summary_line
from plurality_veto_cli.publish.checking import announced, contest, plausibility
from plurality_veto_cli.publish.checking.rolls import ObserverRolls
from plurality_veto_cli.publish.checking.stored import StoredFolder
from plurality_veto_cli.reading.assembly import sorting
from plurality_veto_cli.reading.sources.files import BallotFile, File, open_file, paths_among
from plurality_veto_cli.text import names


class _PlaceInFolder(NamedTuple):
    """The published folder that a result belongs to, and which of its contests that is."""

    folder: StoredFolder
    contest_index: int

    @property
    def line(self) -> PublishedContest:
        """The contest's line in the summary."""
        return self.folder.summary.contests[self.contest_index]


def check_published_result(
    loaded: CheckedResult,
    path: str | None,
    files: Sequence[BallotFile] | Profile,
    observer: ObserverInputs,
    *,
    keep_locations: bool,
) -> CheckedResult:
    """Prove a result for published ballots, and check it against its folder and what was announced.

    `path` is where the result lies, if it is a file.
    """
    place = _find_its_folder(loaded, path, observer.election)
    if place is None and (observer.election is None or _has_reading_options(loaded)):
        checked = check_loaded(loaded, files, observer, keep_locations=keep_locations)
        _record_whether_sorted(checked, None)
        return checked
    election = None if observer.election is None else load_election(observer.election)
    checked = check_loaded(loaded, files, keep_locations=keep_locations)
    checked.election_file = election
    if place and not isinstance(files, Profile):
        _refuse_the_originals(checked, paths_among(files), place.folder)
    try:
        contest.require_proved(checked)
        if place:
            _check_in_its_folder(checked, place, observer, election)
        else:
            assert election
            _check_without_its_folder(checked, observer, election)
        _check_the_seed(checked, observer, place.folder if place else None)
    except FalseClaim as wrong:
        verdict = checked.verdict
        verdict.verified, verdict.problem = False, str(wrong)
        verdict.winners, verdict.elected, verdict.undecided, verdict.drawn = [], [], [], []
    checked.is_in_a_published_folder = place is not None
    _record_whether_sorted(checked, place)
    return checked


def _has_reading_options(loaded: CheckedResult) -> bool:
    """Whether a result records a roll or a reading option that no published result has."""
    recorded = loaded.certificate.get("options")
    never_published = {"roll", *READING}.difference(contest.MAY_BE_IN_A_RESULT)
    return isinstance(recorded, dict) and not never_published.isdisjoint(recorded)


def _record_whether_sorted(checked: CheckedResult, place: _PlaceInFolder | None) -> None:
    """Record whether the ballots were sorted. Without the summary, any that look so may be."""
    if place:
        checked.are_ballots_sorted = bool(place.line.options.get("sort_ballots"))
    elif checked.profile and checked.verdict.options.get("order") == "random":
        checked.are_ballots_sorted |= sorting.is_sorted(checked.profile)


def _find_its_folder(
    loaded: CheckedResult, path: str | None, election: File | None
) -> _PlaceInFolder | None:
    """Return the result's place in the folder that it lies in, or else in the election file's."""
    if path is not None and os.path.basename(path) == RESULT:
        top, name = os.path.split(os.path.dirname(os.path.abspath(path)))
        if folder := _try_to_open_folder(top):
            for index, line in enumerate(folder.summary.contests):
                if line.folder == name:
                    return _PlaceInFolder(folder, index)
    if election is not None and (folder := _try_to_open_folder(os.path.dirname(election) or ".")):
        for index, line in enumerate(folder.summary.contests):
            if line.folder and folder.summary.files.get(f"{line.folder}/{RESULT}") == loaded.sha256:
                return _PlaceInFolder(folder, index)
    return None


def _try_to_open_folder(path: str) -> StoredFolder | None:
    """Return the published folder at a path; or None, if what is there is no sound summary."""
    with suppress(InputError, FalseClaim):
        return StoredFolder(path)
    return None


def _refuse_the_originals(
    checked: CheckedResult, files: Sequence[File], folder: StoredFolder
) -> None:
    """Raise an input error if a result failed because the originals were given as its ballots."""
    if checked.verdict.verified or not files or not all(map(os.path.exists, files)):
        return
    if not any(map(_may_be_published_ballots, files)):
        raise InputError(
            f"{checked.label}: this result is for the {BALLOTS} beside it. To check that against "
            f"the originals, give them with the whole folder, {folder.path}, in its place."
        )


def _may_be_published_ballots(file: File) -> bool:
    """Whether a file has the name or the header of a published ballots.csv."""
    if os.path.isdir(file):
        return False
    with open_file(file) as source:
        return source.name == BALLOTS or b"first_ballot,count," in source.rewound().read(30)


def _check_in_its_folder(
    checked: CheckedResult,
    place: _PlaceInFolder,
    observer: ObserverInputs,
    election: ElectionFile | None,
) -> None:
    """Require a result to agree with its line in the summary, the roll and the election files."""
    folder, index = place
    summary, line, verdict = folder.summary, place.line, checked.verdict
    is_listed = summary.files.get(f"{line.folder}/{RESULT}") == checked.sha256
    require(is_listed, f"{RESULT} has been changed since the summary was written.")
    plausibility.check_the_line_is_possible(line, checked.profile, folder)
    rebuilt = contest.rebuild_from_its_ballots(line, checked)
    built = build_summary_line(
        rebuilt, index + 1, len(summary.contests), hides_inputs=not summary.inputs
    )
    contest.compare_line(folder, index, built)
    verdict.checks.append(f"It is the contest {names.quoted(line.contest)} of its {SUMMARY}.")
    verdict.doubts += line.doubts

    rolls = ObserverRolls(folder, observer.roll, election, originals=())
    rolls.check_without_the_originals()
    about_the_roll = rolls.confirm_those_used()
    if about_the_roll and "roll" not in line.options:
        about_the_roll = ["It has no roll. Another contest of its folder has that one."]
    verdict.checks += about_the_roll
    has_election_file = os.path.isfile(os.path.join(folder.path, ELECTION))
    unchecked: list[str] = []
    for file in filter(None, [folder.election if has_election_file else None, election]):
        options = announced.options_for(file, line)
        unchecked = announced.check_contest(checked, options, line.options)
        checked.announced = options if file is election else None
        whose = file.path if file is election else f"its folder's {ELECTION}"
        verdict.checks.append(f"It was counted as {whose} says.")
    verdict.not_checked += [
        *unchecked,
        "That these ballots are those of the original files, read as the summary says.",
        "The folder's pages and its other contests. Give verify the whole folder for those.",
    ]


def _check_without_its_folder(
    checked: CheckedResult, observer: ObserverInputs, election: ElectionFile
) -> None:
    """Require a result to be counted as some contest of the election file; nothing says which."""
    if observer.roll is not None:
        raise InputError(
            f"{checked.label}: published ballots name no voters, so a roll can be held only "
            f"against their folder's {SUMMARY}. Give the result where it lies in that folder."
        )
    fitting = _find_fitting_contests(checked, election)
    verdict = checked.verdict
    checked.announced, unchecked = next(iter(fitting.values()))
    of_which = f" of {names.listing(fitting, last='or')}" if election.contests else ""
    verdict.checks.append(f"These ballots were counted as the election file says{of_which}.")
    verdict.not_checked += unchecked
    reading_options = list(checked.announced.reading.recorded())
    if checked.announced.roll:
        reading_options.append("roll")
    if uncheckable := [flag(name) for name in reading_options if name != "peers"]:
        doubt = (
            f"These ballots were cleaned before they were counted, so "
            f"{names.listing(uncheckable)} of the election file cannot be checked on them."
        )
        verdict.doubts.append(doubt)
        verdict.not_checked.append(
            "That these ballots are those of the original files, read as announced."
        )


def _find_fitting_contests(
    checked: CheckedResult, election: ElectionFile
) -> dict[str, tuple[Options, list[str]]]:
    """Return the announced contests that a result fits, and require that there is one.

    Each title has that contest's options, and whatever could not be checked of them.
    """
    fitting = {}
    problems = []
    for title in election.contests or [""]:
        options = Options.of(election.with_flags({"contest": title} if title else {}))
        try:
            fitting[title] = options, announced.check_contest(checked, options, None)
        except FalseClaim as wrong:
            problems.append(f"As {title}: {wrong}" if len(election.contests) > 1 else str(wrong))
    require(fitting, " ".join(problems[:3]))
    return fitting


def _check_the_seed(
    checked: CheckedResult, observer: ObserverInputs, folder: StoredFolder | None
) -> None:
    """Require any seed that is given, unless this contest needs none and another one has it."""
    seed, verdict = observer.seed, checked.verdict
    if seed is None:
        is_announced = checked.announced and checked.announced.counting.seed
        if "seed" in verdict.options and not is_announced:
            verdict.not_checked.append(
                announced.describe_unchecked_seed(verdict.options["seed"], observer.seed_flag)
            )
    elif announced.uses_a_seed(checked) or not (folder and _has_the_seed(folder, seed)):
        announced.check_seed(checked, seed)
        verdict.checks.append(announced.describe_checked_seed(seed))
    else:
        verdict.checks.append("It needs no seed. Another contest of its folder has that one.")


def _has_the_seed(folder: StoredFolder, seed: str) -> bool:
    """Whether the result of any contest in the folder records this seed."""
    for name in filter(None, (line.folder for line in folder.summary.contests)):
        with suppress(InputError, FalseClaim):
            match load_result(folder.path_of(f"{name}/{RESULT}")).certificate:
                case {"options": {"seed": recorded}} if recorded == seed:
                    return True
    return False
