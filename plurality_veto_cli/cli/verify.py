import click

from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination, note
from plurality_veto_cli.report import verdict as report
from plurality_veto_cli.verify.steps import check


@click.command()
@flags.result
@flags.files
@flags.election
@flags.text("--seed", "TEXT", "The seed that was drawn in public.")
@flags.report()
def verify(
    result: str,
    files: flags.Files,
    election: str | None,
    seed: str | None,
    form: str,
    output: str | None,
) -> None:
    """Check a result against the ballots, or a live journal.

    It uses none of the code that counted. It exits 0 if all is verified, 1 if the result is
    wrong or was not counted as announced, and 2 if it cannot be checked.

    \b
    Example:
      plurality-veto verify result.json votes.csv --election rules.yaml \\
        --seed 4711
    """
    with destination(output, result, election, *files) as out:
        checked = check(result, files, election, seed)
        verdict = checked.verdict
        inputs = checked.election.profile.reading.inputs if checked.election else []
        for text in verdict.notes:
            note(text, prefix="Warning: " if text in verdict.doubts else "Note: ")
        try:
            out.answer(
                form, vars(verdict), lambda: report.blocks(vars(verdict), inputs, bool(election))
            )
        except BrokenPipeError:
            if verdict:
                raise
    if not verdict:
        note(str(verdict.problem), prefix="Not verified: ")
        raise SystemExit(1)
