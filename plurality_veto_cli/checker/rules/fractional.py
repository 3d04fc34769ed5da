"""The check for fractional. As with whole vetoes, it goes back from the matching.

A candidate stands until his last triple. So each step can be held against the rule by itself.
"""

import re
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache
from math import lcm
from typing import NamedTuple

from plurality_veto_cli.checker.core import matching, weighted
from plurality_veto_cli.checker.core.claims import ClaimedFields, FalseClaim, require
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.core.rounds import check_named_veto
from plurality_veto_cli.checker.rules.protocol import RuleCheck
from plurality_veto_cli.text.numerals import format_exact

_AMOUNT = r"[1-9][0-9]{0,50000}(/[1-9][0-9]{0,50000})?"


class _Triple(NamedTuple):
    """One entry of the matching: a row takes some amount from a candidate."""

    row: int
    candidate: int
    units: int
    """Its amount, in the unit that all the triples share."""


def check(election: Election, claims: ClaimedFields) -> None:
    """Check that the matching spends every weight and score, in the steps that the rule gives."""
    ballots, scores = election.ballots, weighted.check_starting_scores(election, claims)
    triples, unit = _read_triples(election, claims)
    given, met, kinds = Counter[int](), Counter[int](), Counter[tuple[int, int]]()
    for row, candidate, units in triples:
        given[row] += units
        met[candidate] += units
        kinds[ballots.rows[row], candidate] += units
    weights = {row: ballots.weight_of(row) for row in ballots.counted_rows}
    require(
        given == Counter({row: weight * unit for row, weight in weights.items()}),
        "matching: some row's amounts do not add up to its weight.",
    )
    require(
        all(met[c] == scores[c] * unit for c in election.everyone),
        "matching: some candidate's amounts do not add up to his score.",
    )
    winners, out = _check_steps(election, triples)
    matching.check_winners(election, claims, winners)
    matching.check_eliminations(claims, election.names, out)
    # The winners stood in every step, so no ballot gives weight to one whom it ranks above them.
    assumed = max(matching.assumed_pairs(election, kinds, [winner]) for winner in winners)
    weighted.check_bound(election, claims, Fraction(assumed, unit))


def _exact_amount(text: str) -> Fraction | None:
    """Return the amount above 0 that a text gives in lowest terms; or None, if it gives none."""
    if not re.fullmatch(_AMOUNT, text):
        return None
    value = Fraction(*(int(Decimal(part)) for part in text.split("/")))
    return value if format_exact(value) == text else None


def _read_triples(election: Election, claims: ClaimedFields) -> tuple[list[_Triple], int]:
    """Return the entries of the claimed matching, and the unit in which they give amounts."""
    index = {name: c for c, name in enumerate(election.names)}

    amount = cache(_exact_amount)
    entries = claims.take("matching", list)
    for at, entry in enumerate(entries):
        typed = type(entry) is list and [*map(type, entry)] == [int, str, str]
        known = typed and 0 < entry[0] <= len(election.ballots.rows) and entry[1] in index
        if not (known and amount(entry[2])):
            raise FalseClaim(f"matching[{at}]: this is not a row, a candidate and an amount.")
    amounts = {text: amount(text) or Fraction() for text in {entry[2] for entry in entries}}
    unit = lcm(*(value.denominator for value in amounts.values()))
    units = {text: int(value * unit) for text, value in amounts.items()}
    return [_Triple(row - 1, index[name], units[text]) for row, name, text in entries], unit


def _check_steps(
    election: Election, triples: list[_Triple]
) -> tuple[Sequence[int], list[tuple[int, int]]]:
    """Check each step of the matching against the rule. Return the winners and eliminations."""
    ballots = election.ballots
    order = election.order(ballots.counted_rows, len(ballots.counted_rows))
    named = election.named_vetoes(election.names)
    last_of_candidate = {triple.candidate: at for at, triple in enumerate(triples)}
    last_of_row = {triple.row: at for at, triple in enumerate(triples)}
    standing, out = (
        set(last_of_candidate),
        [(c, 0) for c in election.everyone if c not in last_of_candidate],
    )
    at = steps = 0
    for turn, row in enumerate(order):
        while at <= last_of_row[row]:
            vetoed = election.last(ballots.rows[row], standing)
            if turn in named:
                vetoed = [check_named_veto(vetoed, named.pop(turn), row, election.names)]
            elif election.tie_list:
                vetoed = [max(vetoed, key=election.tie_list)]
            if triples[at : at + len(vetoed)] != [(row, c, triples[at].units) for c in vetoed]:
                raise FalseClaim(
                    f"matching[{at}]: here row {row + 1} must take equal amounts from "
                    f"{', '.join(election.names[c] for c in vetoed)}."
                )
            at, steps = at + len(vetoed), steps + 1
            spent = [c for c in vetoed if last_of_candidate[c] < at]
            if not spent and at <= last_of_row[row]:
                raise FalseClaim(
                    f"matching[{at}]: a step ends only when a weight or a score is spent."
                )
            standing.difference_update(spent)
            out += [(c, steps) for c in spent]
    return vetoed, out


CHECK: RuleCheck = check
