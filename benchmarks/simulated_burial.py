"""Run by `simulations.py`: how often one faction, acting alone, makes its rival win a real ward.

The faction is all who prefer some rival to the winner. The rest vote as they did.
"""

import sys
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path

import plurality_veto_cli as pv
from benchmarks import timing
from plurality_veto_cli.analysis import other_rules
from plurality_veto_cli.model.profile import Profile, Ranking
from plurality_veto_cli.rules.engine.ties import TieOptions
from plurality_veto_cli.rules.simultaneous import count_winners_only

Rule = Callable[[Profile], Sequence[int]]

RULES: dict[str, Rule] = {
    "`simultaneous`": lambda p: [
        p.candidates.index(name) for name in count_winners_only(p, TieOptions())
    ],
    "instant runoff": lambda p: other_rules.instant_runoff(p)[0],
}

# The share of the faction that acts; whether it buries the winner; whether it puts the rival first.
TACTICS = {
    "a tenth of them bury the winner": (Fraction(1, 10), True, False),
    "all of them do": (Fraction(1), True, False),
    "all of them put the rival first instead": (Fraction(1), False, True),
    "all do both": (Fraction(1), True, True),
}


def without(ranking: Ranking, candidate: int) -> Ranking:
    tiers = (tuple(c for c in tier if c != candidate) for tier in ranking)
    return tuple(tier for tier in tiers if tier)


def after(
    profile: Profile, winner: int, rival: int, tactic: tuple[Fraction, bool, bool]
) -> Profile:
    share, buries, promotes = tactic
    weights = Counter[Ranking]()
    for ranking, weight in zip(profile.rankings[1:], profile.totals[1:], strict=True):
        place = {c: place for place, tier in enumerate(ranking) for c in tier}
        is_in_the_faction = place.get(rival, len(ranking)) < place.get(winner, len(ranking))
        acting, changed = weight * share if is_in_the_faction else 0, ranking
        if buries:  # those whom she left unranked stay tied, above the winner
            changed = (*without((*ranking, profile.unranked(ranking)), winner), (winner,))
        if promotes:
            changed = ((rival,), *without(changed, rival))
        weights[ranking] += weight - acting
        weights[changed] += acting
    rankings = [ranking for ranking, weight in weights.items() if weight]
    rows = range(1, len(rankings) + 1)
    return Profile(profile.candidates, [(), *rankings], rows, [weights[r] for r in rankings])


def works(profile: Profile, rule: Rule, tactic: tuple[Fraction, bool, bool]) -> bool:
    winner = rule(profile)[0]
    rivals = (c for c in range(len(profile.candidates)) if c != winner)
    return any(list(rule(after(profile, winner, r, tactic))) == [r] for r in rivals)


def main() -> None:
    wards = [pv.read(file) for file in sorted(Path(sys.argv[1]).glob("*.csv"))]
    timing.heading(f"of {len(wards)} wards, a rival wins alone when", *RULES)
    for name, tactic in TACTICS.items():
        found = (sum(works(ward, rule, tactic) for ward in wards) for rule in RULES.values())
        timing.row(name, *map(str, found))
    records = (other_rules.wins_and_losses(other_rules.pairwise(ward)) for ward in wards)
    best = [(w, c) for w, c in zip(wards, map(other_rules.condorcet, records), strict=True) if c]
    timing.heading("as cast", f"elects the Condorcet winner, of {len(best)}")
    for name, rule in (RULES | {"plurality": other_rules.plurality}).items():
        timing.row(name, str(sum(list(rule(ward)) == winner for ward, winner in best)))


main()
