"""The geometry of the page's two drawings. Floats are used here only to place ink."""

from bisect import bisect
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from plurality_veto_cli.names import visible
from plurality_veto_cli.numerals import readable
from plurality_veto_cli.report import proof
from plurality_veto_cli.report.blocks import Table
from plurality_veto_cli.report.kinds.rounds import RoundsView
from plurality_veto_cli.report.kinds.view import View
from plurality_veto_cli.result import Result
from plurality_veto_cli.traces import OTHERS

KEYED = 6
"""So many candidates are named in a chart, unless more are elected."""
_STYLES = 9
_NAMED = 12
"""More names do not fit beside a chart."""
_DRAWN = 40
FRAME = 66, 388, 22, 226
_SCORES_FRAME = _LEFT, _RIGHT, _TOP, _BOTTOM = 112, 364, 22, 226
"""With room for names on the left, and for the scale on the right."""


def ticks(top: float) -> list[float]:
    """Round numbers from 0 to at most `top`."""
    step = float(10 ** (len(str(int(top))) - 1))
    step = max(1, step / 2) if top < 2.5 * step else 2 * step if top > 5 * step else step
    return [step * i for i in range(int(top / step) + 1)]


def short(number: float) -> str:
    for size, suffix in ((1e9, "bn"), (1e6, "m"), (1e3, "k")):
        if number >= size:
            return f"{number / size:.3g}{suffix}"
    return f"{number:.3g}"


def _spaced(places: Sequence[float], gap: float, last: float) -> list[float]:
    """Labels in their order, moved apart until none overlap or pass `last`."""
    spaced = list(accumulate(places, lambda above, place: max(place, above + gap)))
    return [min(place, last - gap * (len(spaced) - 1 - i)) for i, place in enumerate(spaced)]


def scores_chart(view: View[Any]) -> dict[str, Any]:
    chart = view.drawn()
    named = min(_NAMED, max(KEYED, len(chart.winners) + 3))
    keyed = proof.leading(chart.scores, chart.survivors, named)
    every = proof.leading(chart.scores, chart.survivors, _DRAWN)
    drawn = keyed + [c for c in every if c not in keyed]
    history = view.history(drawn)
    if len(history) == 1:
        history *= 2
    end, top = history[-1][0], max(history[0][1]) or 1
    unit = view.unit.capitalize()

    def x(moment: float) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * moment / (end or 1), 1)

    def y(score: float) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * score / top, 1)

    out = {c: view.moment(round_, history) for c, round_ in chart.eliminations}
    labels = _spaced([y(score) for score in history[0][1][: len(keyed)]], 13, _BOTTOM)
    lines = []
    for index, candidate in enumerate(drawn):
        seen = [(t, scores[index]) for t, scores in history if t <= out.get(candidate, end)]
        lines.append(
            {
                "name": chart.names[candidate],
                "label": _clipped(chart.names[candidate], 9.4),
                "key": index % _STYLES + 1 if candidate in keyed else 0,
                "wins": candidate in chart.winners,
                "start_y": y(history[0][1][index]),
                "points": " ".join(f"{x(t)},{y(score)}" for t, score in seen),
                "label_y": labels[index] if candidate in keyed else None,
                "out_x": x(out[candidate]) if candidate in out else None,
            }
        )
    shown = dict(history[(len(history) - 1) * quarter // 4] for quarter in range(5))
    rows = [
        (chart.names[c], *(f"{scores[i]:,.1f}".removesuffix(".0") for scores in shown.values()))
        for i, c in enumerate(keyed)
    ]
    titles = [f"{moment:,.1f}".removesuffix(".0") for moment in shown]
    return {
        "box": _SCORES_FRAME,
        "caption": chart.caption,
        "unit": unit,
        "lines": lines,
        "x_ticks": [(x(tick), short(tick)) for tick in ticks(end)],
        "y_ticks": [(y(tick), short(tick)) for tick in ticks(top)],
        "table": Table((unit, *titles), "t" + "n" * len(titles), rows),
    }


def _ems(character: str) -> float:
    """About as wide as a broad sans-serif font sets it."""
    if character in "MWmw@%" or character >= "\u0370":
        return 1
    return 0.34 if character in " .,:;'il" else 0.4 if character in "()Ifjrt-" else 0.7


def _clipped(name: str, room: float) -> str:
    """As much of a label as fits `room` ems. The tables have it whole."""
    ends = list(accumulate(map(_ems, name := visible(name[:99]))))
    return name if ends[-1] <= room else name[: bisect(ends, room - 1)] + "…"


def pairs_chart(view: RoundsView[Any]) -> dict[str, Any]:
    """Voter to voter."""
    result, rounds = view.result, view.result.trace
    voter, keyed = view.voter, proof.leaders(result, KEYED)
    ballots = result.profile.counted_ballots
    y = {ballot: 36 + 20 * index for index, ballot in enumerate(ballots)}

    def key(ballot: int) -> int:
        return keyed.index(rounds.supports[ballot]) + 1 if rounds.supports[ballot] in keyed else 0

    return {
        "height": 30 + 20 * len(ballots),
        "voters": [
            (
                y[b],
                _clipped(voter(b), 10),
                _clipped(f"{b + 1}: {result.labels[rounds.supports[b]]}", 13.5),
            )
            for b in ballots
        ],
        "pairs": [
            (y[ballot], y[partner], key(partner), any(rounds.assumed[turn : turn + 1]))
            for turn, (ballot, partner) in enumerate(zip(rounds.order, rounds.cancels, strict=True))
        ],
    }


def bands_chart(result: Result) -> dict[str, Any]:
    """Bands from each first choice to the candidates whose votes it cancels."""
    groups, names, amounts = proof.summary(result, KEYED)
    total = sum(amounts.values())
    scale = {pair: 240 * float(amount / total) for pair, amount in amounts.items()}
    keys = {group: 0 if group == OTHERS else n for n, group in enumerate(groups, 1)}
    tops: list[dict[tuple[int, int], float]] = [{}, {}]

    def side(end: int) -> Iterator[dict[str, Any]]:
        y = 30.0
        for group, name in zip(groups, names, strict=True):
            start = y
            pairs = [(other, group) if end else (group, other) for other in groups]
            for pair in filter(scale.__contains__, pairs):
                tops[end][pair] = y
                y += scale[pair]
            amount = sum(amounts.get(pair, 0) for pair in pairs)
            label = _clipped(name, 12)
            yield {
                "y": start,
                "size": y - start,
                "key": keys[group],
                "name": label,
                "amount": readable(amount),
            }
            y += 26

    sides = [list(side(0)), list(side(1))]
    return {
        "height": 260 + 26 * len(groups),
        "sides": sides,
        "bands": [
            (tops[0][pair], tops[1][pair], size, keys[pair[0]]) for pair, size in scale.items()
        ],
    }
