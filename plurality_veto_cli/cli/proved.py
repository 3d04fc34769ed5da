"""What margin and audit start from: a verified result, and its proved margin."""

from collections.abc import Sequence

from plurality_veto_cli.analysis.margin import Margin, prove
from plurality_veto_cli.cli.output import note
from plurality_veto_cli.verify.claims import Wrong
from plurality_veto_cli.verify.steps import Checked, check


def proved(
    result: str, files: Sequence[str], election: str | None, paper: bool = False
) -> tuple[Margin, Checked]:
    checked = check(result, files, election, paper=paper)
    verdict = checked.verdict
    for text in verdict.notes:
        note(text, prefix="Warning: " if text in verdict.doubts else "Note: ")
    problem = verdict.problem
    if verdict:
        try:
            return prove(checked.election, checked.certificate, checked.label), checked
        except Wrong as wrong:
            problem = str(wrong)
    note(str(problem), prefix="Not verified: ")
    raise SystemExit(1)
