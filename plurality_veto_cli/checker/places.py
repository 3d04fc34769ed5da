"""The checks for several seats, or none: each later count, and then who is elected."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from itertools import takewhile
from typing import Any

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.core.ballots import Ballots, Ranking
from plurality_veto_cli.checker.core.claims import ClaimedFields, FalseClaim, require
from plurality_veto_cli.checker.core.election import Election, seed_of
from plurality_veto_cli.checker.rules.protocol import RuleCheck

_CARRIED_OVER = ("order", "seed", "ties", "scores", "tie_order", "order_list")


def check(
    election: Election,
    claims: ClaimedFields,
    result: Mapping[str, Any],
    check_count: RuleCheck,
) -> None:
    """Check each later count, and who is elected, once the first count has been checked."""
    ballots, options = election.ballots, election.options
    seats, nobody = _seats_and_none_of_the_above(election, result["rule"])
    later, places = claims.take("later_counts", list), [result["winners"]]
    elected: list[str] = []
    while nobody not in places[-1] and len(elected) + len(places[-1]) <= seats:
        elected += places[-1]
        ballots = _without_placed(ballots, places[-1])
        if len(elected) == seats or not (places[-1] and ballots.weight):
            break
        index = len(places) - 1
        is_there = index < len(later) and type(later[index]) is dict
        require(is_there, f"later_counts: count {index + 2} is missing.")
        try:
            checked = _check_later_count(ballots, ClaimedFields(later[index]), result, check_count)
        except FalseClaim as wrong:
            raise FalseClaim(f"later_counts[{index}].{wrong}") from None
        election.later_counts.append(checked)
        places.append(later[index]["winners"])
    require(len(later) == len(places) - 1, "later_counts: there is a count too many.")
    claims.expect("places", places)
    undecided = [name for name in places[-1] if name not in [*elected, nobody]]
    if _draws_lots(options, result["rule"]):
        drawn = _in_order_of_lots(places[-1], options) if undecided else []
        claims.expect("drawn", drawn)
        before_nobody = list(takewhile(lambda name: name != nobody, drawn))
        elected += before_nobody[: seats - len(elected)]
        undecided = []
    claims.expect("elected", elected)
    claims.expect("undecided", undecided)


def _seats_and_none_of_the_above(election: Election, rule: str) -> tuple[int, str | None]:
    """Return the recorded number of seats, and any choice that takes no seat."""
    options, seats, nobody = election.options, 1, None
    if "places" in options:
        seats = options.take("places", int)
        require(seats >= 1 and RULES[rule].fills_places, "options.places: this cannot be.")
    if "none_of_the_above" in options:
        nobody = options.take("none_of_the_above", str)
        is_allowed = nobody in election.names and not RULES[rule].elects_a_committee
        require(is_allowed, "options.none_of_the_above: this cannot be.")
    return seats, nobody


def _draws_lots(options: ClaimedFields, rule: str) -> bool:
    """Check the recorded `dead_heat` option, and return whether it says that lots finish a tie.

    The result may then have a seed, tie or no tie.
    """
    if "dead_heat" not in options:
        return False
    dead_heat = options.take("dead_heat", str)
    is_allowed = dead_heat in ("report", "lot") and not RULES[rule].elects_a_committee
    require(is_allowed, "options.dead_heat: this cannot be.")
    if dead_heat == "lot" and "seed" in options:
        seed_of(options)
    return dead_heat == "lot"


def _in_order_of_lots(tied: Sequence[str], options: ClaimedFields) -> list[str]:
    """Sort the tied winners by the SHA-256 of "SEED,tie,NAME"."""
    start = f"{seed_of(options)},tie,".encode(errors="surrogateescape")
    lots = {
        sha256(start + name.encode(errors="backslashreplace")).hexdigest(): name for name in tied
    }
    return [lots[lot] for lot in sorted(lots)]


def _check_later_count(
    ballots: Ballots,
    claims: ClaimedFields,
    result: Mapping[str, Any],
    check_count: RuleCheck,
) -> Election:
    """Check one later count, under the first count's options, and return its election."""
    first, options = result["ballots"], result["options"]
    set_aside = dict(first["set_aside"])
    if ballots.counted < first["counted"]:
        set_aside["exhausted"] = first["counted"] - ballots.counted
    claims.expect(
        "ballots", {"read": ballots.read, "counted": ballots.counted, "set_aside": set_aside}
    )
    carried = {name: options[name] for name in _CARRIED_OVER if name in options}
    if "tie_order" in carried:
        carried["tie_order"] = [name for name in options["tie_order"] if name in ballots.names]
    if "order_list" in carried:
        carried["order_list"] = [n for n in options["order_list"] if ballots.ranking_of[n - 1]]
    election = Election(ballots, ClaimedFields(carried, "options."))
    check_count(election, claims)
    claims.finish()
    return election


def _without_placed(ballots: Ballots, placed: Sequence[str]) -> Ballots:
    """Return the ballots with those already placed struck out. They keep their numbers."""
    names = [name for name in ballots.names if name not in placed]
    index = {old: names.index(name) for old, name in enumerate(ballots.names) if name in names}
    rankings = []
    for ranking in ballots.rankings:
        left = [tuple(index[c] for c in tier if c in index) for tier in ranking]
        rankings.append(_without_final_tie([tier for tier in left if tier], len(names)))
    rows = [held if rankings[held] else 0 for held in ballots.rows]
    return Ballots(names, rankings, rows, ballots.weights)


def _without_final_tie(tiers: list[tuple[int, ...]], candidates: int) -> Ranking:
    """Return a ranking less any last tie among all the rest, which says no more than unranked."""
    ranks_everyone = sum(map(len, tiers)) == candidates
    ends_in_a_tie = len(tiers) > 1 and len(tiers[-1]) > 1
    return tuple(tiers[:-1] if ranks_everyone and ends_in_a_tie else tiers)
