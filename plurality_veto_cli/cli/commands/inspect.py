from collections.abc import Callable, Sequence
from contextlib import suppress

import click

from plurality_veto_cli import draft_election_file
from plurality_veto_cli.cli import flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import Destination, destination
from plurality_veto_cli.documents.contests import Instructions, name_of
from plurality_veto_cli.errors import CollectedErrors, InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.reading.explain.table_pictures import draw_table
from plurality_veto_cli.reading.pipeline import (
    NoBallots,
    StoppedByDoubt,
    read_contests,
    read_or_advise,
)
from plurality_veto_cli.reading.sources.files import InputFile, open_all
from plurality_veto_cli.report.blocks import Block
from plurality_veto_cli.report.inspect import inspection, picture
from plurality_veto_cli.text import names

Drawn = Callable[[bool], list[Block]]
"""From whether the files are refused to their pictures."""
_MOST_DRAWN = 3
"""Files. The parts of one export are all alike."""


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.report("election")
@flags.switch("--show-voters", "Show a table's unread cells, and who was and was not counted.")
@flags.reading
@flags.parsed_for_each_contest
def inspect(
    files: flags.Files, instructions: Instructions, form: str, output: str | None, show_voters: bool
) -> None:
    """Show how a file is read, and where every ballot went.

    A table is drawn, even if it is refused. With no --contest, it reports on each.
    --format election prints an election file that spells out all that was detected.

    \b
    Example:
      plurality-veto inspect votes.csv --overvote skip
    """
    with destination(output, *files, *instructions.files) as out, open_all(files) as sources:
        try:
            each = instructions.for_each(sources)
        except InputError:
            if form == "text":
                with suppress(InputError):
                    _refused(
                        _drawn(sources, [instructions.for_one()], show_voters, is_refused=True), out
                    )
            raise
        # Drawn before the reading, which then finds the table's sample and contests ready.
        as_read = _drawn(sources, each, show_voters, is_refused=False) if form == "text" else []

        def drawn(is_refused: bool) -> list[Block]:
            return _drawn(sources, each, show_voters, True) if is_refused and as_read else as_read

        if len(each) == 1:
            _one(sources, each[0], drawn, out, form, show_voters)
        else:
            _several(sources, each, instructions, drawn, out, form, show_voters)


def _drawn(
    sources: Sequence[InputFile], each: Sequence[Options], show_voters: bool, is_refused: bool
) -> list[Block]:
    """Return the pictures of the files that are tables."""
    readings = [options.reading for options in each]
    pictures = (
        draw_table(source, readings, show_voters, is_refused) for source in sources[:_MOST_DRAWN]
    )
    return [block for found in pictures if found for block in picture.blocks(found)]


def _refused(drawn: list[Block], out: Destination) -> None:
    """Show the tables that could not be read, where they are needed most."""
    if drawn:
        out.answer("text", {}, lambda: inspection.refused(drawn))


def _one(
    sources: Sequence[InputFile],
    options: Options,
    drawn: Drawn,
    out: Destination,
    form: str,
    show_voters: bool,
) -> None:
    try:
        profile = read_and_count.noted(read_or_advise(sources, options.reading))
    except StoppedByDoubt as error:
        profile = error.profile
        if form != "election":
            out.answer(
                form,
                inspection.plans_as_json(profile),
                lambda: inspection.stopped(profile, drawn(True)),
            )
        raise
    except InputError:
        _refused(drawn(True), out)
        raise
    if form == "election":
        out.write(draft_election_file.of_one(sources, options, profile))
    else:
        answer = inspection.as_json(profile, show_voters)
        out.answer(form, answer, lambda: inspection.blocks(profile, show_voters, drawn(False)))


def _several(
    sources: Sequence[InputFile],
    each: Sequence[Options],
    instructions: Instructions,
    drawn: Drawn,
    out: Destination,
    form: str,
    show_voters: bool,
) -> None:
    found = list(read_contests(sources, [options.reading for options in each]))
    contests = []
    failures: dict[str, list[str]] = {}
    for options, profile in zip(each, found, strict=True):
        contest = inspection.InspectedContest(name_of(options, profile))
        if isinstance(profile, Profile):
            contest = contest._replace(profile=profile)
        elif not isinstance(profile, NoBallots):
            contest = contest._replace(error=str(profile))
            failures.setdefault(str(profile), []).append(contest.name)
        contests.append(contest)
    read_and_count.noted_for_each(
        {contest.name: contest.profile for contest in contests if contest.profile}
    )
    if form != "election":
        answer = inspection.all_as_json(contests, show_voters)
        out.answer(
            form, answer, lambda: inspection.of_all(contests, show_voters, drawn(bool(failures)))
        )
    CollectedErrors(f"{names.listing(whose)}: {why}" for why, whose in failures.items()).raise_any()
    if form == "election":
        profiles = [None if isinstance(profile, InputError) else profile for profile in found]
        out.write(draft_election_file.of_several(sources, each, profiles, instructions))
