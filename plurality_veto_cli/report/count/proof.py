"""The matching, why each pair holds, and what it proves."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from plurality_veto_cli.model.result import Result
from plurality_veto_cli.model.traces import OTHERS
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.report.shares import format_percent
from plurality_veto_cli.text.numerals import Amount, plural, readable, rounded_up


class SummedMatching(NamedTuple):
    """The matching between the leading candidates, with everyone else as `OTHERS`."""

    groups: list[int]
    names: list[str]
    amounts: dict[tuple[int, int], Amount]


def leaders(result: Result, most: int) -> list[int]:
    return pick_leaders(result.scores, result.survivors, most)


def pick_leaders(scores: Sequence[Amount], survivors: Sequence[int], most: int) -> list[int]:
    """The survivors and the highest starting scores, highest first."""
    scored = sorted((c for c, score in enumerate(scores) if score), key=lambda c: -scores[c])
    chosen = set(sorted(scored, key=lambda c: c not in survivors)[:most])
    return [c for c in scored if c in chosen]


def sum_between_leaders(result: Result, most: int) -> SummedMatching:
    groups = leaders(result, most)
    amounts: dict[tuple[int, int], Amount] = defaultdict(int)
    for (first_choice, cancelled), amount in result.pairs.items():
        pair = (
            first_choice if first_choice in groups else OTHERS,
            cancelled if cancelled in groups else OTHERS,
        )
        amounts[pair] += amount
    names = [result.labels[c] for c in groups]
    if any(OTHERS in pair for pair in amounts):
        return SummedMatching([*groups, OTHERS], [*names, "all others"], amounts)
    return SummedMatching(groups, names, amounts)


def show_proof(view: View[Any], in_full: bool) -> Iterator[Block]:
    """Give the matching, pair by pair if `whole`, and then what it proves."""
    if view.result.pairs:
        yield from introduce_matching(view)
        yield from show_matching(view, in_full)
    yield from show_guarantee(view)


def introduce_matching(view: View[Any]) -> Iterator[Block]:
    yield Heading(view.matching_heading)
    yield Paragraph(view.matching_description.format(view.matching_subject))


def show_matching(view: View[Any], in_full: bool, most: int | None = None) -> Iterator[Block]:
    """Give every pair, if `whole` and the rule has such pairs; or else their sums."""
    pairs = view.build_matching_table() if in_full else None
    yield from [pairs] if pairs else show_summed_matching(view.result, most)


def show_guarantee(view: View[Any]) -> Iterator[Block]:
    has_details = view.result.guarantee and view.profile.reading.marks_discarded
    advice = "The inspect command has the details." if has_details else ""
    yield Heading("What this proves")
    yield Paragraph(" ".join(_describe_guarantee(view)), advice=advice)


def show_summed_matching(result: Result, most: int | None = None) -> Iterator[Block]:
    """With `most` candidates named, or else as many as fit 80 columns."""

    def format_amount(value: Amount) -> str:
        return f"{round(value):,}" if value > 100 else readable(value)

    cell = len(format_amount(max(result.pairs.values()))) + 3
    groups, names, amounts = sum_between_leaders(
        result, most or max(2, min(6, 52 // max(cell, 8) - 1))
    )
    keys = ["Others" if group == OTHERS else f"({n})" for n, group in enumerate(groups, 1)]
    yield Paragraph("Summed, with a row for each first choice and a column for whom it cancels:")
    rows = [
        (
            name if first_choice == OTHERS else f"{key} {name}",
            *(format_amount(amounts.get((first_choice, cancelled), 0)) for cancelled in groups),
        )
        for first_choice, key, name in zip(groups, keys, names, strict=True)
    ]
    yield Table(("First choice", *keys), "t" + "n" * len(groups), rows)


def _describe_guarantee(view: View[Any]) -> Iterator[str]:
    if view.result.guarantee is None:
        yield (
            "The matching holds for these starting scores. No bound is claimed on how far the "
            "winner can be from the voters: one is proved only when the scores are first choices."
        )
        return
    (assumed, bound), profile = view.result.guarantee, view.profile
    if assumed:
        share = Fraction(assumed, profile.weight)
        rounded = f"{float(share):.0%}" if 0.01 <= share <= 0.99 else format_percent(share)
        yield (
            f"{rounded} of the proof rests on {view.assumptions_are_about}. "
            + (
                "So it gives no bound on how far the winner can be from the voters."
                if bound is None
                else "What follows holds whatever they think of those."
            )
        )
    if bound is not None:
        times = rounded_up(bound)
        of_peers = " and standing at her own point" if profile.peers else ""
        yield (
            f"Distortion is at most {times}. Picture voters and candidates on a map, with each "
            f"voter ranking nearer candidates higher{of_peers}. Wherever they all are, the voters' "
            f"{view.describe_distance()} is at most {times} times what it would be for the best "
            f"{view.alternative_noun}."
        )
    if discarded := profile.reading.marks_discarded:
        yield (
            f"This is about the ballots as cleaned: {plural(discarded, 'counted ballot')} lost "
            "some marks, such as after an overvote."
        )
