"""The chart of a contest's risk, for the page."""

from collections.abc import Sequence
from math import log10

from plurality_veto_cli.model.audit_record import AuditedContest
from plurality_veto_cli.report.audit.outcomes import format_risk
from plurality_veto_cli.report.blocks import Figure, Table
from plurality_veto_cli.report.count.charts import FRAME, choose_ticks, format_tick


def draw_risk_chart(contest: AuditedContest, risks: Sequence[float]) -> Figure:
    """Draw the risk against the ballots read, on a scale of powers of ten."""
    left, right, top, bottom = FRAME
    last_draw, limit = len(risks) - 1, contest.risk_limit
    powers_of_ten = 1 + int(-log10(limit))

    def x(drawn: float) -> float:
        return round(left + (right - left) * drawn / (last_draw or 1), 1)

    def y(risk: float) -> float:
        return round(top + (bottom - top) * min(1, -log10(max(risk, 1e-99)) / powers_of_ten), 1)

    differing = [difference.draw for difference in contest.differences]
    plotted = sorted({last_draw * step // 200 for step in range(201)}.union(differing))
    in_the_table = sorted({last_draw * step // 10 for step in range(11)})
    drawing = {
        "box": FRAME,
        "points": " ".join(f"{x(n)},{y(risks[n])}" for n in plotted),
        "marks": [(x(n), y(risks[n])) for n in differing],
        "limit": (y(limit), f"limit, {format_risk(limit)}"),
        "x_ticks": [(x(tick), format_tick(tick)) for tick in choose_ticks(last_draw)],
        "y_ticks": [
            (y(10.0**-power), format_risk(10.0**-power)) for power in range(powers_of_ten + 1)
        ],
        "table": Table(
            ("Ballots read", "Risk"),
            "nn",
            [(f"{n:,}", format_risk(risks[n])) for n in in_the_table],
            caption="The risk drawn above",
        ),
    }
    return Figure("risk", drawing)
