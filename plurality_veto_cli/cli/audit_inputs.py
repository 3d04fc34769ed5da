"""What `margin` and `audit` share: their options, and the verifying that comes first."""

from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.audit.verified import VerifiedElection, verify_for_audit
from plurality_veto_cli.checker.core.claims import FalseClaim
from plurality_veto_cli.cli.files.folders import files_of_a_folder
from plurality_veto_cli.cli.output import note
from plurality_veto_cli.errors import refuse_stdin_twice
from plurality_veto_cli.options.audit import AuditOptions


def options_from(given: Mapping[str, Any]) -> AuditOptions:
    """Return the options that a command's flags give."""
    return AuditOptions(**{name: value for name, value in given.items() if value is not None})


def files_used(result: str, files: Sequence[str], options: AuditOptions) -> list[str | None]:
    """Return every file that the command reads, so that its output goes over none of them."""
    used = [result, *files, *options.files]
    refuse_stdin_twice(used)
    return [*used, *files_of_a_folder(result, files)]


def verified(
    result: str, files: Sequence[str], options: AuditOptions, keep_locations: bool = False
) -> VerifiedElection:
    """Verify a result or a folder, and print its notes; or say that it is wrong, and exit 1."""
    try:
        election = verify_for_audit(result, files, options, keep_locations)
    except FalseClaim as wrong:
        note(str(wrong), prefix="Not verified: ")
        raise SystemExit(1) from None
    for text in election.notes:
        note(text, prefix="Warning: " if text in election.doubts else "Note: ")
    return election
