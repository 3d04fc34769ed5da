"""The chart of each candidate's points as a count goes on. Floats only place the ink."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate, count, pairwise
from typing import Any, NamedTuple

from plurality_veto_cli.report.blocks import Table
from plurality_veto_cli.report.count import proof
from plurality_veto_cli.report.count.charts import FONT_SIZE, MOST_NAMED, choose_ticks, format_tick
from plurality_veto_cli.report.count.views.view import ScoreHistory, View
from plurality_veto_cli.report.render import labels

_RIGHT, _TOP, _BOTTOM = 304, 26, 216
_LABEL_ROOM = 8.5
"""Ems, on the left. The scale is on the right."""
_LINE_STYLES = 9
_MOST_EVER_NAMED = 12
_MOST_DRAWN = 40
_APART = 3.5
"""How far a line is drawn from another that it would hide."""
_TABLE_COLUMNS = 5

_Path = list[tuple[float, float]]
"""The points of a line, each as (x, y)."""


class _Scale(NamedTuple):
    """Turns moments and scores into places in the drawing."""

    left: float
    last_moment: float
    top_score: float

    def x(self, moment: float) -> float:
        """Return how far across a moment is."""
        return round(self.left + (_RIGHT - self.left) * moment / self.last_moment, 1)

    def y(self, score: float) -> float:
        """Return how far down a score is."""
        return round(_BOTTOM - (_BOTTOM - _TOP) * score / self.top_score, 1)


def draw_scores(view: View[Any]) -> dict[str, Any] | None:
    """Return what the `scores` figure needs; or None for a count with no vetoes."""
    chart = view.chart_lines()
    out_at = {
        c: view.moment_of_round(round_)
        for c, round_ in chart.eliminations
        if c not in chart.winners
    }
    most_named = min(_MOST_EVER_NAMED, max(MOST_NAMED, len(chart.winners) + 3))
    named = _pick_named(chart.scores, chart.survivors, out_at, most_named)
    leaders = proof.pick_leaders(chart.scores, chart.survivors, _MOST_DRAWN)
    drawn = named + [c for c in leaders if c not in named]
    history = view.trace_scores(drawn)
    if len(history) == 1:
        return None

    names = [chart.names[c] for c in named]
    short_names = labels.make_distinct_labels(names, _LABEL_ROOM)
    legend = labels.make_legend(names, _LABEL_ROOM)
    (_, starting_scores), (last_moment, _) = history[0], history[-1]
    left = round(FONT_SIZE * max(map(labels.estimate_width, short_names)) + 14, 1)
    scale = _Scale(left, last_moment, top_score=max(starting_scores) or 1)

    paths = _plot_paths(history, [out_at.get(c, last_moment) for c in drawn], scale)
    paths[: len(named)] = _move_lines_apart(paths[: len(named)])
    crosses = _place_crosses(drawn, named, out_at, scale)
    lines = [
        {
            "name": chart.names[c],
            "key": 0,  # thin and grey
            "wins": c in chart.winners,
            "points": " ".join(f"{x},{y}" for x, y in path),
            "cross": crosses.get(c),
        }
        for c, path in zip(drawn, paths, strict=True)
    ]
    for index, label in enumerate(_label_lines(paths[: len(named)], short_names, legend)):
        lines[index] |= label
    return {
        "box": (left, _RIGHT, _TOP, _BOTTOM),
        "caption": chart.caption,
        "axis": view.axis_title,
        "lines": lines,
        "x_ticks": _mark_axis(scale.last_moment, scale.x),
        "y_ticks": _mark_axis(scale.top_score, scale.y),
        "table": _build_points_table(view, history, legend, [out_at.get(c) for c in named]),
    }


def _plot_paths(history: ScoreHistory, ends: Sequence[float], scale: _Scale) -> list[_Path]:
    """Return the line of each candidate in a history, up to his moment in `ends`."""
    return [
        [(scale.x(moment), scale.y(scores[index])) for moment, scores in history if moment <= end]
        for index, end in enumerate(ends)
    ]


def _place_crosses(
    drawn: Sequence[int], named: Sequence[int], out_at: Mapping[int, float], scale: _Scale
) -> dict[int, tuple[float, int]]:
    """Return where the cross is for each who goes out. Named ones at one moment are stacked."""
    crosses, crosses_at = {}, Counter[float]()
    for candidate in drawn:
        if candidate in out_at:
            x = scale.x(out_at[candidate])
            raised_by = 9 * crosses_at[x] if candidate in named else 0
            crosses[candidate] = x, _BOTTOM - raised_by
            crosses_at[x] += 1
    return crosses


def _label_lines(
    paths: Sequence[_Path], short_names: Sequence[str], legend: Sequence[str]
) -> Iterator[dict[str, Any]]:
    """Give each named candidate's line its style, its legend, and a label beside its start."""
    start_ys = [path[0][1] for path in paths]
    label_ys = _space_labels(start_ys, FONT_SIZE + 2, _BOTTOM)
    for index, start_y in enumerate(start_ys):
        yield {
            "key": index % _LINE_STYLES + 1,
            "legend": legend[index],
            "label": short_names[index],
            "label_y": label_ys[index],
            "start_y": start_y,
        }


def _mark_axis(top: float, place: Callable[[float], float]) -> list[tuple[float, str]]:
    """Return the place and the text of each tick on an axis that runs from 0 to `top`."""
    return [(place(tick), format_tick(tick)) for tick in choose_ticks(top)]


def _pick_named(
    scores: Sequence[Any], survivors: Sequence[int], out_at: Mapping[int, float], most: int
) -> list[int]:
    """Return those who lasted to the end, the last to go out, and the leaders; highest first."""
    runner_up = sorted((c for c in out_at if scores[c]), key=out_at.__getitem__)[-1:]
    return proof.pick_leaders(scores, [*survivors, *runner_up], most)


def _move_lines_apart(
    paths: Sequence[_Path],
) -> list[_Path]:
    """Shift each line that shares a stretch with an earlier one, so that both are seen."""
    stretches = [set(pairwise(path)) for path in paths]
    shifts: list[int] = []
    for own_stretches in stretches:
        taken = {
            shift for shift, other in zip(shifts, stretches, strict=False) if own_stretches & other
        }
        nearest_first = (sign * distance for distance in count() for sign in (1, -1))
        shifts.append(next(shift for shift in nearest_first if shift not in taken))
    return [
        [(across, round(down + _APART * shift, 1)) for across, down in path]
        for path, shift in zip(paths, shifts, strict=True)
    ]


def _space_labels(places: Sequence[float], gap: float, last: float) -> list[float]:
    """Move labels apart, in their order, until none overlap or pass `last`."""
    spaced = list(accumulate(places, lambda above, place: max(place, above + gap)))
    return [min(place, last - gap * (len(spaced) - 1 - i)) for i, place in enumerate(spaced)]


def _build_points_table(
    view: View[Any], history: ScoreHistory, names: Sequence[str], out_at: Sequence[float | None]
) -> Table:
    """Give the named candidates' points, from the start until the count is decided."""
    scores_at = dict(history)
    departures = sorted({moment for moment in out_at if moment})
    is_decided_early = out_at.count(None) == 1 and departures
    last = departures[-1] if is_decided_early else history[-1][0]
    moments = _pick_table_moments(list(scores_at), departures, last)

    def points(index: int, moment: float) -> str:
        score, gone = scores_at[moment][index], out_at[index]
        if gone is not None and 0 < gone <= moment:
            return "out"
        return f"{score:,.0f}" if score >= 100 else f"{score:.1f}".removesuffix(".0")

    rows = [(name, *(points(i, moment) for moment in moments)) for i, name in enumerate(names)]
    titles = ["Points at", "start", *map(view.describe_moment, moments[1:])]
    return Table(titles, "t" + "n" * len(moments), rows)


def _pick_table_moments(
    known: Sequence[float], departures: Sequence[float], last: float
) -> list[float]:
    """Return the moments that the table of points has a column for.

    They are the start, `last`, the two departures before it, and then some between those. The
    stretch that ends at `last` decides the count, so it is halved first, unless it is short.
    """
    chosen = {0, *[moment for moment in departures if moment < last][-2:], last}
    deciding = sorted(chosen)[-2], last
    is_long = last - deciding[0] > last / 4
    while len(chosen) < _TABLE_COLUMNS:
        gaps = [
            (is_long and (start, end) == deciding, end - start, (start + end) / 2, inside)
            for start, end in pairwise(sorted(chosen))
            if (inside := [moment for moment in known if start < moment < end])
        ]
        if not gaps:
            break
        _, _, middle, inside = max(gaps)
        chosen.add(min(inside, key=lambda moment: abs(moment - middle)))
    return sorted(chosen)
