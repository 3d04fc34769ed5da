"""What a voting rule must implement, and how one is found by its name."""

from importlib import import_module
from typing import Protocol

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules.engine.ties import TieRule


class Rule(Protocol):
    """A function that counts ballots. A rule's file ends with `RULE: Rule = count`."""

    def __call__(self, profile: Profile, ties: TieRule, options: RuleOptions) -> Result:
        """Count the profile, which has at least one ballot that ranks somebody.

        Only the options that the rule's entry in the catalogue lists can have been given. The
        result's `options` must hold all that a checker needs to repeat the count.
        """


def load_rule(name: str) -> Rule:
    """Import and return the rule that has this name in the catalogue."""
    rule: Rule = import_module(f"{__package__}.{RULES[name].module}").RULE
    return rule
