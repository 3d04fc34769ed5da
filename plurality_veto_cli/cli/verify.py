import os

import click

from plurality_veto_cli.checker.steps import ObserverInputs, check
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination, note
from plurality_veto_cli.profile import Input
from plurality_veto_cli.report import verdict as report


@click.command()
@click.argument("result", metavar="RESULT.json|DIR", type=click.Path())
@flags.file_arguments(required=False)
@flags.election
@flags.text("--seed", "TEXT", "The seed that was drawn in public.")
@flags.path("--roll", "The roll, if the count had one.")
@flags.report()
def verify(
    result: str,
    files: flags.Files,
    election: str | None,
    seed: str | None,
    roll: str | None,
    form: str,
    output: str | None,
) -> None:
    """Check a result against the ballots, or a published folder.

    It uses none of the code that counted. It exits 0 if all is verified, 1 if the result is
    wrong or was not counted as announced, and 2 if it cannot be checked. A folder needs no FILE;
    with the originals, its ballots are checked against them too.

    \b
    Example:
      plurality-veto verify result.json votes.csv --election rules.yaml \\
        --seed 4711
    """
    is_folder, observer = os.path.isdir(result), ObserverInputs(election, seed, roll)
    if not (files or is_folder):
        raise click.UsageError(f"Missing argument 'FILE...': {result} is no published folder.")
    held = [os.path.join(top, name) for top, _, names in os.walk(result) for name in names]
    with destination(output, result, election, roll, *files, *held) as out:
        inputs: list[Input] = []
        if is_folder:
            from plurality_veto_cli.checker.folder import check_folder

            verdict = check_folder(result, files, observer)
        else:
            checked = check(result, files, observer)
            verdict = checked.verdict
            inputs = checked.profile.reading.inputs if checked.profile else []
        for text in verdict.notes:
            note(text, prefix="Warning: " if text in verdict.doubts else "Note: ")
        answer = vars(verdict)
        blocks = (
            report.of_a_folder(answer) if is_folder else report.blocks(answer, inputs, election)
        )
        try:
            out.answer(form, answer, lambda: blocks)
        except BrokenPipeError:
            if verdict:
                raise
    if not verdict:
        note(str(verdict.problem), prefix="Not verified: ")
        raise SystemExit(1)
