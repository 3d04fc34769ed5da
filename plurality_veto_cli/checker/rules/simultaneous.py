"""The check for simultaneous, from its definition: each stage is worked out afresh.

The stages stand for a matching: in each, every ballot gives weight × duration to its last choices
among those standing. The winners stand in every stage, so every such pair holds; and the matching
is perfect because the stages spend every score exactly.
"""

from fractions import Fraction
from math import lcm
from typing import Any

from plurality_veto_cli import progress
from plurality_veto_cli.checker.core import matching, weighted
from plurality_veto_cli.checker.core.claims import ClaimedFields
from plurality_veto_cli.checker.core.election import CheckedStage, Election
from plurality_veto_cli.checker.core.remaining import RemainingBallots
from plurality_veto_cli.checker.rules.protocol import RuleCheck
from plurality_veto_cli.text.numerals import format_exact


def check(election: Election, claims: ClaimedFields) -> None:
    """Work out each stage from the rule's definition, and check the result against them."""
    # Scores are whole numbers over one denominator. With hundreds of candidates it runs to
    # thousands of digits, and to reduce each score at each stage would take most of the time.
    starting = weighted.check_starting_scores(election, claims)
    denominator = lcm(*(score.denominator for score in starting))
    scores = [int(score * denominator) for score in starting]
    remaining = RemainingBallots(election)
    out: list[tuple[int, int]] = []
    claimed: list[dict[str, Any]] = []
    with progress.watch("Checking the stages", len(scores), out.__len__):
        while any(scores):
            while spent := [c for c in remaining.last_choices() if not scores[c]]:
                out += [(candidate, len(claimed)) for candidate in spent]
                remaining.strike(spent)
            rates, assumed, unit = remaining.wear()
            first = _first_to_be_spent(remaining.standing, scores, rates)
            score, rate = scores[first], rates[first]
            denominator, duration = denominator * rate, Fraction(score * unit, denominator * rate)
            scores = [left * rate - score * rates[c] for c, left in enumerate(scores)]
            election.stages.append(CheckedStage(duration, rates, assumed, unit))
            names = [election.names[c] for c in remaining.standing]
            claimed.append({"standing": names, "duration": format_exact(duration)})
    matching.check_winners(election, claims, remaining.standing)
    matching.check_eliminations(claims, election.names, out)
    claims.expect("matching", claimed)
    most_assumed = max(
        sum(stage.duration * stage.assumed[winner] / stage.unit for stage in election.stages)
        for winner in remaining.standing
    )
    weighted.check_bound(election, claims, most_assumed)


def _first_to_be_spent(standing: list[int], scores: list[int], rates: list[int]) -> int:
    """Return the candidate with the least score / rate, whose running out ends the stage."""
    first, *others = (c for c in standing if rates[c])
    for other in others:
        if scores[other] * rates[first] < scores[first] * rates[other]:
            first = other
    return first


CHECK: RuleCheck = check
