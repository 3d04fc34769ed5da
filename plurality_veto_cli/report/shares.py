"""Shares of a whole, as percentages and as tables with bars."""

from collections.abc import Collection, Sequence
from fractions import Fraction

from plurality_veto_cli.report.blocks import Table
from plurality_veto_cli.text.numerals import Amount, readable

MOST_ROWS = 40
"""The most candidates that a page or a short count's report lists one by one."""


def format_percent(share: float | Fraction) -> str:
    """Write a share as a percentage to one decimal place, or as "<0.1%" if it rounds to none."""
    return "<0.1%" if 0 < share < 0.0005 else f"{float(share):.1%}"


def build_bar_table(
    titles: tuple[str, str],
    labels: Sequence[str],
    amounts: Sequence[Amount],
    kept: int | None = None,
    always: Collection[str] = (),
) -> Table:
    """Return a table of amounts, largest first, each with its share and a bar.

    Beyond `kept` rows, the rest are summed in one more. The labels in `always` keep their own.
    """
    rows = sorted(zip(labels, amounts, strict=True), key=lambda row: -row[1])
    kept = len(rows) if kept is None else max(kept, len(always))
    if len(rows) > kept + 1:
        rows.sort(key=lambda row: row[0] not in always)
        others = f"{len(rows) - kept:,} others", sum(amount for _, amount in rows[kept:])
        rows = [*sorted(rows[:kept], key=lambda row: -row[1]), others]
    total = sum(amounts) or 1
    most = max((amount for _, amount in rows), default=0) or 1
    return Table(
        (*titles, "Share", ""),
        "tnnb",
        [(name, readable(n), format_percent(n / total), str(float(n / most))) for name, n in rows],
    )
