"""The check of a published folder: each contest, the summary, and the election file."""

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import msgspec

from plurality_veto_cli import names
from plurality_veto_cli.checker import Verdict, originals
from plurality_veto_cli.checker.announced import Announced
from plurality_veto_cli.checker.claims import Wrong, expect, require, shown
from plurality_veto_cli.checker.steps import Checked, ObserverInputs, check
from plurality_veto_cli.documents.election_file import ElectionFile, load_election
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model import summary as layout
from plurality_veto_cli.model.summary import FolderSummary, PublishedContest
from plurality_veto_cli.options import READING, Options
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import File, open_file

_MAY_BE_IN_A_RESULT = ("peers", "accept_reading")
"""Any other reading option would change the published ballots once more."""


def check_folder(folder: str, files: Sequence[File], observer: ObserverInputs) -> Verdict:
    verdict, path = Verdict(), os.path.join(folder, layout.SUMMARY)
    if not os.path.isfile(path):
        raise InputError(f"{folder}: this is no published folder, as it has no {layout.SUMMARY}.")
    elections = [load_election(observer.election)] if observer.election else []
    try:
        summary = _load(path)
        if os.path.exists(own := os.path.join(folder, layout.ELECTION)):
            elections.append(_own_election(own))
        _check_listing(folder, summary, elections)
        counted = {
            contest.contest: _check_contest(folder, contest, elections, observer.seed, verdict)
            for contest in summary.contests
        }
        verdict.checks += [
            "In each contest, the first choices, vetoes and outcome follow from its ballots.",
            "The summary agrees with each result, and lists every contest in the folder.",
        ]
        if elections:
            verdict.checks.append("The contests and their options are those of the election file.")
        if files:
            originals.check(summary, counted, files, observer, elections, verdict)
        else:
            verdict.notes.append(
                "without the original files, the published ballots are taken on trust."
            )
        _check_files(folder, summary, verdict)
    except Wrong as wrong:
        verdict.problem = str(wrong)
    else:
        verdict.verified = True
    verdict.doubts = list(dict.fromkeys(verdict.doubts))
    return verdict


def _load(path: str) -> FolderSummary:
    with open_file(path) as source:
        data = strict_json.load(as_text(source))
    if isinstance(data, dict) and data.get("format", layout.FORMAT) != layout.FORMAT:
        raise InputError(
            f"{path}: this is in format {shown(data['format'])}. A newer release is needed."
        )
    try:
        return msgspec.convert(data, FolderSummary)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise Wrong(f"{layout.SUMMARY}: this is not shaped like a summary ({error}).") from None


def _own_election(path: str) -> ElectionFile:
    try:
        return load_election(path)
    except InputError as error:
        raise Wrong(str(error)) from None


def _check_listing(folder: str, summary: FolderSummary, elections: list[ElectionFile]) -> None:
    listed = [contest.folder for contest in summary.contests if contest.folder is not None]
    titles = {names.key(contest.contest) for contest in summary.contests}
    require(listed, f"{layout.SUMMARY}: it lists no counted contest.")
    is_once = len(set(listed)) == len(listed) and len(titles) == len(summary.contests)
    require(is_once, f"{layout.SUMMARY}: a contest is listed twice.")
    for name in listed:
        require(re.fullmatch(r"[\w-]+", name), f"{layout.SUMMARY}: {shown(name)} is no folder.")
    for name in sorted(os.listdir(folder)):
        has_a_result = os.path.exists(os.path.join(folder, name, layout.RESULT))
        require(name in listed or not has_a_result, f"{layout.SUMMARY}: {name} is not listed.")
    for election in elections:
        published = {_entry(election, c) for c in summary.contests if c.folder is not None}
        for title in election.contests:
            require(title in published, f"{names.quoted(title)} was announced, and is not here.")
        if only := election.says.get("contest"):
            require(len(summary.contests) == 1, f"only {names.quoted(only)} was announced.")


def _entry(election: ElectionFile, contest: PublishedContest) -> str | None:
    """The election file's name for a contest."""
    if not election.entries:
        return None
    try:
        title: str = election.entry_for(contest.contest)["contest"]
    except InputError:
        raise Wrong(f"{names.quoted(contest.contest)} is not in the election file.") from None
    return title


def announced_for(election: ElectionFile, contest: PublishedContest, seed: str | None) -> Options:
    typed = {"seed": seed, "contest": _entry(election, contest)}
    return Options.of(election.with_flags({k: v for k, v in typed.items() if v is not None}))


def _check_contest(
    folder: str,
    contest: PublishedContest,
    elections: list[ElectionFile],
    seed: str | None,
    whole: Verdict,
) -> tuple[Checked | None, list[Options]]:
    """Returns its checked result, and what each election file says of it."""
    announced = [announced_for(election, contest, seed) for election in elections]
    try:
        reading = originals.reading_of(contest)
        if contest.folder is None:
            nothing = contest.winners + contest.elected + contest.undecided + contest.drawn
            require(not nothing, f"{layout.SUMMARY}: it has winners, and no folder.")
            return None, announced
        checked = _check_result(os.path.join(folder, contest.folder))
        verdict, profile, election = checked.verdict, checked.profile, checked.election
        assert profile and election
        _check_against_the_summary(contest, checked)
        require(reading.peers == profile.peers, "options.peers: the summary says otherwise.")
        if reading.sort_ballots:
            held = [profile.rankings[row] for row in profile.rows]
            is_sorted = held == sorted(held, key=lambda ranking: (not ranking, ranking))
            require(is_sorted, f"{layout.BALLOTS}: the ballots are not sorted, as they should be.")
        verdict.doubts = list(contest.doubts)
        said: list[Options | None] = [*announced] or [None]
        for options in said:
            wanted = seed if "seed" in verdict.options else None
            if options and "seed" not in verdict.options:  # one seed serves those that need one
                options = replace(options, counting=replace(options.counting, seed=None))
            Announced(options, wanted, "--seed").check_published(
                verdict, contest.options, profile, election.ballots
            )
    except Wrong as wrong:
        raise Wrong(f"{contest.contest}: {wrong}") from None
    verdict.options = {**verdict.options, **contest.options}
    whole.doubts += [f"{contest.contest}: {doubt}" for doubt in verdict.doubts]
    keys = ("rule", "winners", "elected", "undecided", "drawn", "options", "effects")
    whole.contests.append({"contest": contest.contest, **{k: getattr(verdict, k) for k in keys}})
    return checked, announced


def _check_result(folder: str) -> Checked:
    result, ballots = (os.path.join(folder, name) for name in (layout.RESULT, layout.BALLOTS))
    for path in (result, ballots):
        require(os.path.isfile(path), f"{path} is missing.")
    try:
        checked = check(result, [ballots])
    except InputError as error:
        raise Wrong(str(error)) from None
    require(checked.verdict and checked.profile, f"{checked.verdict.problem}")
    for name in checked.verdict.options.keys() & READING.keys():
        require(name in _MAY_BE_IN_A_RESULT, f"options.{name}: no published result has this.")
    return checked


def _check_against_the_summary(contest: PublishedContest, checked: Checked) -> None:
    def same(field: str, claimed: Any, right: Any) -> None:
        expect(f"{layout.SUMMARY}, {field}", claimed, right)

    verdict, ballots = checked.verdict, checked.certificate["ballots"]
    same("winners", contest.winners, verdict.winners)
    same("elected", contest.elected, verdict.elected)
    same("undecided", contest.undecided, verdict.undecided)
    same("drawn", contest.drawn, verdict.drawn)
    same("ballots.read", contest.ballots.read, ballots["read"])
    same("ballots.counted", contest.ballots.counted, ballots["counted"])
    set_aside = ballots["read"] - ballots["counted"]
    same("ballots.set_aside", sum(contest.ballots.set_aside.values()), set_aside)


def _check_files(folder: str, summary: FolderSummary, verdict: Verdict) -> None:
    """The pages are not made again, since a later release may word them otherwise."""
    due = [layout.PAGE, *layout.CHECKERS]
    for name in (contest.folder for contest in summary.contests if contest.folder):
        due += [f"{name}/{file}" for file in (layout.BALLOTS, layout.RESULT, layout.PAGE)]
    if os.path.exists(os.path.join(folder, layout.ELECTION)):
        due.append(layout.ELECTION)
    for name in sorted({*due, *summary.files}):
        path = os.path.join(folder, name)
        require(name in due and os.path.isfile(path), f"{name} is missing, or its contest is.")
        with open_file(path) as source:
            is_same = source.sha256 == summary.files.get(name)
        require(is_same, f"{name} has been changed since the summary was written.")
    with open(os.path.join(folder, layout.PAGE), encoding="utf-8", errors="replace") as page:
        linked = set(re.findall(r'<a href="([\w-]+)/index.html"', page.read()))
    listed = {contest.folder for contest in summary.contests if contest.folder}
    require(linked == listed, f"{layout.PAGE} does not show the contests of the summary.")
    verdict.checks.append(
        "Every file has the hash in the summary. The pages' words are not checked: compare them "
        "with the outcomes above."
    )
