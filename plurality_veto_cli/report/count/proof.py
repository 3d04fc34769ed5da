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
from plurality_veto_cli.text.numerals import Amount, format_bound, plural, readable


class SummedMatching(NamedTuple):
    """The matching between the leading candidates, with everyone else as `OTHERS`."""

    groups: list[int]
    names: list[str]
    amounts: dict[tuple[int, int], Amount]


def pick_leaders(scores: Sequence[Amount], survivors: Sequence[int], most: int) -> list[int]:
    """Return up to `most` of those with a score, highest first. Survivors are picked first."""
    scored = sorted((c for c, score in enumerate(scores) if score), key=lambda c: -scores[c])
    chosen = set(sorted(scored, key=lambda c: c not in survivors)[:most])
    return [c for c in scored if c in chosen]


def sum_between_leaders(result: Result, most: int) -> SummedMatching:
    """Return the matching summed between the `most` leading candidates, and all the others."""
    groups = pick_leaders(result.scores, result.survivors, most)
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


def show_proof(view: View[Any], *, in_full: bool) -> Iterator[Block]:
    """Give the matching, pair by pair if `in_full`, and then what it proves."""
    if view.result.pairs:
        yield from introduce_matching(view)
        yield from show_matching(view, in_full=in_full)
    yield from show_guarantee(view)


def introduce_matching(view: View[Any]) -> Iterator[Block]:
    """Give the matching's heading, and the sentences that say what it shows."""
    yield Heading(view.matching_heading)
    yield Paragraph(view.matching_description.format(view.matching_subject))


def show_matching(view: View[Any], *, in_full: bool, most: int | None = None) -> Iterator[Block]:
    """Give every pair, if `in_full` and the rule has such pairs; or else their sums.

    The sums name `most` candidates, or as many as fit.
    """
    pairs = view.build_matching_table() if in_full else None
    if pairs:
        yield pairs
    else:
        yield from show_summed_matching(view.result, most)


def show_guarantee(view: View[Any]) -> Iterator[Block]:
    """Give the section "What this proves"."""
    has_details = view.result.guarantee and view.profile.reading.marks_discarded
    advice = "The inspect command has the details." if has_details else ""
    yield Heading("What this proves")
    yield Paragraph(" ".join(_describe_guarantee(view)), advice=advice)


def show_summed_matching(result: Result, most: int | None = None) -> Iterator[Block]:
    """Give the table of the matching's sums, naming `most` candidates or as many as fit."""

    def format_amount(value: Amount) -> str:
        return f"{round(value):,}" if value > 100 else readable(value)

    column_width = max(8, len(format_amount(max(result.pairs.values()))) + 3)
    fitting = max(2, min(6, 52 // column_width - 1))
    groups, names, amounts = sum_between_leaders(result, most or fitting)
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
    """Give the sentences on the bound: what it is, and what it assumes or leaves out."""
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
        times = format_bound(bound)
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
