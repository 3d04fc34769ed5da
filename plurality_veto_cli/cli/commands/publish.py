"""The `publish` command, which counts every contest into a public folder."""

from collections.abc import Sequence

import click
import msgspec

from plurality_veto_cli import progress
from plurality_veto_cli.cli import count_output, flag_values, flags, help_sections, read_and_count
from plurality_veto_cli.cli.files.folders import atomic_folder
from plurality_veto_cli.cli.output import open_destination, print_note, print_remarks, print_warning
from plurality_veto_cli.documents.contests import RunSettings
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options.election import OPTIONS, Options
from plurality_veto_cli.publish import remarks, secrecy, seeds
from plurality_veto_cli.publish.building import build_folder
from plurality_veto_cli.publish.contest import CountedContest
from plurality_veto_cli.publish.election import count_election
from plurality_veto_cli.reading.sources.files import open_all
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.count import count_notes
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.publish import folder_report


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.option(
    "--output", "-o", metavar="DIR", type=click.Path(), required=True, help="A new folder."
)
@flags.election
@flags.output_format(about="Of the summary.")
@flags.for_options(*OPTIONS)
@flag_values.pass_settings
def publish(files: flags.Files, settings: RunSettings, output: str, output_format: str) -> None:
    """Count every contest, into a folder that can be made public.

    It counts the election file's contests, or else all that are ranked. The folder names no voter,
    and anyone can check it in a browser.

    \b
    Example:
      plurality-veto publish responses.csv --election rules.yaml \\
        --hide-inputs -o results
    """
    if output == "-":
        raise InputError("publish writes a folder. Name a new one with -o.")
    with open_destination(None, *files, *settings.files) as out:
        with atomic_folder(output) as folder, open_all(files) as sources:
            contest_options = settings.options_for_each_contest(sources)
            if made_seed := seeds.make_seed_if_lacking(contest_options):
                read_and_count.print_made_seed(made_seed)
            contest_options = seeds.assign_seeds(contest_options, made_seed)
            heading, contests = count_election(sources, contest_options, settings, print_remarks)
            with progress.watch("Writing the pages"):
                contents, summary = build_folder(heading, contests)
            folder.update(contents)
            file_warnings = list(remarks.election_file_warnings(settings, sources, contests))
        _print_notes_on_each_count(contests, contest_options, files)
        for text in remarks.notes(contests):
            print_note(text)
        for text in secrecy.warnings(contests, contest_options):
            print_warning(text)
        for text in secrecy.notes(contest_options):
            print_note(text)
        for text in file_warnings:
            print_warning(text)
        out.show(
            Answer.of(
                msgspec.to_builtins(summary), lambda: folder_report.build_report(summary, output)
            ),
            output_format,
        )


def _print_notes_on_each_count(
    contests: Sequence[CountedContest], contest_options: Sequence[Options], files: Sequence[str]
) -> None:
    """Print each contest's notes and cautions as `tabulate` would, under its name if need be."""
    for contest, options in zip(contests, contest_options, strict=True):
        if contest.result and contest.original:
            prefix = f"{contest.line.contest}: " if len(contests) > 1 else ""
            for text in count_notes.list_seating_notes(contest.result, options):
                print_note(prefix + text)
            count_output.print_cautions(view_of(contest.as_tabulated()), files, prefix)
