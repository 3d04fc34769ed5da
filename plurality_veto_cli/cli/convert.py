import os

import click

from plurality_veto_cli import progress
from plurality_veto_cli.cli import flags, helping, run
from plurality_veto_cli.cli.output import destination, note
from plurality_veto_cli.options import Options
from plurality_veto_cli.report.converted import WRITERS, Convertible


@click.command(cls=helping.SectionedCommand)
@flags.files
@flags.choice("--to", WRITERS, "The format to write.", required=True)
@flags.output
@flags.reading
@flags.parsed
def convert(files: flags.Files, options: Options, to: str, output: str | None) -> None:
    """Write the cleaned ballots, keeping their numbers.

    A ballot that is set aside is written as a blank one.

    \b
    Example:
      plurality-veto convert votes.csv --to csv -o cleaned.csv
    """
    with destination(output, *files, *options.files) as out:
        profile = run.read(files, options)
        profile.require_ballots()
        if to == "preflib":
            note(
                "PrefLib cannot keep ballot numbers: it merges equal rankings and leaves out blank "
                "ballots. A count that depends on the voter order may differ on this file."
            )
        if profile.voters and to in ("blt", "preflib"):
            note("voter ids are left out. To keep them, convert to csv or yaml.")
        if to == "blt" and 0 in (profile.counts or ()):
            note("rows with a count of 0 are left out, so fractional numbers the rows differently.")
        ballots = Convertible.of(profile, os.path.basename(output or "").strip("-"))
        ballots = ballots._replace(seats=options.announced.get("places", ballots.seats))
        with progress.watch("Writing the ballots"):
            out.write(WRITERS[to](ballots))
