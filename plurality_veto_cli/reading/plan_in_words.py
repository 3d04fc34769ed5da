"""A plan in words, for the reports."""

from typing import Any

from plurality_veto_cli.catalogue import FORMATS, LAYOUTS
from plurality_veto_cli.reading.detection import BETWEEN, SEPARATOR_NAMES, Detection
from plurality_veto_cli.reading.plan import MARKS, PAPER


def describe_plan(found: Detection) -> dict[str, Any]:
    plan = found.plan
    known, layout = FORMATS.get(plan.format), plan.layout
    is_table = bool(plan.columns) and plan.layout in LAYOUTS
    if is_table:
        layout = LAYOUTS[plan.layout].title + ("" if plan.header else ", no header")
    marks = [c.name or c.title or f"column {c.number}" for c in plan.with_role(MARKS)]
    facts: dict[str, Any] = {
        "format": known.title if known else "not read",
        "encoding": plan.encoding,
        "separator": SEPARATOR_NAMES.get(plan.separator, plan.separator),
        "sheet": plan.sheet,
        "contest": plan.contest,
        "contests": list(found.contests),
        "layout": layout,
        "columns": list(dict.fromkeys(marks)),
        "rank labels": list(plan.rank_labels),
        "best number": "the highest" if plan.highest_is_best else "",
        "between names": BETWEEN.get(plan.between, plan.between),
    }
    for column in plan.with_role("voter", "count", "weight", *PAPER):
        role = column.role.replace("weight", "count").replace("_", " ")
        facts[f"{role} column"] = column.title
    facts = {name: value for name, value in facts.items() if value}
    return facts | {"ignored columns": list(found.ignored)} if is_table else facts
