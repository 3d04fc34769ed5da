from dataclasses import replace

import click

from plurality_veto_cli.analysis.questions import side_by_side
from plurality_veto_cli.cli import flags, helping, run
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.options import Options
from plurality_veto_cli.report import answers


@click.command(cls=helping.Command)
@flags.files
@flags.text("--seed", "TEXT", "For the random order, and for lots. Default: 1.")
@flags.report()
@flags.ties
@flags.reading
@flags.parsed
def compare(files: flags.Files, options: Options, form: str, output: str | None) -> None:
    """The veto rules beside plurality, runoff, Borda, Copeland.

    \b
    Example:
      plurality-veto compare votes.csv
    """
    with destination(output, *files, *options.files) as out:
        profile = run.read(files, options)
        profile.require_ballots()
        ties = replace(options.counting, seed=None)
        answer = side_by_side(profile, ties, options.counting.seed or "1")
        out.answer(form, answer, lambda: answers.compare(profile, answer))
