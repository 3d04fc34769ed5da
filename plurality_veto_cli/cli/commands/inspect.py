from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress

import click

from plurality_veto_cli import draft_election_file
from plurality_veto_cli.cli import flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import Destination, open_destination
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
from plurality_veto_cli.report.answer import Answer, json_lines
from plurality_veto_cli.report.blocks import Block
from plurality_veto_cli.report.inspect import inspection, picture
from plurality_veto_cli.report.render.formats import (
    ELECTION_FILE_FORMAT,
    OUTPUT_FORMATS,
)
from plurality_veto_cli.text import names

Drawn = Callable[[bool], list[Block]]
"""From whether the files are refused to their pictures."""
_MOST_DRAWN = 3
"""Files. The parts of one export are all alike."""


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.format_and_output(ELECTION_FILE_FORMAT)
@flags.switch("--show-voters", "Show a table's unread cells, and who was and was not counted.")
@flags.reading
@flags.pass_instructions
def inspect(
    files: flags.Files,
    instructions: Instructions,
    output_format: str,
    output: str | None,
    show_voters: bool,
) -> None:
    """Show how a file is read, and where every ballot went.

    A table is drawn, even if it is refused. With no --contest, it reports on each.
    --format election prints an election file that spells out all that was detected.

    \b
    Example:
      plurality-veto inspect votes.csv --overvote skip
    """
    with open_destination(output, *files, *instructions.files) as out, open_all(files) as sources:
        try:
            each = instructions.for_each(sources)
        except InputError:
            if OUTPUT_FORMATS[output_format].shows_blocks:
                with suppress(InputError):
                    _refused(
                        _drawn(sources, [instructions.for_one()], show_voters, is_refused=True),
                        out,
                        output_format,
                    )
            raise
        # Drawn before the reading, which then finds the table's sample and contests ready.
        as_read = (
            _drawn(sources, each, show_voters, is_refused=False)
            if OUTPUT_FORMATS[output_format].shows_blocks
            else []
        )

        def drawn(is_refused: bool) -> list[Block]:
            return _drawn(sources, each, show_voters, True) if is_refused and as_read else as_read

        if len(each) == 1:
            _one(sources, each[0], drawn, out, output_format, show_voters)
        else:
            _several(sources, each, instructions, drawn, out, output_format, show_voters)


def _drawn(
    sources: Sequence[InputFile], each: Sequence[Options], show_voters: bool, is_refused: bool
) -> list[Block]:
    """Return the pictures of the files that are tables."""
    readings = [options.reading for options in each]
    pictures = (
        draw_table(source, readings, show_voters, is_refused) for source in sources[:_MOST_DRAWN]
    )
    return [block for found in pictures if found for block in picture.blocks(found)]


def _refused(drawn: list[Block], out: Destination, output_format: str) -> None:
    """Show the tables that could not be read, where they are needed most."""
    if drawn:
        out.show(Answer.of({}, lambda: inspection.refused(drawn)), output_format)


def _one(
    sources: Sequence[InputFile],
    options: Options,
    drawn: Drawn,
    out: Destination,
    output_format: str,
    show_voters: bool,
) -> None:
    try:
        profile = read_and_count.noted(read_or_advise(sources, options.reading))
    except StoppedByDoubt as error:
        profile = error.profile
        if output_format != ELECTION_FILE_FORMAT:
            out.show(
                Answer.of(
                    inspection.plans_as_json(profile),
                    lambda: inspection.stopped(profile, drawn(True)),
                ),
                output_format,
            )
        raise
    except InputError:
        _refused(drawn(True), out, output_format)
        raise
    answer = Answer(
        blocks=lambda: inspection.blocks(profile, show_voters, drawn(False)),
        json=lambda: json_lines(inspection.as_json(profile, show_voters)),
        election_file=lambda: draft_election_file.of_one(sources, options, profile),
    )
    out.show(answer, output_format)


def _several(
    sources: Sequence[InputFile],
    each: Sequence[Options],
    instructions: Instructions,
    drawn: Drawn,
    out: Destination,
    output_format: str,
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
    errors = CollectedErrors(f"{names.listing(whose)}: {why}" for why, whose in failures.items())

    def election_file() -> Iterable[str]:
        errors.raise_any()  # a report shows the contests that can be read, but a draft needs all
        profiles = [None if isinstance(profile, InputError) else profile for profile in found]
        return draft_election_file.of_several(sources, each, profiles, instructions)

    answer = Answer(
        blocks=lambda: inspection.of_all(contests, show_voters, drawn(bool(failures))),
        json=lambda: json_lines(inspection.all_as_json(contests, show_voters)),
        election_file=election_file,
    )
    out.show(answer, output_format)
    errors.raise_any()
