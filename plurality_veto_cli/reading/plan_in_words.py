"""A plan in words, for the reports."""

from typing import Any

from plurality_veto_cli.catalogue import FORMATS, LAYOUTS
from plurality_veto_cli.reading.detection import RANK_SEPARATOR_NAMES, SEPARATOR_NAMES, Detection
from plurality_veto_cli.reading.plan import LOCATION_ROLES, MARKS


def describe_plan(detection: Detection) -> dict[str, Any]:
    """Return how a file was read, as labelled facts for a report. Empty facts are left out."""
    plan = detection.plan
    ballot_format = FORMATS.get(plan.format)
    layout = plan.layout
    is_table = bool(plan.columns) and plan.layout in LAYOUTS
    if is_table:
        layout = LAYOUTS[plan.layout].title + ("" if plan.header else ", no header")
    mark_titles = [c.name or c.title or f"column {c.number}" for c in plan.with_role(MARKS)]
    facts: dict[str, Any] = {
        "format": ballot_format.title if ballot_format else "not read",
        "encoding": plan.encoding,
        "separator": SEPARATOR_NAMES.get(plan.separator, plan.separator),
        "sheet": plan.sheet,
        "contest": plan.contest,
        "contests": list(detection.contests),
        "layout": layout,
        "columns": list(dict.fromkeys(mark_titles)),
        "rank labels": list(plan.rank_labels),
        "best number": "the highest" if plan.highest_is_best else "",
        "between names": RANK_SEPARATOR_NAMES.get(plan.between, plan.between),
    }
    for column in plan.with_role("voter", "count", "weight", *LOCATION_ROLES):
        role = column.role.replace("weight", "count").replace("_", " ")
        facts[f"{role} column"] = column.title
    facts = {name: value for name, value in facts.items() if value}
    if is_table:
        facts["ignored columns"] = list(detection.ignored)
    return facts
