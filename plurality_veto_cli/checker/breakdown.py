"""The check of a breakdown by precinct, or by any other field."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli.checker.core import weighted
from plurality_veto_cli.checker.core.claims import ClaimedFields
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.text.numerals import amount_for_json


def check(
    election: Election, claims: ClaimedFields, values: Sequence[str], *, splits: bool
) -> None:
    """Check the ballots and first choices that a result's breakdown gives for each group.

    Each row has one of `values`. `splits` says whether a tie for first splits a weight.
    """
    ballots = election.ballots
    lines: dict[str, Any] = {
        value: {"read": 0, "counted": 0, "first_choices": dict.fromkeys(election.names, 0)}
        for value in set(values)
    }
    for row, (value, ranking) in enumerate(zip(values, ballots.rows, strict=True)):
        lines[value]["read"] += ballots.size_of(row)
        if ranking:
            lines[value]["counted"] += ballots.size_of(row)
        if ranking and splits:
            supported = weighted.first_choices_of(election, ranking)
            share = Fraction(ballots.weight_of(row), len(supported))
            for candidate in supported:
                lines[value]["first_choices"][election.names[candidate]] += share
    if not splits:
        votes = Counter(zip(ballots.by_ballot(values), election.supports, strict=True))
        for (value, candidate), number in votes.items():
            if candidate >= 0:
                lines[value]["first_choices"][election.names[candidate]] = number
    for line in lines.values():
        line["first_choices"] = {
            name: amount_for_json(n) for name, n in line["first_choices"].items()
        }
    claims.expect("breakdown", dict(sorted(lines.items())))
