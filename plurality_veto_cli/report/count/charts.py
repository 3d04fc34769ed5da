"""The drawings of a matching, and what all the charts share. Floats only place the ink."""

from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.model.result import Result
from plurality_veto_cli.model.traces import OTHERS
from plurality_veto_cli.report.count import proof
from plurality_veto_cli.report.count.views.rounds import RoundsView
from plurality_veto_cli.report.render import labels
from plurality_veto_cli.text.numerals import readable

MOST_NAMED = 6
"""So many candidates are named in a chart, unless more are elected."""
FONT_SIZE = 12
"""In a drawing 340 wide, which is about the room that a phone has."""
FRAME = 56, 326, 26, 216
"""The left, right, top and bottom of a plot with its scale on the left."""


def choose_ticks(top: float) -> list[float]:
    """Return a few evenly spaced round numbers for an axis, from 0 to at most `top`."""
    step = float(10 ** (len(str(int(top))) - 1))
    if top < 2.5 * step:
        step = max(1, step / 2)
    elif top > 5 * step:
        step *= 2
    return [step * i for i in range(int(top / step) + 1)]


def format_tick(number: float) -> str:
    """Write a number for an axis, in three figures at most, as in "12.5k"."""
    for size, suffix in ((1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if number >= size:
            return f"{number / size:.3g}{suffix}"
    return f"{number:.3g}"


def draw_pairs(view: RoundsView[Any]) -> dict[str, Any]:
    """Return what the `pairs` figure needs: a line from each ballot to the one that it cancels."""
    result, rounds = view.result, view.result.trace
    voter = view.describe_voter
    named = proof.pick_leaders(result.scores, result.survivors, MOST_NAMED)
    ballots = result.profile.counted_ballots
    y = {ballot: 36 + 20 * index for index, ballot in enumerate(ballots)}

    supported = sorted({rounds.supports[ballot] for ballot in ballots})
    names, room = [result.labels[c] for c in supported], 9.4
    label = dict(zip(supported, labels.make_distinct_labels(names, room), strict=True))

    def colour_of(ballot: int) -> int:
        return named.index(rounds.supports[ballot]) + 1 if rounds.supports[ballot] in named else 0

    return {
        "height": 30 + 20 * len(ballots),
        "voters": [
            (y[b], labels.clip(voter(b), 6.5), f"{b + 1}: {label[rounds.supports[b]]}")
            for b in ballots
        ],
        "legend": [] if labels.are_distinct(names, room) else labels.add_numbers(names),
        "pairs": [
            (y[ballot], y[partner], colour_of(partner), any(rounds.assumed[turn : turn + 1]))
            for turn, (ballot, partner) in enumerate(zip(rounds.order, rounds.cancels, strict=True))
        ],
    }


def draw_bands(result: Result) -> dict[str, Any]:
    """Return what the `bands` figure needs: a band from each first choice to those it cancels."""
    groups, names, amounts = proof.sum_between_leaders(result, MOST_NAMED)
    total = sum(amounts.values())
    thickness = {pair: 240 * float(amount / total) for pair, amount in amounts.items()}
    colours = {group: 0 if group == OTHERS else n for n, group in enumerate(groups, 1)}
    # Where each band meets the left side (0) and the right side (1). `draw_side` fills these in.
    tops: list[dict[tuple[int, int], float]] = [{}, {}]

    def draw_side(end: int) -> Iterator[dict[str, Any]]:
        y = 36.0
        for group, name in zip(groups, labels.make_distinct_labels(names, 8.5), strict=True):
            start = y
            pairs = [(other, group) if end else (group, other) for other in groups]
            for pair in filter(thickness.__contains__, pairs):
                tops[end][pair] = y
                y += thickness[pair]
            amount = sum(amounts.get(pair, 0) for pair in pairs)
            yield {
                "y": start,
                "size": y - start,
                "key": colours[group],
                "name": name,
                "amount": readable(amount),
            }
            y += 30

    sides = [list(draw_side(0)), list(draw_side(1))]
    return {
        "height": 260 + 30 * len(groups),
        "sides": sides,
        "bands": [
            (tops[0][pair], tops[1][pair], size, colours[pair[0]])
            for pair, size in thickness.items()
        ],
    }
