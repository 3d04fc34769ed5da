"""The rules: pure functions from a profile to a result. Each is a file and a line in `RULES`."""

import re
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options import RuleOptions
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import Result
from plurality_veto_cli.rules.order import new_seed
from plurality_veto_cli.rules.ties import Ties


class Rule(NamedTuple):
    module: str
    """With `count(profile, options)`."""
    takes: tuple[str, ...]
    """Its options, beside the tie rule that all of them take."""
    majority_wins: bool = False
    splits: bool = False
    """Whether a tie splits a weight."""


DEFAULT = "plurality-veto"
_ORDER = ("order", "seed")
RULES = {
    "plurality-veto": Rule("plurality_veto", _ORDER, majority_wins=True),
    "fractional": Rule("fractional", (*_ORDER, "scores"), majority_wins=True, splits=True),
    "k-round": Rule("k_round", (*_ORDER, "rounds", "flow")),
    "random-dictatorship": Rule("random_dictatorship", ("seed", "flow")),
    "committee": Rule("committee", (*_ORDER, "seats", "q")),
    "chain": Rule("chain", ("start",)),
    "serial": Rule("serial", _ORDER, majority_wins=True),
    "simultaneous": Rule("simultaneous", ("scores",), splits=True),
}


def check_options(name: str, options: RuleOptions) -> None:
    if name not in RULES:
        raise InputError(f"There is no rule {name!r}. Choose {names.listing(RULES, last='or')}.")
    always = ["ties", "tie_order", "made_seed"] + ["seed"] * (options.ties == "lot")
    for option, value in vars(options).items():
        if value is not None and option not in (*RULES[name].takes, *always):
            flag = "A voter order (--order, --order-file)" if option == "order" else f"--{option}"
            users = names.listing(other for other, rule in RULES.items() if option in rule.takes)
            raise InputError(f"{flag} does not apply to --rule {name}. It is for {users}.")
    if options.ties == "lot" and RULES[name].splits:
        raise InputError(f"--ties lot does not apply to --rule {name}, which splits tied weights.")
    if options.seed is not None and not (_needs_seed(options) or "flow" in RULES[name].takes):
        raise InputError("--seed does not apply here. Add --order random, or --ties lot.")
    if options.seed and re.search("[\ud800-\udc7f\udd00-\udfff]", options.seed):
        raise InputError("--seed must be text.")


def _needs_seed(options: RuleOptions) -> bool:
    return options.order == "random" or options.ties == "lot"


def run(profile: Profile, name: str, options: RuleOptions) -> Result:
    check_options(name, options)
    profile.require_ballots()
    if options.seed is None and _needs_seed(options):
        options = replace(options, made_seed=new_seed())
    result: Result = import_module(f"{__package__}.{RULES[name].module}").count(profile, options)
    leader = max(profile.outright)
    decided = RULES[name].majority_wins and result.guarantee and 2 * leader > profile.weight
    majority = profile.candidates[profile.outright.index(leader)] if decided else None
    if "by" in profile.reading.fields:
        from plurality_veto_cli.rules.breakdown import breakdown

        result = replace(
            result, breakdown=breakdown(profile, Ties(profile, options), RULES[name].splits)
        )
    return replace(result, rule=name, majority=majority)
