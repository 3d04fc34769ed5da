"""What the check of a rule must implement, and how one is found by the rule's name."""

from importlib import import_module
from typing import Protocol

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.core.claims import ClaimedFields
from plurality_veto_cli.checker.core.election import Election


class RuleCheck(Protocol):
    """A function that checks one count. Its file ends with `CHECK: RuleCheck = check`."""

    def __call__(self, election: Election, claims: ClaimedFields) -> None:
        """Raise `FalseClaim` unless the claims are what the rule's definition gives.

        It must take every field of the count from `claims`, and every option of the rule from
        `election.options`. Whatever it leaves makes the result wrong.
        """


def load_check(name: str) -> RuleCheck:
    """Import and return the check of the rule that has this name in the catalogue."""
    check: RuleCheck = import_module(f"{__package__}.{RULES[name].module}").CHECK
    return check
