"""The answers of `winners`, `distortion` and `compare`, as the JSON that each command prints."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any, NamedTuple

from plurality_veto_cli import limits, progress
from plurality_veto_cli.analysis import chances, other_rules, shared_ties
from plurality_veto_cli.analysis.possible_winners import BlockingCoalition, PossibleWinners
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import LotteryResult, Result
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.rules import fractional, run, simultaneous
from plurality_veto_cli.rules.engine.ties import TieOptions, TieRule, make_tie_rule
from plurality_veto_cli.text.names import NameLookup
from plurality_veto_cli.text.numerals import Amount, amount_for_json, format_exact

if TYPE_CHECKING:
    from plurality_veto_cli.analysis.distortion import WorstCase


USUAL_SEED = "1"


def tie_options_with_seed(options: RuleOptions) -> TieOptions:
    """Return the tie rule for a question. It always has a seed, which serves random orders too."""
    seed = USUAL_SEED if options.seed is None else options.seed
    return TieOptions(options.ties, options.tie_order, seed)


def find_possible_winners(
    profile: Profile, options: RuleOptions, samples: int | None
) -> dict[str, Any]:
    """Answer `winners`: who wins Plurality Veto in some order, how often, and why no one else."""
    names, ties = profile.candidates, make_tie_rule(profile, tie_options_with_seed(options))
    seed, samples = ties.options.seed or "", samples or chances.default_samples(profile)

    def named(candidates: Iterable[int]) -> list[str]:
        return [names[c] for c in candidates]

    possible = PossibleWinners(profile, ties)
    blocked = [
        possible.find_blocking_coalition(c)
        for c in progress.track("Finding matchings", range(len(names)))
    ]
    matched = [c for c, coalition in enumerate(blocked) if coalition is None]
    able = [c for c in matched if possible.scores[c]]
    wins = _count_wins(possible, ties, able, samples, seed)
    never_won = [c for c in able if not wins[c]]
    need_for_ties = shared_ties.find_who_needs_ties(profile, ties, possible.scores, never_won)
    return {
        "possible": named(able),
        "needs_ties": named(need_for_ties.certain),
        "may_need_ties": named(need_for_ties.possible),
        "matching_winners": named(matched),
        "no_first_choice": named(c for c in matched if not possible.scores[c]),
        "blocked": _blocked_as_json(names, blocked),
        "chances": {name: won / samples for name, won in zip(names, wins, strict=True)},
        "samples": samples,
        "seed": seed,
        "margin_of_error": round(chances.margin_of_error(samples), 4),
        "counted": profile.counted,
        "first_choices": dict(zip(names, possible.scores, strict=True)),
        "options": ties.recorded | profile.reading.options,
    }


def _count_wins(
    possible: PossibleWinners, ties: TieRule, able: Sequence[int], samples: int, seed: str
) -> list[int]:
    """Return how many random orders each candidate wins. If only one is `able`, he wins all."""
    if len(able) > 1:
        return chances.count_sampled_wins(possible.profile, ties, possible.scores, samples, seed)
    return [samples if c in able else 0 for c in range(len(possible.scores))]


def _blocked_as_json(
    names: Sequence[str], blocked: Sequence[BlockingCoalition | None]
) -> dict[str, dict[str, Any]]:
    """Return the coalition against each candidate who has one, with everyone by name."""
    return {
        name: {"by": [names[c] for c in coalition.by], "ballots": coalition.ballots}
        for name, coalition in zip(names, blocked, strict=True)
        if coalition
    }


def can_measure_distortion() -> bool:
    """Whether the libraries of the `distortion` extra are installed."""
    return all(find_spec(library) for library in ("highspy", "numpy"))


def require_the_solver() -> None:
    """Refuse to measure distortion without its extra, and say how to install that."""
    if not can_measure_distortion():
        raise InputError(
            "distortion needs the distortion extra. In a clone of this project, run: pip install "
            "'.[distortion]'   With pipx, run: pipx inject plurality-veto highspy numpy"
        )


def refuse_options_of_a_lottery(options: Mapping[str, object]) -> None:
    """Refuse any counting option that has a value, where `distortion` has no lottery to count."""
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{flag(name)} applies only to a lottery: --rule k-round.")


def _make_solver(profile: Profile) -> Callable[[Mapping[int, float]], "WorstCase"]:
    """Return the function that finds the worst case of a lottery on these ballots."""
    from plurality_veto_cli.analysis.distortion import DistortionSolver
    from plurality_veto_cli.analysis.peer_distortion import PeerDistortionSolver

    solver = PeerDistortionSolver(profile) if profile.peers else DistortionSolver(profile)
    return solver.worst_case


def _rounded_distortion(worst: "WorstCase") -> float | None:
    """Return a worst case's distortion to 8 places; or None if it is unbounded."""
    return None if worst.distortion is None else round(worst.distortion, 8)


OnWorstCase = Callable[[str, "WorstCase", int, int], None]
"""Is called with each candidate's name and worst case, how many are done, and of how many."""


def _find_worst_cases(
    profile: Profile,
    solve: Callable[[Mapping[int, float]], "WorstCase"],
    wanted: Sequence[int],
    on_found: OnWorstCase | None = None,
) -> tuple[dict[str, "WorstCase"], dict[str, str]]:
    """Return the wanted candidates' worst cases in name order, and the status of any unsolved.

    In a large field the most chosen are solved first, so that `on_found` hears of them soonest.
    """
    from plurality_veto_cli.analysis.linear_programs import SolverFailure

    names, first_choices, cases, unsolved = profile.candidates, profile.outright, {}, {}
    if len(names) > limits.LARGE_FIELD:
        wanted = sorted(wanted, key=lambda c: -first_choices[c])
    for done, candidate in enumerate(progress.track("Finding worst cases", wanted), 1):
        try:
            cases[candidate] = solve({candidate: 1})
        except SolverFailure as failure:
            unsolved[names[candidate]] = str(failure)
        else:
            if on_found:
                on_found(names[candidate], cases[candidate], done, len(wanted))
    return {names[c]: cases[c] for c in sorted(cases)}, unsolved


def measure_distortion(
    profile: Profile,
    lottery: Result | None,
    only: Sequence[str],
    on_found: OnWorstCase | None = None,
) -> dict[str, Any]:
    """Answer `distortion`: the worst case of each candidate, or of `only` some, and a lottery's."""
    from plurality_veto_cli.analysis.linear_programs import SolverFailure

    names = profile.candidates
    with located("--only"):
        wanted = sorted(set(map(NameLookup(names), only))) or range(len(names))
    solve = _make_solver(profile)
    cases, unsolved = _find_worst_cases(profile, solve, wanted, on_found)
    if not cases:
        name, status = next(iter(unsolved.items()))
        raise InputError(
            f"The solver could not find the worst case for {name}: it ends in {status}."
        )

    def rival(case: "WorstCase") -> str | None:
        return None if case.rival is None else names[case.rival]

    answer: dict[str, Any] = {
        "distortion": {name: _rounded_distortion(case) for name, case in cases.items()},
        "rivals": {name: rival(case) for name, case in cases.items()},
        "unsolved": unsolved,
    }
    if isinstance(lottery, LotteryResult):
        chance_of = {c: float(p) for c, p in enumerate(lottery.probabilities.values()) if p}
        try:
            with progress.watch("Finding the lottery's worst case"):
                case = solve(chance_of)
        except SolverFailure as failure:
            raise InputError(
                f"The solver could not find the lottery's worst case: it ends in {failure}. Leave "
                "out --rule, for the candidates' own."
            ) from None
        answer |= {"lottery": _rounded_distortion(case), "lottery_rival": rival(case)}
        answer["probabilities"] = {
            name: format_exact(p) for name, p in lottery.probabilities.items()
        }
        answer["options"] = dict(lottery.options)
    return answer


def compare_rules(
    profile: Profile, options: RuleOptions, *, with_distortion: bool
) -> dict[str, Any]:
    """Answer `compare`: whom each rule elects, and how every two candidates do head to head."""
    # Here an empty seed counts as none.
    tie_rule = tie_options_with_seed(replace(options, seed=options.seed or None))
    above = other_rules.pairwise(profile)
    records = other_rules.wins_and_losses(above)
    runoff_winners, is_runoff_tie_broken = other_rules.instant_runoff(profile)

    winners = _count_veto_rules(profile, tie_rule)
    other_winners = {
        "plurality": other_rules.plurality(profile),
        "irv": runoff_winners,
        "borda": other_rules.borda(profile),
        "copeland": other_rules.copeland(records),
        "condorcet": other_rules.condorcet(records),
    }
    for rule, candidates in other_winners.items():
        winners[rule] = [profile.candidates[c] for c in candidates]
    answer: dict[str, Any] = {
        "winners": winners,
        "irv_tie_broken": is_runoff_tie_broken,
        "seed": tie_rule.seed,
        "pairwise": _pairwise_as_json(profile.candidates, above),
    }
    has_too_many_peers = profile.peers and len(profile.candidates) > limits.PEERS_FOR_DISTORTION
    if with_distortion and can_measure_distortion() and not has_too_many_peers:
        answer |= _measure_winners(profile, set().union(*winners.values()))
    return answer | {"options": make_tie_rule(profile, tie_rule).recorded | profile.reading.options}


class _ComparedCount(NamedTuple):
    """A count by a veto rule that `compare` shows."""

    rule: str
    order: str | None = None
    quick_count: Callable[[Profile, TieOptions], Sequence[str]] | None = None
    """Finds only the winners, where the rule has a way that spares building its proof."""


_COMPARED_COUNTS = {
    "plurality-veto": _ComparedCount("plurality-veto"),
    "plurality-veto-reverse": _ComparedCount("plurality-veto", order="reverse"),
    "plurality-veto-random": _ComparedCount("plurality-veto", order="random"),
    "fractional": _ComparedCount("fractional", quick_count=fractional.count_winners_only),
    "chain": _ComparedCount("chain"),
    "serial": _ComparedCount("serial"),
    "simultaneous": _ComparedCount("simultaneous", quick_count=simultaneous.count_winners_only),
}


def _count_veto_rules(profile: Profile, tie_rule: TieOptions) -> dict[str, list[str]]:
    """Return the winners of each compared count that the ballots' weights and number allow."""
    allowed = [
        (name, count)
        for name, count in _COMPARED_COUNTS.items()
        if profile.goes_ballot_by_ballot or RULES[count.rule].splits_weights
    ]
    return {
        name: list(_find_winners(profile, count, tie_rule))
        for name, count in progress.track("Counting", allowed)
    }


def _find_winners(profile: Profile, count: _ComparedCount, tie_rule: TieOptions) -> Sequence[str]:
    """Return the winners of one compared count. It is given the seed only if it needs one."""
    if count.quick_count:
        return count.quick_count(profile, tie_rule)
    needs_seed = count.order == "random" or tie_rule.ties == "lot"
    options = RuleOptions(
        order=count.order,
        seed=tie_rule.seed if needs_seed else None,
        ties=tie_rule.ties,
        tie_order=tie_rule.tie_order,
    )
    return run.run_rule(profile, count.rule, options).winners


def _pairwise_as_json(names: Sequence[str], above: Sequence[Sequence[Amount]]) -> dict[str, Any]:
    """Return, for each two names, the weight that puts the first above the second."""
    return {
        name: {
            other: amount_for_json(weight)
            for other, weight in zip(names, row, strict=True)
            if other != name
        }
        for name, row in zip(names, above, strict=True)
    }


def _measure_winners(profile: Profile, winners: set[str]) -> dict[str, Any]:
    """Return the entries of `compare`'s JSON that give these candidates' distortion."""
    wanted = [c for c, name in enumerate(profile.candidates) if name in winners]
    cases, unsolved = _find_worst_cases(profile, _make_solver(profile), wanted)
    distortion = {name: _rounded_distortion(case) for name, case in cases.items()}
    return {"unsolved": unsolved, "distortion": distortion}
