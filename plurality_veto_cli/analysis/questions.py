"""The auditor's three questions, each answered as the JSON that its command prints."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from plurality_veto_cli import limits, progress
from plurality_veto_cli.analysis import chances, other_rules, shared_ties
from plurality_veto_cli.analysis.possible import PossibleWinners
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import LotteryResult, Result
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.rules import fractional, run, simultaneous
from plurality_veto_cli.rules.engine.ties import TieOptions, make_tie_rule
from plurality_veto_cli.text.names import Lookup
from plurality_veto_cli.text.numerals import exact, for_json

if TYPE_CHECKING:
    from plurality_veto_cli.analysis.distortion import WorstCase


USUAL_SEED = "1"


def tie_rule_of(given: RuleOptions) -> TieOptions:
    """Return the tie rule for a question. It always has a seed, which serves random orders too."""
    return TieOptions(given.ties, given.tie_order, USUAL_SEED if given.seed is None else given.seed)


def who_can_win(profile: Profile, given: RuleOptions, samples: int | None) -> dict[str, Any]:
    """Answer `winners`: who wins Plurality Veto in some order, how often, and why no one else."""
    ties = make_tie_rule(profile, tie_rule_of(given))
    names, possible, seed = (
        profile.candidates,
        PossibleWinners(profile, ties),
        ties.options.seed or "",
    )
    blocked = [possible.blocked(c) for c in progress.track("Finding matchings", range(len(names)))]
    matched = [c for c, reason in enumerate(blocked) if reason is None]
    able = [c for c in matched if possible.scores[c]]
    samples = samples or chances.default_samples(profile)
    wins = [samples if c in able else 0 for c in range(len(names))]
    if len(able) > 1:
        wins = chances.count_sampled_wins(possible.profile, ties, possible.scores, samples, seed)
    never_won = [c for c in able if not wins[c]]
    need_for_ties = shared_ties.find_who_needs_ties(profile, ties, possible.scores, never_won)
    return {
        "possible": [names[c] for c in able],
        "needs_ties": [names[c] for c in need_for_ties.certain],
        "may_need_ties": [names[c] for c in need_for_ties.possible],
        "matching_winners": [names[c] for c in matched],
        "no_first_choice": [names[c] for c in matched if not possible.scores[c]],
        "blocked": {
            name: {"by": [names[c] for c in reason.by], "ballots": reason.ballots}
            for name, reason in zip(names, blocked, strict=True)
            if reason
        },
        "chances": {name: won / samples for name, won in zip(names, wins, strict=True)},
        "samples": samples,
        "seed": seed,
        "margin_of_error": round(chances.margin_of_error(samples), 4),
        "counted": profile.counted,
        "first_choices": dict(zip(names, possible.scores, strict=True)),
        "options": ties.recorded | profile.reading.options,
    }


def can_measure_distortion() -> bool:
    return all(find_spec(library) for library in ("highspy", "numpy"))


def require_the_solver() -> None:
    """Refuse to measure distortion without its extra, and say how to install that."""
    if not can_measure_distortion():
        raise InputError(
            "distortion needs the distortion extra. In a clone of this project, run: pip install "
            "'.[distortion]'   With pipx, run: pipx inject plurality-veto highspy numpy"
        )


def refuse_options_of_a_lottery(given: Mapping[str, object]) -> None:
    """Refuse any counting option that has a value, where `distortion` has no lottery to count."""
    for name, value in given.items():
        if value is not None:
            raise InputError(f"{flag(name)} applies only to a lottery: --rule k-round.")


def _make_solver(profile: Profile) -> Callable[[Mapping[int, float]], "WorstCase"]:
    from plurality_veto_cli.analysis.distortion import DistortionSolver
    from plurality_veto_cli.analysis.peer_distortion import PeerDistortionSolver

    return (PeerDistortionSolver if profile.peers else DistortionSolver)(profile).worst


def _rounded_distortion(worst: "WorstCase") -> float | None:
    return None if worst.distortion is None else round(worst.distortion, 8)


OnWorstCase = Callable[[str, "WorstCase", int, int], None]
"""Is told of each worst case as it is found, with how many are done, and of how many."""


def _find_worst_cases(
    profile: Profile,
    worst: Callable[[Mapping[int, float]], "WorstCase"],
    wanted: Sequence[int],
    found: OnWorstCase | None = None,
) -> tuple[dict[str, "WorstCase"], dict[str, str]]:
    """In name order; and for any that the solver could not find, its status."""
    from plurality_veto_cli.analysis.linear_programs import SolverFailure

    names, firsts, cases, unsolved = profile.candidates, profile.outright, {}, {}
    if len(names) > limits.LARGE_FIELD:
        wanted = sorted(wanted, key=lambda c: -firsts[c])
    for done, candidate in enumerate(progress.track("Finding worst cases", wanted), 1):
        try:
            cases[candidate] = worst({candidate: 1})
        except SolverFailure as status:
            unsolved[names[candidate]] = str(status)
        else:
            if found:
                found(names[candidate], cases[candidate], done, len(wanted))
    return {names[c]: cases[c] for c in sorted(cases)}, unsolved


def how_good(
    profile: Profile, lottery: Result | None, only: Sequence[str], found: OnWorstCase | None = None
) -> dict[str, Any]:
    """Answer `distortion`: the worst case of each candidate, or of `only` some, and a lottery's."""
    from plurality_veto_cli.analysis.linear_programs import SolverFailure

    names = profile.candidates
    with located("--only"):
        wanted = sorted(set(map(Lookup(names), only))) or range(len(names))
    worst = _make_solver(profile)
    cases, unsolved = _find_worst_cases(profile, worst, wanted, found)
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
        chances_ = {c: float(p) for c, p in enumerate(lottery.probabilities.values()) if p}
        try:
            with progress.watch("Finding the lottery's worst case"):
                case = worst(chances_)
        except SolverFailure as failed:
            raise InputError(
                f"The solver could not find the lottery's worst case: it ends in {failed}. Leave "
                "out --rule, for the candidates' own."
            ) from None
        answer |= {"lottery": _rounded_distortion(case), "lottery_rival": rival(case)}
        answer["probabilities"] = {name: exact(p) for name, p in lottery.probabilities.items()}
        answer["options"] = dict(lottery.options)
    return answer


def side_by_side(profile: Profile, options: RuleOptions, with_distortion: bool) -> dict[str, Any]:
    """Answer `compare`: whom each rule elects, and how every two candidates do head to head."""
    tie_rule = tie_rule_of(
        replace(options, seed=options.seed or None)
    )  # here an empty seed is none
    above = other_rules.pairwise(profile)
    records = other_rules.wins_and_losses(above)
    runoff, tie_broken = other_rules.instant_runoff(profile)

    def veto(rule: str, order: str | None = None) -> Callable[[], list[str]]:
        ties, tie_order, _ = tie_rule
        seed = tie_rule.seed if order == "random" or ties == "lot" else None
        given = RuleOptions(order=order, seed=seed, ties=ties, tie_order=tie_order)
        return lambda: list(run.run_rule(profile, rule, given).winners)

    def named(find: Callable[[], list[int]]) -> Callable[[], list[str]]:
        return lambda: [profile.candidates[c] for c in find()]

    counts = {
        "plurality-veto": veto("plurality-veto"),
        "plurality-veto-reverse": veto("plurality-veto", order="reverse"),
        "plurality-veto-random": veto("plurality-veto", order="random"),
        "fractional": lambda: list(fractional.winners_only(profile, tie_rule)),
        "chain": veto("chain"),
        "serial": veto("serial"),
        "simultaneous": lambda: list(simultaneous.winners_only(profile, tie_rule)),
        "plurality": named(lambda: other_rules.plurality(profile)),
        "irv": named(lambda: runoff),
        "borda": named(lambda: other_rules.borda(profile)),
        "copeland": named(lambda: other_rules.copeland(records)),
        "condorcet": named(lambda: other_rules.condorcet(records)),
    }
    if not profile.goes_ballot_by_ballot:
        by_ballot = ("plurality-veto", "chain", "serial")
        counts = {rule: counts[rule] for rule in counts if not rule.startswith(by_ballot)}
    winners = {rule: counts[rule]() for rule in progress.track("Counting", list(counts))}
    answer: dict[str, Any] = {
        "winners": winners,
        "irv_tie_broken": tie_broken,
        "seed": tie_rule.seed,
    }
    answer["pairwise"] = {
        name: {
            other: for_json(n)
            for other, n in zip(profile.candidates, row, strict=True)
            if other != name
        }
        for name, row in zip(profile.candidates, above, strict=True)
    }
    is_too_many = profile.peers and len(profile.candidates) > limits.PEERS_FOR_DISTORTION
    if with_distortion and can_measure_distortion() and not is_too_many:
        elected = set().union(*winners.values())
        chosen = [c for c, name in enumerate(profile.candidates) if name in elected]
        cases, answer["unsolved"] = _find_worst_cases(profile, _make_solver(profile), chosen)
        answer["distortion"] = {name: _rounded_distortion(case) for name, case in cases.items()}
    return answer | {"options": make_tie_rule(profile, tie_rule).recorded | profile.reading.options}
