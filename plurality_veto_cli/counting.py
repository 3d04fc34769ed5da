"""A whole count: the rule, then what is worked out beside it."""

from dataclasses import replace

from plurality_veto_cli import progress
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import LotteryResult, Result
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.rules import run


def count(profile: Profile, rule: str, options: RuleOptions) -> Result:
    """Count the ballots by a rule, fill any further seats, and add the flow if it is wanted."""
    if profile.reading.options.get("sort_ballots"):
        check_order_of_sorted_ballots(rule, options)
    if not options.says_who_is_seated:
        result = run.run_rule(profile, rule, options)
    else:
        from plurality_veto_cli.rules.places import fill_places

        result = fill_places(profile, rule, options)
    if isinstance(result, LotteryResult) and options.flow is not None:
        from plurality_veto_cli.analysis.flow import build_theorem_3_flow

        with progress.watch("Checking the flow"):
            result = replace(result, flow=build_theorem_3_flow(result, result.options["flow"]))
    return result


def check_options(options: Options) -> None:
    """Refuse options that the rule cannot obey, before time is spent on reading the ballots."""
    rule_options = options.counting
    if options.order_file:  # an empty order stands in for the file's
        rule_options = replace(rule_options, order=())
    run.check_options(options.rule_name, rule_options)
    if options.reading.sort_ballots:
        check_order_of_sorted_ballots(options.rule_name, rule_options)


def check_order_of_sorted_ballots(rule: str, options: RuleOptions) -> None:
    """Refuse to count sorted ballots in the order in which they stand.

    Sorted, the ballots for the first name in the alphabet would all veto first.
    """
    if rule not in RULES:
        return  # `run.check_options` says so
    traits = RULES[rule]
    if traits.has_voter_order and options.order != "random":
        raise InputError(
            f"--sort-ballots puts equal ballots together, which is no fair order for --rule "
            f"{rule}. Add --order random, or use --rule simultaneous."
        )
    if traits.has_starting_ballot and options.start is None:
        raise InputError(f"With --sort-ballots, --rule {rule} needs --start.")
    if traits.takes_turns and not traits.lets_the_user_set_the_order:
        raise InputError(
            f"--sort-ballots does not apply to --rule {rule}, which has its own order of turns."
        )


def with_order_check(result: Result) -> Result:
    """Add to each of its counts whether the voter order or the tie rule decided it."""
    from plurality_veto_cli.analysis.order_check import check_voter_order

    with progress.watch("Checking the voter order"):
        return with_later_counts(
            [replace(count, order_check=check_voter_order(count)) for count in result.counts]
        )


def with_explanations(result: Result) -> Result:
    """Add what a report needs: why each count ended as it did, and who got too few seats."""
    from plurality_veto_cli.analysis.explanation import explain

    if len(result.elected) + len(result.undecided) > 1:
        from plurality_veto_cli.analysis import groups_left_short

        result = replace(result, groups_left_short=groups_left_short.find_groups_left_short(result))
    return with_later_counts(
        [replace(count, explanation=explain(count)) for count in result.counts]
    )


def with_later_counts(counts: list[Result]) -> Result:
    """Return the first count, holding the later ones."""
    first, *later = counts
    return replace(first, seating=first.seating and first.seating._replace(later=tuple(later)))
