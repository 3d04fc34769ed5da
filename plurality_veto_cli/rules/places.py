"""Several seats, or none: count, strike the winners from every ranking, and count again."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile

from plurality_veto_cli.errors import located
from plurality_veto_cli.model.profile import SET_ASIDE, ListedOrder, Profile, Ranking
from plurality_veto_cli.model.result import Result, Seating
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules import run
from plurality_veto_cli.rules.engine.dead_heat import draw_lots
from plurality_veto_cli.text import names

EXHAUSTED = "exhausted"
"""Why a ballot that ranks only those already placed is set aside."""


def fill_places(profile: Profile, rule: str, options: RuleOptions) -> Result:
    """Count again and again without those elected, until the seats are filled or cannot be.

    Return the first count's result, whose `seating` has the later counts and who takes a seat.
    """
    seats, none_of_the_above = options.places or 1, _find_none_of_the_above(profile, options)
    counts = [run.run_rule(profile, rule, options)]
    elected: list[str] = []
    undecided: list[str] = []
    drawn: list[str] = []
    seed = counts[0].options.get("seed", options.seed)
    while True:
        winners = counts[-1].winners
        if none_of_the_above in winners or len(elected) + len(winners) > seats:
            if options.dead_heat == "lot" and len(winners) > 1:
                drawn = draw_lots(winners, seed)
                electable = list(takewhile(lambda name: name != none_of_the_above, drawn))
                elected += electable[: seats - len(elected)]
            else:
                undecided = [name for name in winners if name != none_of_the_above]
            break
        elected += winners
        if len(elected) == seats or not winners:
            break
        remaining = strike_candidates(counts[-1].profile, winners)
        if not remaining.weight:
            break
        later_options = _options_for_later_count(options, counts[0], remaining)
        counts.append(run.run_rule(remaining, rule, later_options))
    seating = Seating(
        seats, none_of_the_above, tuple(counts[1:]), tuple(elected), tuple(undecided), tuple(drawn)
    )
    seating_options = {
        "places": options.places,
        "none_of_the_above": none_of_the_above,
        "dead_heat": options.dead_heat,
        "seed": seed,
    }
    recorded = {name: value for name, value in seating_options.items() if value is not None}
    return replace(counts[0], options={**counts[0].options, **recorded}, seating=seating)


def _find_none_of_the_above(profile: Profile, options: RuleOptions) -> str | None:
    """Return the candidate that `--none-of-the-above` names, as the ballots spell it; or None."""
    if options.none_of_the_above is None:
        return None
    with located("--none-of-the-above"):
        return profile.candidates[names.NameLookup(profile.candidates)(options.none_of_the_above)]


def make_ranking_filter(
    candidates: Sequence[str], kept: Sequence[str]
) -> Callable[[Ranking], Ranking]:
    """Return a function that turns a ranking of `candidates` into one of only those `kept`."""
    index = {name: new for new, name in enumerate(kept)}
    new_index = {old: index[name] for old, name in enumerate(candidates) if name in index}

    def restrict(ranking: Ranking) -> Ranking:
        tiers = [tuple(new_index[c] for c in tier if c in new_index) for tier in ranking]
        tiers = [tier for tier in tiers if tier]
        if len(tiers) > 1 and len(tiers[-1]) > 1 and sum(map(len, tiers)) == len(kept):
            tiers.pop()  # a tie among all the rest says no more than leaving them unranked
        return tuple(tiers)

    return restrict


def strike_candidates(profile: Profile, placed: Sequence[str]) -> Profile:
    """Return the ballots with those already placed struck out. They keep their numbers."""
    candidates = tuple(name for name in profile.candidates if name not in placed)
    restrict = make_ranking_filter(profile.candidates, candidates)
    ids: dict[Ranking, int] = {(): SET_ASIDE}
    new_id = [ids.setdefault(restrict(ranking), len(ids)) for ranking in profile.rankings]
    rows = [new_id[ranking] for ranking in profile.rows]
    sizes = profile.counts or [1] * len(rows)
    counted = sum(size for size, ranking in zip(sizes, rows, strict=True) if ranking != SET_ASIDE)
    set_aside = dict(profile.reading.set_aside)
    if counted < profile.counted:
        set_aside[EXHAUSTED] = set_aside.get(EXHAUSTED, 0) + profile.counted - counted
    # With a member struck, her ballot no longer has herself first: these are no peers.
    reading = replace(profile.reading, set_aside=set_aside, options={}, fields={}, doubts=[])
    return Profile(candidates, list(ids), rows, profile.weights, profile.voters, reading)


def _options_for_later_count(
    options: RuleOptions, first: Result, remaining: Profile
) -> RuleOptions:
    """Return the options for a later count: the first's seed and lists, less whatever is gone.

    Vetoes that an order file names are dropped, since they were for the first count.
    """
    options = replace(options, seed=first.options.get("seed"))
    if "tie_order" in first.options:
        listed = [name for name in first.options["tie_order"] if name in remaining.candidates]
        options = replace(options, tie_order=listed)
    if "order_list" in first.options:
        turns = [n for n in first.options["order_list"] if remaining.ballots[n - 1] != SET_ASIDE]
        options = replace(options, order=ListedOrder(turns))
    return options
