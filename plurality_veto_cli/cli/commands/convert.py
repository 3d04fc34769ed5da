"""The `convert` command, which writes the cleaned ballots in another format."""

import os

import click

from plurality_veto_cli import progress
from plurality_veto_cli.cli import flag_values, flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import open_destination, print_note
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.writing.converted_ballots import WRITERS, BallotsToWrite
from plurality_veto_cli.writing.converted_notes import NOTES_BY_FORMAT


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.choice("--to", WRITERS, "The format to write.", required=True)
@flags.output
@flags.reading
@flag_values.pass_options
def convert(files: flags.Files, options: Options, to: str, output: str | None) -> None:
    """Write the cleaned ballots, keeping their numbers.

    A ballot that is set aside is written as a blank one.

    \b
    Example:
      plurality-veto convert votes.csv --to csv -o cleaned.csv
    """
    with open_destination(output, *files, *options.files) as out:
        profile = read_and_count.read_ballots(files, options)
        profile.require_ballots()
        ballots = BallotsToWrite.of(profile, os.path.basename(output or "").strip("-"))
        for text in NOTES_BY_FORMAT[to](profile, ballots.file_name):
            print_note(text)
        ballots = ballots._replace(seats=options.announced.get("places", ballots.seats))
        with progress.watch("Writing the ballots"):
            out.write(WRITERS[to](ballots))
