"""The auditor's three questions, each answered as the JSON that its command prints."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from plurality_veto_cli import limits, progress, rules
from plurality_veto_cli.analysis import chances, other_rules
from plurality_veto_cli.analysis.possible import Possible
from plurality_veto_cli.numerals import exact
from plurality_veto_cli.options import RuleOptions
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import LotteryResult, Result
from plurality_veto_cli.rules.simultaneous import winners_only
from plurality_veto_cli.rules.ties import Ties

if TYPE_CHECKING:
    from plurality_veto_cli.analysis.distortion import Worst


def who_can_win(profile: Profile, ties: Ties, samples: int | None, seed: str) -> dict[str, Any]:
    names, possible = profile.candidates, Possible(profile, ties)
    blocked = [possible.blocked(c) for c in progress.track("Finding matchings", range(len(names)))]
    matched = [c for c, reason in enumerate(blocked) if reason is None]
    able = [c for c in matched if possible.scores[c]]
    samples = samples or chances.default_samples(profile)
    wins = [samples * (c in able) for c in range(len(names))]
    if len(able) > 1:
        wins = chances.wins(possible.profile, ties, possible.scores, samples, seed)
    return {
        "possible": [names[c] for c in able],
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
        "margin_of_error": round(chances.margin(samples), 4),
        "counted": profile.counted,
        "first_choices": dict(zip(names, possible.scores, strict=True)),
        "options": ties.recorded | profile.reading.options,
    }


def can_measure_distortion() -> bool:
    return all(find_spec(library) for library in ("highspy", "numpy"))


def _solver(profile: Profile) -> Callable[[Mapping[int, float]], "Worst"]:
    from plurality_veto_cli.analysis.distortion import Distortion
    from plurality_veto_cli.analysis.peer_distortion import PeerDistortion

    return (PeerDistortion if profile.peers else Distortion)(profile).worst


def _rounded(worst: "Worst") -> float | None:
    return None if worst.distortion is None else round(worst.distortion, 8)


def how_good(profile: Profile, lottery: Result | None) -> dict[str, Any]:
    names, worst = profile.candidates, _solver(profile)
    cases = {
        names[c]: worst({c: 1}) for c in progress.track("Finding worst cases", range(len(names)))
    }

    def rival(case: "Worst") -> str | None:
        return None if case.rival is None else names[case.rival]

    answer: dict[str, Any] = {
        "distortion": {name: _rounded(case) for name, case in cases.items()},
        "rivals": {name: rival(case) for name, case in cases.items()},
    }
    if isinstance(lottery, LotteryResult):
        with progress.watch("Finding the lottery's worst case"):
            case = worst({c: float(p) for c, p in enumerate(lottery.probabilities.values()) if p})
        answer |= {"lottery": _rounded(case), "lottery_rival": rival(case)}
        answer["probabilities"] = {name: exact(p) for name, p in lottery.probabilities.items()}
        answer["options"] = dict(lottery.options)
    return answer


def side_by_side(profile: Profile, options: RuleOptions, seed: str) -> dict[str, Any]:
    """`options` holds the tie rule."""
    margins = other_rules.head_to_head(profile)
    runoff, tie_broken = other_rules.instant_runoff(profile)

    # The rules that split tied weights draw no lots.
    splitting = replace(options, ties=None) if options.ties == "lot" else options
    options = replace(options, seed=seed) if options.ties == "lot" else options

    def veto(rule: str, **changes: Any) -> Callable[[], list[str]]:
        given = replace(splitting if rules.RULES[rule].splits else options, **changes)
        return lambda: list(rules.run(profile, rule, given).winners)

    def named(find: Callable[[], list[int]]) -> Callable[[], list[str]]:
        return lambda: [profile.candidates[c] for c in find()]

    counts = {
        "plurality-veto": veto("plurality-veto"),
        "plurality-veto-reverse": veto("plurality-veto", order="reverse"),
        "plurality-veto-random": veto("plurality-veto", order="random", seed=seed),
        "fractional": veto("fractional"),
        "chain": veto("chain"),
        "serial": veto("serial"),
        "simultaneous": lambda: list(winners_only(profile, splitting)),
        "plurality": named(lambda: other_rules.plurality(profile)),
        "irv": named(lambda: runoff),
        "borda": named(lambda: other_rules.borda(profile)),
        "copeland": named(lambda: other_rules.copeland(margins)),
        "condorcet": named(lambda: other_rules.condorcet(margins)),
    }
    if not profile.goes_ballot_by_ballot:
        counts = {rule: counts[rule] for rule in ("fractional", *list(counts)[-6:])}
    winners = {rule: counts[rule]() for rule in progress.track("Counting", list(counts))}
    answer = {"winners": winners, "irv_tie_broken": tie_broken, "seed": seed}
    if can_measure_distortion() and not (
        profile.peers and len(profile.candidates) > limits.PEERS_FOR_DISTORTION
    ):
        worst, elected = _solver(profile), set().union(*winners.values())
        chosen = [c for c, name in enumerate(profile.candidates) if name in elected]
        answer["distortion"] = {
            profile.candidates[c]: _rounded(worst({c: 1}))
            for c in progress.track("Finding worst cases", chosen)
        }
    return answer | {"options": Ties(profile, options).recorded | profile.reading.options}
