"""The steps in checking a published folder, and the verdict on it."""

import os
from collections.abc import Iterator, Sequence
from hashlib import sha256
from typing import NamedTuple

import msgspec

from plurality_veto_cli import progress
from plurality_veto_cli.checker.core.claims import FalseClaim, require
from plurality_veto_cli.checker.verify import CheckedResult, ObserverInputs
from plurality_veto_cli.documents.election_file import ElectionFile, load_election
from plurality_veto_cli.errors import refuse_stdin_twice
from plurality_veto_cli.model import summary as layout
from plurality_veto_cli.model.summary import FolderSummary, PublishedContest
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.publish import editions
from plurality_veto_cli.publish.building import FolderHeading, build_folder, build_summary
from plurality_veto_cli.publish.checking import announced, contest, plausibility
from plurality_veto_cli.publish.checking.contest import RebuiltContest
from plurality_veto_cli.publish.checking.originals import OriginalFiles
from plurality_veto_cli.publish.checking.rolls import ObserverRolls
from plurality_veto_cli.publish.checking.stored import StoredFolder, naming_the_contest
from plurality_veto_cli.reading.sources.files import BallotFile, open_all
from plurality_veto_cli.text import names

ANOTHER_EDITION = (
    "What the pages say, and the summary's doubts. They are of another edition than this release "
    "builds, so compare the pages with the outcomes above."
)
WITHOUT_THE_ORIGINALS = (
    "That the published ballots are those of the original files; and what the summary says of "
    "those files: their names and hashes, their contests and seats, the options that they were "
    "read with, why ballots or marks were set aside, who withdrew, the roll, the turnout and the "
    "doubts. Give the files to check this."
)


class CheckedFolder(NamedTuple):
    """A verdict, with what `margin` and `audit` go on from if the folder is verified."""

    verdict: Verdict
    folder: StoredFolder | None
    contests: Sequence[RebuiltContest]
    election: ElectionFile | None
    """The observer's own."""


def check_folder(
    path: str,
    files: Sequence[BallotFile],
    observer: ObserverInputs,
    *,
    keep_locations: bool = False,
) -> CheckedFolder:
    """Check a published folder; and build it from the original `files`, if any are given."""
    refuse_stdin_twice([observer.election, observer.roll, *files])
    verdict = Verdict()
    folder: StoredFolder | None = None
    contests: list[RebuiltContest] = []
    election = None if observer.election is None else load_election(observer.election)
    try:
        folder = StoredFolder(path)
        contests = _run_checks(
            folder, files, observer, election, verdict, keep_locations=keep_locations
        )
    except FalseClaim as wrong:
        verdict.problem = str(wrong)
    else:
        verdict.verified = True
    for texts in (verdict.checks, verdict.not_checked, verdict.doubts, verdict.notes):
        texts[:] = dict.fromkeys(texts)
    return CheckedFolder(verdict, folder, contests, election)


def _run_checks(
    folder: StoredFolder,
    files: Sequence[BallotFile],
    observer: ObserverInputs,
    election: ElectionFile | None,
    verdict: Verdict,
    *,
    keep_locations: bool,
) -> list[RebuiltContest]:
    """Run each check in turn, adding to the verdict, and return the contests as built again.

    The first check that finds the folder wrong raises `FalseClaim`.
    """
    proved = _prove_each(folder)
    verdict.checks.append("In each contest, the vetoes and the outcome follow from its ballots.")
    for name in folder.summary.files:
        folder.check_hash(name)
    election_files = [file for file in (folder.election, election) if file]
    for file in election_files:
        announced.check_the_list_of_contests(folder, file)
        announced.check_the_heading(folder, file)

    rolls = ObserverRolls(folder, observer.roll, election, files)
    if files:
        with open_all(files) as sources:
            originals = OriginalFiles(folder, sources, verdict, keep_locations=keep_locations)
            originals.check_hashes()
            left_out = originals.check_which_are_left_out()
            contests = list(originals.rebuild(proved, rolls))
            for file in election_files:
                originals.check_as_announced(contests, file)
        verdict.checks.append("The published ballots are those of the original files.")
        verdict.not_checked.append("That the original files hold the ballots that were cast.")
    else:
        rolls.check_without_the_originals()
        contests = list(_rebuild_from_their_ballots(folder.summary.contests, proved))
        left_out = folder.summary.contests_left_out
        verdict.not_checked.append(WITHOUT_THE_ORIGINALS)
    verdict.checks += rolls.confirm_those_used()
    verdict.contests = list(_describe_outcomes(contests))
    verdict.doubts += _merge_doubts(contests)

    _check_the_election_files(folder, contests, election, verdict)
    plausibility.check_the_summary_is_possible(folder)
    _check_the_seed(contests, observer.seed, election, verdict)
    _rebuild_and_compare(folder, contests, left_out, verdict)
    verdict.not_checked += _list_what_is_left_unchecked(folder, election, rolls.used)
    return contests


def _prove_each(folder: StoredFolder) -> list[CheckedResult | None]:
    """Prove each contest's result, and require its line in the summary to be possible."""
    proved = []
    for line in folder.summary.contests:
        with naming_the_contest(line):
            checked = contest.prove_result(folder, line)
            proved.append(checked)
            plausibility.check_the_line_is_possible(
                line, checked.profile if checked else None, folder
            )
    return proved


def _rebuild_from_their_ballots(
    lines: Sequence[PublishedContest], proved: Sequence[CheckedResult | None]
) -> Iterator[RebuiltContest]:
    """Build each contest again from its published ballots, with no original files."""
    for line, checked in zip(lines, proved, strict=True):
        with naming_the_contest(line):
            yield RebuiltContest(line, checked, contest.rebuild_from_its_ballots(line, checked))


def _describe_outcomes(contests: Sequence[RebuiltContest]) -> Iterator[dict[str, object]]:
    """Give each counted contest's entry in the verdict."""
    for line, checked, _, effects, _ in contests:
        if checked:
            outcome = ("rule", "winners", "elected", "undecided", "drawn")
            yield {
                "contest": line.contest,
                **{key: getattr(checked.verdict, key) for key in outcome},
                "options": {**checked.verdict.options, **line.options},
                "effects": list(effects),
            }


def _merge_doubts(contests: Sequence[RebuiltContest]) -> Iterator[str]:
    """Give the folder's doubts, and any that only this release finds. Each is said once."""
    titles_by_doubt: dict[str, list[str]] = {}
    for line, _, rebuilt, *_ in contests:
        for doubt in dict.fromkeys([*line.doubts, *rebuilt.line.doubts]):
            titles_by_doubt.setdefault(doubt, []).append(line.contest)
    for doubt, titles in titles_by_doubt.items():
        is_of_all = len(titles) == len(contests) > 1
        yield f"{'Every contest' if is_of_all else names.full_listing(titles)}: {doubt}"


def _check_the_counts(
    folder: StoredFolder, contests: Sequence[RebuiltContest], election: ElectionFile
) -> list[str]:
    """Require each count to be as an election file says, and return what is not checked."""
    unchecked = []
    for line, checked, rebuilt, *_ in contests:
        # Given the originals, an announced order file is read. One in the folder must not be.
        original = None if folder.holds(election.path) else rebuilt.original
        with naming_the_contest(line):
            options = announced.options_for(election, line)
            if checked:
                unchecked += announced.check_contest(checked, options, line.options, original)
        title = options.reading.contest or line.contest
        is_named_otherwise = names.comparison_key(title) != names.comparison_key(line.contest)
        if is_named_otherwise and not rebuilt.original:
            unchecked.append(
                f"That the announced {names.quoted(title)} is {names.quoted(line.contest)}."
            )
    return unchecked


def _check_the_election_files(
    folder: StoredFolder,
    contests: Sequence[RebuiltContest],
    election: ElectionFile | None,
    verdict: Verdict,
) -> None:
    """Require the counts to be as the folder's election file says, and as the observer's does."""
    unchecked = []
    if folder.election:
        unchecked = _check_the_counts(folder, contests, folder.election)
        verdict.checks.append(f"Each contest was counted as its {layout.ELECTION} says.")
    if election:
        unchecked = _check_the_counts(folder, contests, election)
    verdict.not_checked += unchecked
    _compare_the_election_files(folder, election, verdict)


def _compare_the_election_files(
    folder: StoredFolder, election: ElectionFile | None, verdict: Verdict
) -> None:
    """Add to the verdict how far the observer's election file confirms the folder's own."""
    name = layout.ELECTION
    if election is None or folder.holds(election.path):
        what = f"its {name} is the file that was" if folder.election else "the options below were"
        verdict.not_checked.append(f"That {what} announced. Give your own copy with --election.")
        return
    if folder.election and announced.is_the_same_text(folder.election, election):
        verdict.checks.append(f"Its {name} is the same as {election.path}.")
        return
    verdict.checks.append(f"It was counted as {election.path} says.")
    if folder.election:
        verdict.not_checked.append(
            f"Whatever else its {name} says, such as the title. It is not the same text as "
            f"{election.path}."
        )
    else:
        verdict.not_checked.append(f"That it was published with {election.path}. It has no {name}.")


def _check_the_seed(
    contests: Sequence[RebuiltContest],
    seed: str | None,
    election: ElectionFile | None,
    verdict: Verdict,
) -> None:
    """Require `--seed` in every contest that uses a seed, and that some contest does.

    Without that flag, list as not checked each seed that the observer's election file lacks.
    """
    seeded = [
        (line, checked)
        for line, checked, *_ in contests
        if checked and announced.uses_a_seed(checked)
    ]
    if seed is None:
        verdict.not_checked += [
            announced.describe_unchecked_seed(checked.verdict.options["seed"], "--seed")
            for line, checked in seeded
            if "seed" in checked.verdict.options
            and not (election and announced.options_for(election, line).counting.seed)
        ]
        return
    require(seeded, "the folder was counted with no seed.")
    for line, checked in seeded:
        with naming_the_contest(line):
            announced.check_seed(checked, seed)
    verdict.checks.append(announced.describe_checked_seed(seed))


def _rebuild_and_compare(
    folder: StoredFolder, contests: Sequence[RebuiltContest], left_out: int, verdict: Verdict
) -> None:
    """Build the folder again, and compare every field and every byte that this edition can."""
    summary, election = folder.summary, folder.election
    heading = FolderHeading(
        title=(election and election.settings.get("title")) or "",
        statement=names.tidy(summary.statement),
        program_url=summary.program_url,
        inputs=summary.inputs,
        contests_left_out=left_out,
        election=election.content if election else None,
    )
    rebuilt = [rebuilt_contest.rebuilt for rebuilt_contest in contests]
    if not folder.is_this_edition:
        _compare_the_summary(folder, build_summary(heading, rebuilt))
        verdict.checks.append("Built again, the summary is the same. Each file has its hash there.")
        _check_the_checkers_of_another_edition(summary, verdict)
        verdict.not_checked.append(ANOTHER_EDITION)
        return
    with progress.watch("Building the pages again"):
        contents, built = build_folder(heading, rebuilt)
    _compare_the_summary(folder, built)
    del contents[layout.SUMMARY]
    for name in sorted(contents.keys() | summary.files.keys()):
        require(
            name in contents, f"{layout.SUMMARY}: it lists {name}, which publish does not write."
        )
        is_same = summary.files.get(name) == sha256(contents[name]).hexdigest()
        require(is_same, f"{name} is not what publish writes for these ballots and results.")
    verdict.checks.append(
        "Built again, the folder is the same: every field of the summary, and every byte of the "
        "results, the pages, check.py and check.html."
    )


def _compare_the_summary(folder: StoredFolder, built: FolderSummary) -> None:
    """Require the summary to be the one that was built, apart from its edition and file hashes."""
    for index, line in enumerate(folder.summary.contests):
        with naming_the_contest(line):
            contest.compare_line(folder, index, built.contests[index])
    compared_elsewhere = ("edition", "contests", "files")
    claimed, rebuilt = (
        {name: value for name, value in fields.items() if name not in compared_elsewhere}
        for fields in (folder.claims, msgspec.to_builtins(built))
    )
    contest.compare_fields(folder, claimed, rebuilt, FolderSummary)


def _check_the_checkers_of_another_edition(summary: FolderSummary, verdict: Verdict) -> None:
    """Require an earlier edition's own checkers; or list a later one's as not checked."""
    if summary.edition not in editions.EARLIER_CHECKERS:
        verdict.not_checked.append(
            "check.py and check.html, and any other file or field that only a later release knows."
        )
        return
    for name, hashes in editions.EARLIER_CHECKERS[summary.edition].items():
        require(summary.files.get(name) in hashes, f"{name} is not the checker of its edition.")
    verdict.checks.append("check.py and check.html are those of that edition.")


def _list_what_is_left_unchecked(
    folder: StoredFolder, election: ElectionFile | None, rolls: Sequence[str]
) -> Iterator[str]:
    """Name what only the publisher can vouch for, and each file that is no part of the folder."""
    summary = folder.summary
    if summary.statement and not (election and election.settings.get("statement")):
        yield f'The statement on its pages: "{summary.statement}"'
    if summary.program_url and summary.program_url != editions.program_url():
        yield f"That the program can be had from {summary.program_url}, as its pages say."
    rolls_inside = [path for path in rolls if folder.holds(path)]
    for path in rolls_inside:
        yield f"That {path}, which lies in the folder, is the real roll."
    if others := _list_stray_files(folder, rolls_inside):
        yield f"{names.full_listing(others)}: no part of what publish wrote, and not used."


def _list_stray_files(folder: StoredFolder, rolls_inside: Sequence[str]) -> list[str]:
    """Return the folder's files that `publish` does not write, apart from rolls that were used."""
    written = {layout.PAGE, layout.ELECTION, *layout.CHECKERS}
    for line in folder.summary.contests:
        if line.folder:
            for name in (layout.BALLOTS, layout.RESULT, layout.PAGE):
                written.add(f"{line.folder}/{name}")
    rolls = {os.path.relpath(path, folder.path).replace(os.sep, "/") for path in rolls_inside}
    unlisted = [name for name in folder.find_unlisted() if name not in rolls]
    return unlisted + [name for name in folder.summary.files if name not in written]
