"""A plan in words, for the reports."""

from typing import Any

from plurality_veto_cli.ballots import FORMATS
from plurality_veto_cli.ballots.plan import MARKS, PAPER
from plurality_veto_cli.ballots.tables import LAYOUTS
from plurality_veto_cli.detect.finding import BETWEEN, SEPARATORS, Finding


def of(found: Finding) -> dict[str, Any]:
    plan = found.plan
    known, table = FORMATS.get(plan.format), bool(plan.columns) and plan.layout in LAYOUTS
    layout = LAYOUTS[plan.layout][1] + ", no header" * (not plan.header) if table else plan.layout
    marks = [c.name or c.title or f"column {c.number}" for c in plan.with_role(MARKS)]
    facts: dict[str, Any] = {
        "format": known.title if known else "not read",
        "encoding": plan.encoding,
        "separator": SEPARATORS.get(plan.separator, plan.separator),
        "sheet": plan.sheet,
        "contest": plan.contest,
        "contests": list(found.contests),
        "layout": layout,
        "columns": list(dict.fromkeys(marks)),
        "between names": BETWEEN.get(plan.between, plan.between),
    }
    for column in plan.with_role("voter", "count", "weight", *PAPER):
        facts[f"{column.role.replace('weight', 'count')} column"] = column.title
    facts = {name: value for name, value in facts.items() if value}
    return facts | {"ignored columns": list(found.unread)} if table else facts
