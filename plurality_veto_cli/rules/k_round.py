"""k-Round Plurality Veto: Algorithm 3."""

import re
from dataclasses import replace
from fractions import Fraction
from hashlib import sha256
from itertools import accumulate

from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import Guarantee, LotteryResult
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules.engine.conclusion import build_result_of_rounds
from plurality_veto_cli.rules.engine.order import GeneratedSeed, TurnOrder
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices, follow_order
from plurality_veto_cli.rules.protocol import Rule
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import simplify


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> LotteryResult:
    """Stop Plurality Veto after k rounds for a lottery, and draw its winner if a seed is given.

    Expected distortion is at most 3 on complete ballots, for every k (Theorem 3).

    1. Run k rounds of Plurality Veto.
    2. Each candidate's chance is his share of the n − k points that are left.
    """
    n = len(profile.counted_ballots)
    k = _parse_rounds(options.rounds, n)
    turns = TurnOrder(profile, options.order, options.seed, turns=k)
    supports, scores = assign_first_choices(profile, ties)
    standing = Standing(profile, profile.candidates, scores)
    trace = follow_order(standing, turns, ties.make_tie_breaker(turns.taken), supports)
    points_left = zip(profile.candidates, standing.scores, strict=True)
    chances = {name: Fraction(score, n - k) for name, score in points_left}

    recorded = {"rounds": k} | turns.recorded | ties.recorded
    winners: tuple[str, ...] = ()
    seed, flow = options.seed, options.flow
    if seed is not None and not isinstance(seed, GeneratedSeed):
        recorded |= {"seed": seed, "draw": True}
        winners = (profile.candidates[_draw_winner(seed, standing.scores)],)
    if flow is not None:
        with located("--flow"):
            recorded["flow"] = profile.candidates[names.NameLookup(profile.candidates)(flow)]
    survivors = tuple(sorted(standing.candidates))
    result = build_result_of_rounds(
        LotteryResult, standing, trace, scores, survivors, recorded, probabilities=chances
    )
    if k == 0:  # random dictatorship's sharper bound
        bound = min(3 - Fraction(2, n), Fraction(2 if profile.peers else 3))
        result = replace(result, guarantee=Guarantee(0, simplify(bound)))
    return replace(result, winners=winners)


def _parse_rounds(number_or_share: int | str | None, n: int) -> int:
    """Return the k that `--rounds` gives, as a number or as a percentage of the n ballots."""
    if number_or_share is None:
        raise InputError("--rule k-round needs --rounds K: a number, or a share such as 50%.")
    text = str(number_or_share).strip()
    k = None
    if re.fullmatch(r"\d{1,20}", text, re.ASCII):
        k = int(text)
    elif percentage := re.fullmatch(r"(\d{1,3}(?:\.\d{1,20})?) ?%", text, re.ASCII):
        k = int(Fraction(percentage[1]) * n / 100)
    if k is None or k >= n:
        raise InputError(
            f"--rounds {number_or_share}: with {n:,} ballots counted, give 0 to {n - 1:,}, or a "
            "share under 100%."
        )
    return k


def _draw_winner(seed: str, scores: list[int]) -> int:
    """Return the holder of the point that SHA-256 of "SEED,draw" picks, counting in name order."""
    digest = sha256(f"{seed},draw".encode(errors="surrogateescape")).digest()
    point = int.from_bytes(digest, "big") % sum(scores)
    return next(c for c, passed in enumerate(accumulate(scores)) if point < passed)


RULE: Rule = count
