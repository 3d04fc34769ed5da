"""What `margin` and `audit` share: their options, and the verifying that comes first."""

from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.audit.verified import VerifiedElection, verify_for_audit
from plurality_veto_cli.checker.core.claims import FalseClaim
from plurality_veto_cli.cli.files.folders import list_published_files
from plurality_veto_cli.cli.output import print_note, print_verifying_notes
from plurality_veto_cli.errors import refuse_stdin_twice
from plurality_veto_cli.options.audit import AuditOptions


def make_options(flag_values: Mapping[str, Any]) -> AuditOptions:
    """Return the options that a command's flags give."""
    return AuditOptions(**{name: value for name, value in flag_values.items() if value is not None})


def list_input_files(result: str, files: Sequence[str], options: AuditOptions) -> list[str | None]:
    """Return every file that the command reads, so that its output goes over none of them."""
    inputs = [result, *files, *options.files]
    refuse_stdin_twice(inputs)
    return [*inputs, *list_published_files(result, files)]


def verify_or_exit(
    result: str, files: Sequence[str], options: AuditOptions, *, keep_locations: bool = False
) -> VerifiedElection:
    """Verify a result or a folder, and print its notes; or say that it is wrong, and exit 1."""
    try:
        election = verify_for_audit(result, files, options, keep_locations=keep_locations)
    except FalseClaim as wrong:
        print_note(str(wrong), prefix="Not verified: ")
        raise SystemExit(1) from None
    print_verifying_notes(election.notes, election.doubts)
    return election
