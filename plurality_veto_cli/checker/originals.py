"""Whether a published folder's ballots are those of the original files."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import repeat

from plurality_veto_cli import names, reading
from plurality_veto_cli.checker import Verdict
from plurality_veto_cli.checker.claims import Wrong, expect, require
from plurality_veto_cli.checker.replaced_names import with_replaced_names
from plurality_veto_cli.checker.roll import recorded_roll
from plurality_veto_cli.checker.steps import Checked, ObserverInputs, check_inputs
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.summary import FolderSummary, PublishedContest
from plurality_veto_cli.options import READING, Options, ReadOptions, typed_as_declared
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import effects
from plurality_veto_cli.reading.sources.files import File, Given, open_all


def reading_of(contest: PublishedContest) -> ReadOptions:
    """The summary's options, which may be forged, without the roll."""
    given = {name: value for name, value in contest.options.items() if name != "roll"}
    require(given.keys() <= READING.keys(), "options: the summary has one that is unknown.")
    try:
        return ReadOptions(**typed_as_declared(ReadOptions, given))
    except InputError as error:
        raise Wrong(f"options: {error}") from None


def check(
    summary: FolderSummary,
    counted: Mapping[str, tuple[Checked | None, list[Options]]],
    files: Sequence[File],
    observer: ObserverInputs,
    elections: Sequence[ElectionFile],
    verdict: Verdict,
) -> None:
    """`counted` has each contest's checked result, and what was announced for it."""
    with open_all(files) as sources:
        inputs = [{"name": file.name, "sha256": file.sha256} for file in summary.inputs]
        verdict.checks += check_inputs(inputs, sources)
        each = [
            _with_its_roll(c, _roll_file(c, observer, counted[c.contest][1], files))
            for c in summary.contests
        ]
        found = reading.read_contests(sources, each)
        lines = {line["contest"]: line for line in verdict.contests}
        for contest, options, original in zip(summary.contests, each, found, strict=True):
            checked, announced = counted[contest.contest]
            try:
                as_counted = original
                if isinstance(original, Profile) and checked:
                    listed = checked.certificate["first_choices"]
                    as_counted = with_replaced_names(
                        original, listed, sources, options, False, verdict
                    )
                _compare(contest, checked, as_counted)
                if isinstance(original, Profile) and checked:
                    _as_announced(sources, original, options, announced)
                    lines[contest.contest]["effects"] = effects.of(original, sources, options)
            except Wrong as wrong:
                raise Wrong(f"{contest.contest}: {wrong}") from None
        if not any(file.entries or file.says.get("contest") for file in elections):
            _none_left_out(summary, sources, each[0], verdict)
    verdict.checks.append("The published ballots are those of the original files.")


def _with_its_roll(contest: PublishedContest, file: File | None) -> ReadOptions:
    options = reading_of(contest)
    return replace(options, roll=recorded_roll(file, contest.options.get("roll"), options))


def _roll_file(
    contest: PublishedContest,
    observer: ObserverInputs,
    announced: list[Options],
    files: Sequence[File],
) -> File | None:
    """`--roll`; or else a file of the announced name, where it is said to be or by the ballots."""
    if "roll" not in contest.options:
        return None
    places = [os.fspath(observer.roll)] if observer.roll else []
    for path in (options.roll for options in announced if options.roll):
        by_the_ballots = os.path.join(os.path.dirname(files[0]), os.path.basename(path))
        places += filter(os.path.isfile, [path, by_the_ballots])
    if not places:
        raise InputError(f"{contest.contest} was counted with a roll. Give it with --roll FILE.")
    return places[0]


def _compare(
    contest: PublishedContest, checked: Checked | None, original: Profile | InputError
) -> None:
    if isinstance(original, reading.NoBallots) and checked is None:
        return
    if isinstance(original, InputError):
        raise Wrong(f"the originals cannot be read as the summary says. {original}")
    ballots, turnout = contest.ballots, original.reading.turnout
    expect("ballots.set_aside", ballots.set_aside, original.reading.set_aside)
    expect("turnout", contest.turnout, turnout and turnout.voted)
    expect("turnout_weight", contest.turnout_weight, turnout and turnout.weights_as_json)
    title = original.reading.title
    is_named = not title or names.key(contest.contest) == names.key(title)
    require(is_named, f"its ballots are those of {names.quoted(title)}.")
    if checked is None or checked.profile is None:
        require(not original.weight, "it is listed with no ballots, and the originals have some.")
        return
    published = checked.profile
    expect("candidates", list(published.candidates), list(original.candidates))
    mine, theirs = _rows(published), _rows(original)
    if checked.verdict.rule == "simultaneous":  # no order plays a part
        require(Counter(mine) == Counter(theirs), "the ballots are not those of the originals.")
    else:
        require(mine == theirs, "the ballots are not those of the originals, in their order.")


def _rows(profile: Profile) -> list[tuple[object, object]]:
    rankings = map(profile.rankings.__getitem__, profile.rows)
    return list(zip(rankings, profile.weights or repeat(1), strict=False))


def _as_announced(
    sources: Sequence[Given], original: Profile, options: ReadOptions, announced: list[Options]
) -> None:
    """The options that stand in for detection may differ, so long as the ballots do not."""
    for said in announced:
        contest = said.reading.contest or options.contest
        wanted = replace(said.reading, roll=options.roll, by=None, contest=contest)
        if wanted.recorded() != options.recorded():
            try:
                is_same = reading.same_ballots(reading.read_sources(sources, wanted), original)
            except InputError:
                is_same = False
            require(is_same, "read as the election file says, the originals give other ballots.")


def _none_left_out(
    summary: FolderSummary, sources: Sequence[Given], options: ReadOptions, verdict: Verdict
) -> None:
    """Require every contest, unless --contest chose one. A stored folder may lack the unopposed."""
    listed = {names.key(contest.contest) for contest in summary.contests}
    titles = reading.ranked_contests(sources, options)
    if missing := [title for title in titles if names.key(title) not in listed]:
        named = names.listing(map(names.quoted, missing))
        problem = f"The originals also have {named}, which this folder has not."
        found = reading.read_contests(sources, [replace(options, contest=t) for t in missing])
        are_unopposed = all(isinstance(p, Profile) and len(p.candidates) == 1 for p in found)
        require(len(listed) == 1 or are_unopposed, problem)
        verdict.doubts.append(problem)
