"""Running a rule by its name: check its options, count, and add what every result has."""

import re
from dataclasses import replace

from plurality_veto_cli import limits
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import SEATING, RuleOptions
from plurality_veto_cli.rules.engine.order import GeneratedSeed, generate_seed
from plurality_veto_cli.rules.engine.ties import TieOptions, make_tie_rule
from plurality_veto_cli.rules.protocol import load_rule
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import plural

_RULES_THAT_FILL_PLACES = [name for name, rule in RULES.items() if rule.fills_places]
_CANNOT_BE_ENCODED = "[\ud800-\udc7f\udd00-\udfff]"
"""The lone surrogates that stand for no byte, so that a seed with one could not be hashed."""


def check_options(name: str, options: RuleOptions) -> None:
    """Refuse an unknown rule, and any option that would have no effect under this rule."""
    if name not in RULES:
        raise InputError(f"There is no rule {name!r}. Choose {names.listing(RULES, last='or')}.")
    _check_seating_options(name, options)
    _refuse_options_of_other_rules(name, options)
    rule = RULES[name]
    if options.ties == "lot" and rule.splits_weights:
        raise InputError(f"--ties lot does not apply to --rule {name}, which splits tied weights.")
    if options.seed is not None and not (options.can_use_seed or rule.is_lottery):
        raise InputError(
            "--seed does not apply here. Add --order random, --ties lot or --dead-heat lot."
        )
    if options.seed and re.search(_CANNOT_BE_ENCODED, options.seed):
        raise InputError("--seed must be text.")


def _refuse_options_of_other_rules(name: str, options: RuleOptions) -> None:
    """Refuse an option that the catalogue does not list for this rule, and say whose it is."""
    allowed = {*RULES[name].options, "ties", "tie_order", *SEATING}
    if "lot" in (options.ties, options.dead_heat):
        allowed.add("seed")
    for option, value in vars(options).items():
        if value is not None and option not in allowed:
            flag = "A voter order (--order, --order-file)" if option == "order" else f"--{option}"
            others = names.listing(other for other in RULES if option in RULES[other].options)
            advice = _advise_on_seats(name, options.seats) if option == "seats" else ""
            raise InputError(f"{flag} does not apply to --rule {name}. It is for {others}.{advice}")


def _advise_on_seats(name: str, seats: int | None) -> str:
    """Return a sentence with the flag that fills so many seats, under this rule if it can."""
    if "seats" in RULES[name].options:
        return f" For a committee of {seats}, give --seats {seats} instead."
    if RULES[name].fills_places:
        return f" To fill {plural(seats or 0, 'seat')} by this rule, give --places {seats} instead."
    others = names.listing(_RULES_THAT_FILL_PLACES, last="or")
    return (
        f" For several seats, use --places {seats} with {others}; "
        f"or --rule committee --seats {seats}."
    )


def _check_seating_options(name: str, options: RuleOptions) -> None:
    """Refuse a `--places`, `--none-of-the-above` or `--dead-heat` that this rule cannot obey."""
    rule = RULES[name]
    if options.places is not None:
        if not rule.fills_places:
            others = names.listing(_RULES_THAT_FILL_PLACES)
            advice = _advise_on_seats(name, options.places)
            raise InputError(
                f"--places does not apply to --rule {name}. It is for {others}.{advice}"
            )
        if not 1 <= options.places <= limits.CANDIDATES:
            raise InputError(f"--places is from 1 to {limits.CANDIDATES:,}.")
        if options.places > 1 and options.scores not in (None, "plurality", "uniform", "borda"):
            raise InputError("With --places, --scores is plurality, uniform or borda.")
    if options.none_of_the_above is not None and rule.elects_a_committee:
        raise InputError(
            f"--none-of-the-above does not apply to --rule {name}, which fills all its seats at "
            "once. Use --places."
        )
    if options.dead_heat not in (None, "report", "lot"):
        raise InputError("--dead-heat is report or lot.")
    if options.dead_heat is not None and rule.elects_a_committee:
        raise InputError(f"--dead-heat does not apply to --rule {name}, which never ends in a tie.")


def run_rule(profile: Profile, name: str, options: RuleOptions) -> Result:
    """Check the options, count once by the named rule, and add any majority and breakdown.

    A seed is made up if the count needs one and none is given.
    """
    check_options(name, options)
    profile.require_ballots()
    rule = RULES[name]
    if options.needs_seed and options.seed is None:
        options = replace(options, seed=GeneratedSeed(generate_seed()))
    ties = make_tie_rule(profile, TieOptions(options.ties, options.tie_order, options.seed))
    result = load_rule(name)(profile, ties, options)
    if rule.majority_wins and result.guarantee:
        result = replace(result, majority=_find_majority_favourite(profile))
    if "by" in profile.reading.fields:
        from plurality_veto_cli.rules.engine.breakdown import break_down_by_field

        result = replace(
            result, breakdown=break_down_by_field(profile, ties, splits_weights=rule.splits_weights)
        )
    return replace(result, rule=name)


def _find_majority_favourite(profile: Profile) -> str | None:
    """Return the candidate who is the sole first choice of over half the weight; or None."""
    for name, first_choices in zip(profile.candidates, profile.outright, strict=True):
        if 2 * first_choices > profile.weight:
            return name
    return None
