import json
from collections.abc import Iterator
from typing import Any

import click

from plurality_veto_cli import Verdict
from plurality_veto_cli import verify as check
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination, note
from plurality_veto_cli.names import listing
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph


@click.command()
@click.argument("result", metavar="RESULT.json", type=click.Path())
@flags.files
@flags.report
def verify(result: str, files: flags.Files, form: str, output: str | None) -> None:
    """Check a result against the ballots, or a live journal.

    It uses none of the code that counted. It exits 0 if all is verified, 1 if the result is
    wrong, and 2 if it cannot be checked.

    \b
    Example:
      plurality-veto verify result.json votes.csv
    """
    with destination(output, result, *files) as out:
        verdict = check(result, *files)
        for warning in verdict.notes:
            note(warning)
        try:
            out.answer(form, vars(verdict), lambda: _blocks(verdict))
        except BrokenPipeError:
            if verdict:
                raise
    if not verdict:
        note(str(verdict.problem), prefix="Not verified: ")
        raise SystemExit(1)


def _option(value: Any) -> str:
    if isinstance(value, list) and len(value) > 60:
        return f"{_option(value[:20])[:-1]}, ...] ({len(value):,} in all; --format json has them)"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _blocks(verdict: Verdict) -> Iterator[Block]:
    if verdict:
        elected = listing(verdict.winners, len(verdict.winners) + 1)
        yield Headline(f"Verified: {elected or 'the lottery, in which no winner is drawn yet'}")
    else:
        yield Headline("NOT VERIFIED", good=False)
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in verdict.doubts)
    yield Heading("Checks")
    failed = [] if verdict else [("WRONG", str(verdict.problem))]
    yield Facts([*(("ok", text) for text in verdict.checks), *failed])
    yield Heading("Options relied on")
    yield Paragraph("These come from the result itself. Compare them with what was announced.")
    options = [(json.dumps(name)[1:-1][:30], _option(v)) for name, v in verdict.options.items()]
    yield Facts([("rule", verdict.rule), *options])
