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
from plurality_veto_cli.publish.checking import announced, contest, possible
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
    path: str, files: Sequence[BallotFile], observer: ObserverInputs, keep_locations: bool = False
) -> CheckedFolder:
    """Check a published folder; and build it from the original `files`, if any are given."""
    refuse_stdin_twice([observer.election, observer.roll, *files])
    verdict, folder, contests = Verdict(), None, list[RebuiltContest]()
    election = None if observer.election is None else load_election(observer.election)
    try:
        folder = StoredFolder(path)
        contests = _run_checks(folder, files, observer, election, verdict, keep_locations)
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
    keep_locations: bool,
) -> list[RebuiltContest]:
    """Take each step in turn, adding to the verdict, until one finds the folder wrong."""
    lines, proved = folder.summary.contests, _prove_each(folder)
    verdict.checks.append("In each contest, the vetoes and the outcome follow from its ballots.")
    for name in folder.summary.files:
        folder.check_hash(name)
    for file in filter(None, [folder.election, election]):
        announced.check_the_list_of_contests(folder, file)
        announced.check_the_heading(folder, file)

    rolls = ObserverRolls(folder, observer.roll, election, files)
    if files:
        with open_all(files) as sources:
            originals = OriginalFiles(folder, sources, verdict, keep_locations)
            originals.check_hashes()
            left_out = originals.check_which_are_left_out()
            contests = list(originals.rebuild(proved, rolls))
            for file in filter(None, [folder.election, election]):
                for one in contests:
                    with naming_the_contest(one.line):
                        originals.check_as_announced(one, file)
        verdict.checks.append("The published ballots are those of the original files.")
        verdict.not_checked.append("That the original files hold the ballots that were cast.")
    else:
        rolls.check_without_the_originals()
        contests = list(_rebuild_from_their_ballots(lines, proved))
        left_out = folder.summary.contests_left_out
        verdict.not_checked.append(WITHOUT_THE_ORIGINALS)
    verdict.checks += rolls.conclude()
    verdict.contests = [_describe_outcome(one) for one in contests if one.checked]
    verdict.doubts += _merge_doubts(contests)

    _check_the_election_files(folder, contests, election, verdict)
    possible.check_the_summary_is_possible(folder)
    _check_the_seed(contests, observer.seed, election, verdict)
    _rebuild_and_compare(folder, contests, left_out, verdict)
    verdict.not_checked += _list_what_is_left_unchecked(folder, election, rolls.used)
    return contests


def _prove_each(folder: StoredFolder) -> list[CheckedResult | None]:
    """Prove each contest's result, and require its line in the summary to be possible."""
    proved = []
    for line in folder.summary.contests:
        with naming_the_contest(line):
            proved.append(checked := contest.prove(folder, line))
            possible.check_the_line_is_possible(line, checked.profile if checked else None, folder)
    return proved


def _rebuild_from_their_ballots(
    lines: Sequence[PublishedContest], proved: Sequence[CheckedResult | None]
) -> Iterator[RebuiltContest]:
    for line, checked in zip(lines, proved, strict=True):
        with naming_the_contest(line):
            yield RebuiltContest(line, checked, contest.rebuild_from_its_ballots(line, checked))


def _describe_outcome(one: RebuiltContest) -> dict[str, object]:
    """Return a counted contest's entry in the verdict."""
    assert one.checked
    own = one.checked.verdict
    return {
        "contest": one.line.contest,
        **{key: getattr(own, key) for key in ("rule", "winners", "elected", "undecided", "drawn")},
        "options": {**own.options, **one.line.options},
        "effects": list(one.effects),
    }


def _merge_doubts(contests: Sequence[RebuiltContest]) -> Iterator[str]:
    """Give the folder's doubts, and any that only this release finds. Each is said once."""
    about: dict[str, list[str]] = {}
    for one in contests:
        for doubt in dict.fromkeys([*one.line.doubts, *one.rebuilt.line.doubts]):
            about.setdefault(doubt, []).append(one.line.contest)
    for doubt, titles in about.items():
        is_of_all = len(titles) == len(contests) > 1
        yield f"{'Every contest' if is_of_all else names.full_listing(titles)}: {doubt}"


def _check_the_counts(
    folder: StoredFolder, contests: Sequence[RebuiltContest], election: ElectionFile
) -> list[str]:
    """Hold each count against an election file, and return what could not be told."""
    unknown = []
    for line, checked, rebuilt, *_ in contests:
        # Given the originals, an announced order file is read. One in the folder must not be.
        original = None if folder.holds(election.path) else rebuilt.original
        with naming_the_contest(line):
            options = announced.options_for(election, line)
            if checked:
                unknown += announced.check_contest(checked, options, line.options, original)
        title = options.reading.contest
        if (
            title
            and names.comparison_key(title) != names.comparison_key(line.contest)
            and not rebuilt.original
        ):
            unknown.append(
                f"That the announced {names.quoted(title)} is {names.quoted(line.contest)}."
            )
    return unknown


def _check_the_election_files(
    folder: StoredFolder,
    contests: Sequence[RebuiltContest],
    election: ElectionFile | None,
    verdict: Verdict,
) -> None:
    """Hold the counts against the folder's own election file, and against the observer's."""
    own, unknown = folder.election, []
    if own:
        unknown = _check_the_counts(folder, contests, own)
        verdict.checks.append(f"Each contest was counted as its {layout.ELECTION} says.")
    if election:
        unknown = _check_the_counts(folder, contests, election)
    verdict.not_checked += unknown
    if election is None or folder.holds(election.path):
        what = f"its {layout.ELECTION} is the file that was" if own else "the options below were"
        verdict.not_checked.append(f"That {what} announced. Give your own copy with --election.")
    elif own and announced.is_the_same_text(own, election):
        verdict.checks.append(f"Its {layout.ELECTION} is the same as {election.path}.")
    else:
        verdict.checks.append(f"It was counted as {election.path} says.")
        verdict.not_checked.append(
            f"Whatever else its {layout.ELECTION} says, such as the title. It is not the same text "
            f"as {election.path}."
            if own
            else f"That it was published with {election.path}. It has no {layout.ELECTION}."
        )


def _check_the_seed(
    contests: Sequence[RebuiltContest],
    seed: str | None,
    election: ElectionFile | None,
    verdict: Verdict,
) -> None:
    """Require `--seed` in every contest that uses a seed, and that some contest does."""
    seeded = [(line, c) for line, c, *_ in contests if c and announced.uses_a_seed(c)]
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
    summary, own = folder.summary, folder.election
    heading = FolderHeading(
        title=(own and own.says.get("title")) or "",
        statement=names.tidy(summary.statement),
        program_url=summary.program_url,
        inputs=summary.inputs,
        contests_left_out=left_out,
        election=own.content if own else None,
    )
    rebuilt = [one.rebuilt for one in contests]
    if not folder.is_this_edition:
        _compare_the_summary(folder, build_summary(heading, rebuilt))
        verdict.checks.append("Built again, the summary is the same. Each file has its hash there.")
        _check_the_checkers_of_another_edition(summary, verdict)
        verdict.not_checked.append(ANOTHER_EDITION)
        return
    with progress.watch("Building the pages again"):
        made, built = build_folder(heading, rebuilt)
    _compare_the_summary(folder, built)
    del made[layout.SUMMARY]
    for name in sorted(made.keys() | summary.files.keys()):
        require(name in made, f"{layout.SUMMARY}: it lists {name}, which publish does not write.")
        is_same = summary.files.get(name) == sha256(made[name]).hexdigest()
        require(is_same, f"{name} is not what publish writes for these ballots and results.")
    verdict.checks.append(
        "Built again, the folder is the same: every field of the summary, and every byte of the "
        "results, the pages, check.py and check.html."
    )


def _compare_the_summary(folder: StoredFolder, built: FolderSummary) -> None:
    """Compare all but the hashes of the files."""
    for index, line in enumerate(folder.summary.contests):
        with naming_the_contest(line):
            contest.compare_line(folder, index, built.contests[index])
    apart = ("edition", "contests", "files")
    claimed, right = (
        {name: value for name, value in fields.items() if name not in apart}
        for fields in (folder.claims, msgspec.to_builtins(built))
    )
    contest.compare_fields(folder, claimed, right, FolderSummary)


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
    if summary.statement and not (election and election.says.get("statement")):
        yield f'The statement on its pages: "{summary.statement}"'
    if summary.program_url and summary.program_url != editions.program_url():
        yield f"That the program can be had from {summary.program_url}, as its pages say."
    due = {layout.PAGE, layout.ELECTION, *layout.CHECKERS}
    for counted in filter(None, (line.folder for line in summary.contests)):
        due |= {f"{counted}/{name}" for name in (layout.BALLOTS, layout.RESULT, layout.PAGE)}
    inside = [path for path in rolls if folder.holds(path)]
    yield from (f"That {path}, which lies in the folder, is the real roll." for path in inside)
    given = {os.path.relpath(path, folder.path).replace(os.sep, "/") for path in inside}
    others = [name for name in folder.unlisted() if name not in given]
    others += [name for name in summary.files if name not in due]
    if others:
        yield f"{names.full_listing(others)}: no part of what publish wrote, and not used."
