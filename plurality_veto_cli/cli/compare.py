from typing import Any

import click

from plurality_veto_cli.analysis.questions import side_by_side
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.report import answers


@click.command()
@flags.files
@flags.text("--seed", "TEXT", "For the random order. Default: 1.", default="1")
@flags.report
@flags.ties
@flags.reading
def compare(**given: Any) -> None:
    """The veto rules beside plurality, runoff, Borda, Copeland.

    \b
    Example:
      plurality-veto compare votes.csv
    """
    with destination(given) as out:
        profile = flags.read_profile(given)
        profile.require_ballots()
        answer = side_by_side(
            profile, flags.rule_options(given, "ties", "tie_order"), given["seed"]
        )
        out.answer(given["format"], answer, lambda: answers.compare(profile, answer))
