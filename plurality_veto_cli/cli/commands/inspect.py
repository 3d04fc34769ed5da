"""The `inspect` command, which shows how ballot files are read."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import click

from plurality_veto_cli import draft_election_file
from plurality_veto_cli.cli import flag_values, flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import Destination, open_destination
from plurality_veto_cli.documents.contest_readings import (
    collect_problems,
    draw_tables,
    read_each_contest,
)
from plurality_veto_cli.documents.contests import RunSettings
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.reading.pipeline import StoppedByDoubt, read_or_advise
from plurality_veto_cli.reading.sources.files import InputFile, open_all
from plurality_veto_cli.report.answer import Answer, json_lines
from plurality_veto_cli.report.blocks import Block
from plurality_veto_cli.report.inspect import inspection, picture
from plurality_veto_cli.report.render.formats import ELECTION_FILE_FORMAT, OUTPUT_FORMATS


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.format_and_output(ELECTION_FILE_FORMAT)
@flags.switch("--show-voters", "Show a table's unread cells, and who was and was not counted.")
@flags.reading
@flag_values.pass_settings
def inspect(
    files: flags.Files,
    settings: RunSettings,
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
    with open_destination(output, *files, *settings.files) as out, open_all(files) as sources:
        _Inspector(sources, settings, out, output_format, show_voters).show()


@dataclass(frozen=True)
class _Inspector:
    """One run of `inspect`. It shows whatever it can of the files before it raises any error."""

    sources: Sequence[InputFile]
    settings: RunSettings
    out: Destination
    output_format: str
    show_voters: bool

    def show(self) -> None:
        """Find the contests, and show how each is read."""
        try:
            contest_options = self.settings.options_for_each_contest(self.sources)
        except InputError:
            if OUTPUT_FORMATS[self.output_format].shows_blocks:
                with suppress(InputError):
                    self._show_refused(
                        self._draw([self.settings.options_for_one_contest()], is_refused=True)
                    )
            raise
        # Drawn before the reading, which then finds the table's sample and contests ready.
        pictures = []
        if OUTPUT_FORMATS[self.output_format].shows_blocks:
            pictures = self._draw(contest_options, is_refused=False)
        if len(contest_options) == 1:
            self._show_one(contest_options[0], pictures)
        else:
            self._show_several(contest_options, pictures)

    def _show_one(self, options: Options, pictures: list[Block]) -> None:
        """Read and show the only contest; or show how far the reading got, and raise its error."""
        try:
            profile = read_or_advise(self.sources, options.reading)
        except StoppedByDoubt as error:
            self._show_stopped(error.profile, options, pictures)
            raise
        except InputError:
            self._show_refused(self._redraw_as_refused(pictures, [options]))
            raise
        read_and_count.print_reading_remarks({"": profile})
        answer = Answer(
            blocks=lambda: inspection.build_report(
                profile, show_voters=self.show_voters, pictures=pictures
            ),
            json=lambda: json_lines(
                inspection.contest_as_json(profile, show_voters=self.show_voters)
            ),
            election_file=lambda: draft_election_file.draft_for_one_contest(
                self.sources, options, profile
            ),
        )
        self.out.show(answer, self.output_format)

    def _show_several(self, contest_options: Sequence[Options], pictures: list[Block]) -> None:
        """Read and show every contest, and then raise the errors of any that failed."""
        readings = list(read_each_contest(self.sources, contest_options))
        read_and_count.print_reading_remarks(
            {reading.name: reading.profile for reading in readings if reading.profile}
        )
        contests = [
            inspection.InspectedContest(reading.name, reading.profile, reading.problem)
            for reading in readings
        ]
        errors = collect_problems(
            (reading.name, reading.problem) for reading in readings if reading.problem
        )

        def blocks() -> Iterable[Block]:
            shown = self._redraw_as_refused(pictures, contest_options) if errors else pictures
            return inspection.build_report_of_contests(
                contests, show_voters=self.show_voters, pictures=shown
            )

        def election_file() -> Iterable[str]:
            errors.raise_any()  # a report shows the contests that can be read; a draft needs all
            profiles = [reading.profile for reading in readings]
            return draft_election_file.draft_for_several_contests(
                self.sources, contest_options, profiles, self.settings
            )

        answer = Answer(
            blocks=blocks,
            json=lambda: json_lines(
                inspection.contests_as_json(contests, show_voters=self.show_voters)
            ),
            election_file=election_file,
        )
        self.out.show(answer, self.output_format)
        errors.raise_any()

    def _show_stopped(self, profile: Profile, options: Options, pictures: list[Block]) -> None:
        """Show how a contest was read before a doubt stopped it. It gets no election file."""
        if self.output_format != ELECTION_FILE_FORMAT:
            answer = Answer.of(
                inspection.plans_as_json(profile),
                lambda: inspection.build_stopped_report(
                    profile, self._redraw_as_refused(pictures, [options])
                ),
            )
            self.out.show(answer, self.output_format)

    def _show_refused(self, pictures: list[Block]) -> None:
        """Show the pictures of tables that could not be read, if there are any."""
        if pictures:
            self.out.show(
                Answer.of({}, lambda: inspection.build_refusal_report(pictures)), self.output_format
            )

    def _redraw_as_refused(
        self, pictures: list[Block], contest_options: Sequence[Options]
    ) -> list[Block]:
        """Draw any pictures again for a reading that failed, and so may take voters for marks."""
        return self._draw(contest_options, is_refused=True) if pictures else []

    def _draw(self, contest_options: Sequence[Options], *, is_refused: bool) -> list[Block]:
        """Return the blocks that picture the files which are tables."""
        tables = draw_tables(
            self.sources, contest_options, show_voters=self.show_voters, is_refused=is_refused
        )
        return [block for table in tables for block in picture.draw_picture(table)]
