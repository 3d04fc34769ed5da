"""Comparing how a result was counted with what was announced.

These functions give each option with both its values, whether or not the two differ.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.core.ballots import Ballots
from plurality_veto_cli.checker.differences.difference import Difference
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.counting import (
    COUNTING,
    DEFAULT_DEAD_HEAT,
    DEFAULT_ORDER,
    DEFAULT_SCORES,
    DEFAULT_TIES,
    RuleOptions,
)
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.text import names

_COMPARED_APART = {
    "order",
    "seed",
    "ties",
    "tie_order",
    "seats",
    "q",
    "rounds",
    "flow",
    "start",
    "scores",
    "places",
    "none_of_the_above",
    "dead_heat",
}
"""The options that have several spellings. Any other must be equal as it stands."""


def differences_in_counting(
    verdict: Verdict, options: Options, profile: Profile, ballots: Ballots
) -> Iterator[Difference]:
    """Give the rule and every counting option, as recorded and as announced."""
    recorded, given = verdict.options, options.counting
    yield "rule", verdict.rule, options.rule_name
    yield from _order_and_ties(verdict, options, profile, ballots)
    yield from _options_of_the_rule(recorded, given, profile, ballots)
    yield "places", recorded.get("places", 1), given.places or 1
    dead_heat = recorded.get("dead_heat", DEFAULT_DEAD_HEAT)
    yield "dead_heat", dead_heat, given.dead_heat or DEFAULT_DEAD_HEAT
    yield from _none_of_the_above(verdict, given.none_of_the_above, profile)
    for name in sorted(COUNTING.keys() - _COMPARED_APART):
        yield name, recorded.get(name), getattr(given, name)


def _order_and_ties(
    verdict: Verdict, options: Options, profile: Profile, ballots: Ballots
) -> Iterator[Difference]:
    """Give the voter order and the tie rule, as recorded and as announced."""
    recorded, given = verdict.options, options.counting
    if options.order_file is None:
        yield "order", recorded.get("order", DEFAULT_ORDER), given.order or DEFAULT_ORDER
    else:
        yield (
            "order_file",
            _is_that_order(verdict, options.order_file, profile.voters, ballots),
            True,
        )
    if given.tie_order is None:
        yield "tie_order", recorded.get("tie_order"), None
        if "tie_order" not in recorded:
            yield "ties", recorded["ties"], given.ties or DEFAULT_TIES
    else:
        listed = _as_spelt_in(given.tie_order, profile)
        yield "tie_order", recorded.get("tie_order"), [n for n in listed if n in profile.candidates]


def _options_of_the_rule(
    recorded: Mapping[str, Any], given: RuleOptions, profile: Profile, ballots: Ballots
) -> Iterator[Difference]:
    """Give the options that only some rules take, as recorded and as announced."""
    seats = given.seats or (profile.reading.seats if "seats" in recorded else None)
    yield "seats", recorded.get("seats"), seats
    yield "q", recorded.get("q"), given.q or (seats and seats // 2 + 1)
    yield "rounds", recorded.get("rounds"), _announced_rounds(given.rounds, ballots.counted)
    yield "flow", recorded.get("flow"), given.flow and _as_spelt_in([given.flow], profile)[0]
    if "start" in recorded or given.start is not None:
        yield "start", recorded.get("start"), _announced_start(given.start, profile.voters, ballots)
    if not _are_those_scores(recorded.get("scores", DEFAULT_SCORES), given.scores, profile):
        scores = recorded.get("scores", DEFAULT_SCORES)
        typed = scores if isinstance(scores, str) else [f"{n}={s}" for n, s in scores.items()]
        yield "scores", typed, given.scores or DEFAULT_SCORES


def _none_of_the_above(
    verdict: Verdict, announced: str | None, profile: Profile
) -> Iterator[Difference]:
    """Compare the choice that takes no seat, which the contest may spell in its own way.

    A stored result may have taken such a spelling for a person. That is no fault unless it won.
    """
    recorded = verdict.options.get("none_of_the_above")
    nobody = names.find_same_name(announced, profile.candidates) if announced else None
    is_spelt_otherwise = (
        announced and nobody and names.comparison_key(announced) != names.comparison_key(nobody)
    )
    has_won = nobody in (*verdict.elected, *verdict.undecided)
    if recorded is not None or has_won or not is_spelt_otherwise:
        yield "none_of_the_above", recorded, nobody


def _as_spelt_in(typed: Sequence[str], profile: Profile) -> list[str]:
    """Return names as the profile spells them. Any that it lacks stays as it was typed."""
    find = names.NameLookup(profile.candidates)
    return [name if (c := find.get(name)) is None else profile.candidates[c] for name in typed]


def _is_that_order(
    verdict: Verdict, file: str, voters: Sequence[str] | None, ballots: Ballots
) -> bool:
    """Whether the recorded order and vetoes are those of the announced order file."""
    from plurality_veto_cli.documents.order_file import read_order

    if RULES[verdict.rule].goes_by_row:
        counted = ballots.counted_rows
    else:
        voters, counted = voters and ballots.by_ballot(voters), ballots.counted_ballots
    listed, remarks = read_order(file, voters, counted, ballots.names)
    verdict.doubts += remarks.doubts
    recorded = verdict.options
    order = recorded.get("order_list")
    if order is None or order != listed.ballots[: len(order)]:
        return False

    def as_keys(vetoes: Sequence[str | None] | None) -> list[str | None]:
        named = vetoes or [None] * len(order)
        return [name and names.comparison_key(names.unescape(name)) for name in named[: len(order)]]

    return as_keys(recorded.get("vetoes")) == as_keys(listed.vetoes)


def _announced_rounds(given: int | str | None, counted: int) -> object:
    """Return the number of rounds that `--rounds` stands for, which may be a share."""
    with suppress(ValueError, ZeroDivisionError):
        text = str(given).strip()
        share = text.endswith("%") and text[:-1].strip().replace(".", "").isdigit()
        return int(Fraction(text[:-1]) * counted / 100) if share else int(text)
    return given


def _announced_start(
    given: int | str | None, voters: Sequence[str] | None, ballots: Ballots
) -> object:
    """Return the number of the ballot that `--start` stands for, which may be a voter id."""
    if given is None:
        return ballots.counted_ballots[0] + 1
    text = names.comparison_key(str(given))
    if text.isdecimal():
        return int(text)
    ids = list(map(names.comparison_key, ballots.by_ballot(voters or ())))
    return ids.index(text) + 1 if text in ids else given


def _are_those_scores(
    recorded: Any, given: str | Mapping[str, Any] | None, profile: Profile
) -> bool:
    """Whether the recorded starting scores are those that `--scores` stands for."""
    if isinstance(recorded, str) or not isinstance(given, str):
        return bool(recorded == (given or DEFAULT_SCORES))
    with suppress(ValueError, ZeroDivisionError):
        typed, _, points = zip(
            *(entry.rpartition("=") for entry in names.parse_record(given)), strict=True
        )
        scores = dict(zip(_as_spelt_in(typed, profile), map(Fraction, points), strict=True))
        return {n: s for n, s in scores.items() if s} == {
            n: Fraction(s) for n, s in recorded.items() if s != "0"
        }
    return False
