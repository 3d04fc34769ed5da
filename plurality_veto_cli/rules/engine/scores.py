"""Starting scores (the paper's q) for the rules that take any, scaled to the total weight."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.counting import DEFAULT_SCORES, Scores
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, format_exact, simplify


def compute_starting_scores(
    profile: Profile, scores: Scores, ties: TieRule
) -> tuple[list[Amount], dict[str, Any]]:
    """Return the scores that `--scores` asks for, and the option that records them.

    They are scaled to add up to the total weight of the ballots.
    """
    kind = DEFAULT_SCORES if scores is None else scores
    recorded: Any = kind
    points: list[Amount]
    if kind == "plurality":
        points = ties.split_first_choices()
    elif kind == "uniform" or (kind == "borda" and len(profile.candidates) == 1):
        points = [1] * len(profile.candidates)
    elif kind == "borda":
        points = compute_borda_scores(profile)
    else:
        with located("--scores"):
            points = _parse_listed_scores(profile, kind)
        recorded = dict(zip(profile.candidates, map(format_exact, points), strict=True))
    scale = Fraction(profile.weight, sum(points))
    return [simplify(point * scale) for point in points], {"scores": recorded}


def compute_borda_scores(profile: Profile) -> list[Amount]:
    """Return each candidate's Borda score: m − 1 points for first place, down to 0 for last.

    Tied or unranked candidates share their places' points.
    """
    m = len(profile.candidates)
    doubled: list[Amount] = [0] * m
    everyone: Amount = 0  # each starts with the points for being unranked
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        unranked = m - sum(map(len, ranking)) - 1
        everyone += weight * unranked
        above = 0
        for tier in ranking:
            points = 2 * (m - above) - len(tier) - 1
            for candidate in tier:
                doubled[candidate] += weight * (points - unranked)
            above += len(tier)
    return [simplify(Fraction(doubled[c] + everyone, 2)) for c in range(m)]


def _parse_listed_scores(
    profile: Profile, listed: str | Mapping[str, Amount | str]
) -> list[Amount]:
    """Return each candidate's score from a list such as "Ash=2,Birch=1.5". The unlisted get 0."""
    if isinstance(listed, str):
        parts = (entry.rpartition("=") for entry in names.parse_record(listed))
        entries = [(name, value) for name, _, value in parts]
    else:
        entries = [(name, str(value)) for name, value in listed.items()]
    find = names.NameLookup(profile.candidates)
    points: dict[int, Amount] = {}
    for name, value in entries:
        if not name:
            raise Fault("give plurality, uniform, borda, or a list such as Ash=2,Birch=1.5.")
        if not re.fullmatch(r" *(\d{0,60}\.?\d{1,60}|\d{1,60}/[1-9]\d{0,60})", value, re.ASCII):
            raise Fault(f"{names.quoted(value)} is not a score: that is a number, 0 or more.")
        if find(name) in points:
            raise Fault(f"{names.quoted(name)} has two scores.")
        points[find(name)] = simplify(Fraction(value))
    if not any(points.values()):
        raise Fault("some candidate needs a score above 0.")
    return [points.get(c, 0) for c in range(len(profile.candidates))]
