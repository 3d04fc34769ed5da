import click

from plurality_veto_cli.ballots.source import open_all
from plurality_veto_cli.cli import flags, helping, run
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.options import Options
from plurality_veto_cli.reading import Stopped, read_or_advise
from plurality_veto_cli.report import inspection


@click.command(cls=helping.Command)
@flags.files
@flags.report("election")
@flags.reading
@flags.parsed
def inspect(files: flags.Files, options: Options, form: str, output: str | None) -> None:
    """Show how a file is read, and where every ballot went.

    --format election prints an election file that spells out all that was detected.

    \b
    Example:
      plurality-veto inspect votes.csv --overvote skip
    """
    with destination(output, *files, *options.files) as out, open_all(files) as sources:
        try:
            profile = run.noted(read_or_advise(sources, options.reading))
        except Stopped as error:
            profile = error.profile
            if form != "election":
                out.answer(
                    form, inspection.plans_as_json(profile), lambda: inspection.stopped(profile)
                )
            raise
        if form == "election":
            from plurality_veto_cli.reading import election_file

            spelt = election_file.spelt_out(sources, options.reading, profile)
            out.write(election_file.lines({**options.announced, **spelt}))
        else:
            out.answer(form, inspection.as_json(profile), lambda: inspection.blocks(profile))
