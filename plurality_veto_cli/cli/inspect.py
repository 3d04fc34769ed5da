import click

from plurality_veto_cli.cli import flags, run
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.options import Options
from plurality_veto_cli.reading import Stopped
from plurality_veto_cli.report import inspection


@click.command()
@flags.files
@flags.report
@flags.reading
@flags.parsed
def inspect(files: flags.Files, options: Options, form: str, output: str | None) -> None:
    """Show how a file is read, and where every ballot went.

    \b
    Example:
      plurality-veto inspect votes.csv --overvote skip
    """
    with destination(output, *files, options.order_file) as out:
        try:
            profile = run.read(files, options)
        except Stopped as error:
            refusal, profile = error, error.profile
            out.answer(
                form,
                inspection.plans_as_json(profile),
                lambda: inspection.stopped(profile),
            )
            raise refusal from None
        out.answer(form, inspection.as_json(profile), lambda: inspection.blocks(profile))
