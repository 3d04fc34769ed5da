"""The chart of a contest's risk, for the page."""

from collections.abc import Sequence
from math import log10

from plurality_veto_cli.model.audit_record import AuditedContest
from plurality_veto_cli.report.audit.outcomes import format_risk
from plurality_veto_cli.report.blocks import Figure, Table
from plurality_veto_cli.report.count.charts import FRAME, short, ticks


def draw_risk_chart(contest: AuditedContest, risks: Sequence[float]) -> Figure:
    """Draw the risk against the ballots read, on a scale of powers of ten."""
    left, right, top, bottom = FRAME
    end, limit = len(risks) - 1, contest.risk_limit
    depth = 1 + int(-log10(limit))

    def x(drawn: float) -> float:
        return round(left + (right - left) * drawn / (end or 1), 1)

    def y(risk: float) -> float:
        return round(top + (bottom - top) * min(1, -log10(max(risk, 1e-99)) / depth), 1)

    differing = [difference.draw for difference in contest.differences]
    drawn = sorted({end * step // 200 for step in range(201)}.union(differing))
    listed = sorted({end * step // 10 for step in range(11)})
    drawing = {
        "box": FRAME,
        "points": " ".join(f"{x(n)},{y(risks[n])}" for n in drawn),
        "marks": [(x(n), y(risks[n])) for n in differing],
        "limit": (y(limit), f"limit, {format_risk(limit)}"),
        "x_ticks": [(x(tick), short(tick)) for tick in ticks(end)],
        "y_ticks": [(y(10.0**-power), format_risk(10.0**-power)) for power in range(depth + 1)],
        "table": Table(
            ("Ballots read", "Risk"),
            "nn",
            [(f"{n:,}", format_risk(risks[n])) for n in listed],
            caption="The risk drawn above",
        ),
    }
    return Figure("risk", drawing)
