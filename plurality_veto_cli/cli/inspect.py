from typing import Any

import click

from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.reading import Stopped
from plurality_veto_cli.report import inspection


@click.command()
@flags.files
@flags.report
@flags.reading
def inspect(**given: Any) -> None:
    """Show how a file is read, and where every ballot went.

    \b
    Example:
      plurality-veto inspect votes.csv --overvote skip
    """
    with destination(given) as out:
        try:
            profile = flags.read_profile(given)
        except Stopped as error:
            refusal, profile = error, error.profile
            out.answer(
                given["format"],
                inspection.plans_as_json(profile),
                lambda: inspection.stopped(profile),
            )
            raise refusal from None
        out.answer(given["format"], inspection.as_json(profile), lambda: inspection.blocks(profile))
