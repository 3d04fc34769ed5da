"""Counting all the contests of an election, and what must hold of them together."""

from collections.abc import Sequence

from plurality_veto_cli import counting
from plurality_veto_cli.documents.contest_readings import (
    ContestReading,
    collect_problems,
    read_each_contest,
)
from plurality_veto_cli.documents.contests import RunSettings
from plurality_veto_cli.documents.rule_options import ShowRemarks, complete_rule_options
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.summary import HashedFile
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.publish import editions, secrecy
from plurality_veto_cli.publish.building import FolderHeading, list_ranked_contests
from plurality_veto_cli.publish.contest import (
    CountedContest,
    count_for_publishing,
    describe_originals,
)
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.report import reading_notes
from plurality_veto_cli.report.count import count_notes
from plurality_veto_cli.text import names


def count_election(
    sources: Sequence[InputFile],
    contest_options: Sequence[Options],
    settings: RunSettings,
    show_remarks: ShowRemarks,
) -> tuple[FolderHeading, list[CountedContest]]:
    """Read and count every contest, and return all that a published folder is built from."""
    shared = contest_options[0]  # what concerns the whole election is the same in each
    in_the_files = list_ranked_contests(sources, shared.reading)
    without_breakdowns = list(map(secrecy.without_breakdown, contest_options))
    may_be_empty = len(contest_options) > 1 and not settings.names_the_contests
    contests = _count_each(sources, without_breakdowns, show_remarks, may_be_empty=may_be_empty)
    _check_together(contests, contest_options)
    shown_sources = [] if shared.hide_inputs else sources
    heading = FolderHeading(
        title=shared.title,
        statement=names.tidy(shared.statement or ""),
        program_url=editions.program_url(),
        inputs=[HashedFile(source.name, source.sha256) for source in shown_sources],
        contests_left_out=max(len(in_the_files) - len(contests), 0),
        election=settings.election.content if settings.election else None,
    )
    return heading, contests


def _count_each(
    sources: Sequence[InputFile],
    contest_options: Sequence[Options],
    show_remarks: ShowRemarks,
    *,
    may_be_empty: bool,
) -> list[CountedContest]:
    """Count each contest. All are tried before any error is raised, so that it lists them all.

    With `may_be_empty`, a contest in which no ballot ranks anyone is listed, and is no error.
    """
    contests, profiles, problems = [], {}, []
    for reading in read_each_contest(sources, contest_options):
        try:
            secrecy.refuse_file_order_by_default(reading.options)
            counting.check_options(reading.options)
            if may_be_empty and _is_empty(reading):
                contest = describe_originals(reading.name, reading.options.reading, reading.profile)
            else:
                contest = _count_one(reading, show_remarks)
            contests.append(contest)
        except InputError as error:
            problems.append((reading.name, str(error)))
        if reading.profile:
            profiles[reading.name] = reading.profile
    show_remarks(reading_notes.merge_notes(profiles), reading_notes.merge_doubts(profiles))
    if problems and len(contest_options) == 1:
        _, problem = problems[0]
        raise InputError(problem)
    collect_problems(problems).raise_any()
    return contests


def _is_empty(reading: ContestReading) -> bool:
    """Whether the files are sound, but no ballot ranks anyone in this contest."""
    return not reading.profile.weight if reading.profile else not reading.problem


def _count_one(reading: ContestReading, show_remarks: ShowRemarks) -> CountedContest:
    """Count a contest for publishing, or raise the error that its reading ended in."""
    name, options, original = reading
    if isinstance(original, InputError):
        raise original
    original.require_ballots()
    rule_options = complete_rule_options(original, options, show_remarks)
    uncounted = describe_originals(name, options.reading, original)
    contest = count_for_publishing(uncounted, original, options.rule_name, rule_options)
    assert contest.result
    count_notes.refuse_to_seat_none_of_the_above(contest.result, options)
    return contest


def _check_together(contests: Sequence[CountedContest], contest_options: Sequence[Options]) -> None:
    """Refuse an election with no count, a repeated contest, or an unused --none-of-the-above."""
    results = [contest.result for contest in contests if contest.result]
    if not results:
        raise InputError("No ballot ranks anyone in any contest, so there is nothing to publish.")
    titles = [contest.line.contest for contest in contests]
    keys = list(map(names.comparison_key, titles))
    for title, key in zip(titles, keys, strict=True):
        if keys.count(key) > 1:
            raise InputError(f"The election file has two entries for {names.quoted(title)}.")
    if any("none_of_the_above" in result.options for result in results):
        return
    for options in contest_options:
        if choice := options.counting.none_of_the_above:
            raise InputError(f"--none-of-the-above: no contest has {names.quoted(choice)}.")
