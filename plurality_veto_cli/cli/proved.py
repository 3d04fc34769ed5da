"""What margin and audit start from: a verified result, and its proved margin."""

from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.analysis.margin import Margin, prove
from plurality_veto_cli.checker.claims import Wrong
from plurality_veto_cli.checker.steps import Checked, ObserverInputs
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import note
from plurality_veto_cli.publish.checking.any_result import check_result

beside_flags = flags.together(
    flags.election,
    flags.text("--count-seed", "TEXT", "The seed that was drawn in public for the count."),
    flags.path("--roll", "The roll, if the count had one."),
)


def proved(
    result: str, files: Sequence[str], given: Mapping[str, Any], keep_locations: bool = False
) -> tuple[Margin, Checked]:
    """`given` has the flags above."""
    observer = ObserverInputs(given["election"], given["count_seed"], given["roll"], "--count-seed")
    checked = check_result(result, files, observer, keep_locations)
    verdict = checked.verdict
    for text in verdict.notes:
        note(text, prefix="Warning: " if text in verdict.doubts else "Note: ")
    problem = verdict.problem
    if verdict:
        try:
            return prove(checked), checked
        except Wrong as wrong:
            problem = str(wrong)
    note(str(problem), prefix="Not verified: ")
    raise SystemExit(1)
