"""The check of a breakdown by precinct, or by any other field."""

from collections import Counter
from fractions import Fraction
from typing import Any

from plurality_veto_cli.numerals import for_json
from plurality_veto_cli.verify import weighted
from plurality_veto_cli.verify.claims import Fields
from plurality_veto_cli.verify.election import Election


def check(election: Election, claims: Fields, splits: bool) -> None:
    """`splits` says whether a tie for first splits a weight, or is settled ballot by ballot."""
    profile, values = election.profile, election.profile.reading.fields["by"]
    lines: dict[str, Any] = {
        value: {"read": 0, "counted": 0, "first_choices": dict.fromkeys(election.names, 0)}
        for value in set(values)
    }
    for row, (value, ranking) in enumerate(zip(values, profile.rows, strict=True)):
        ballots = profile.counts[row] if profile.counts else 1
        lines[value]["read"] += ballots
        lines[value]["counted"] += ballots if ranking else 0
        if ranking and splits:
            supported = weighted.supported(election, ranking)
            share = Fraction(profile.weights[row] if profile.weights else 1, len(supported))
            for candidate in supported:
                lines[value]["first_choices"][election.names[candidate]] += share
    if not splits:
        votes = Counter(zip(profile.by_ballot(values), election.supports, strict=True))
        for (value, candidate), ballots in votes.items():
            if candidate >= 0:
                lines[value]["first_choices"][election.names[candidate]] = ballots
    for line in lines.values():
        line["first_choices"] = {name: for_json(n) for name, n in line["first_choices"].items()}
    claims.expect("breakdown", dict(sorted(lines.items())))
