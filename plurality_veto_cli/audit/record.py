"""An audit's record, as JSON. The text and the page are made from it."""

from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.audit import CONFIRMED, Audit, Compared, Terms, pull_list
from plurality_veto_cli.audit.stock import Stock
from plurality_veto_cli.checker.steps import Checked
from plurality_veto_cli.documents.paper_marks import Said
from plurality_veto_cli.numerals import exact
from plurality_veto_cli.profile import Profile


def of(
    audit: Audit,
    bound: Margin,
    checked: Checked,
    stock: Stock,
    terms: Terms,
    found_by: Mapping[str, Sequence[str]],
) -> dict[str, Any]:
    profile, verdict = bound.profile, checked.verdict
    read = [_line(paper, bound, terms.method) for paper in audit.read.values()]
    differences = [line for line in read if line["differs"] and line["draw"] <= audit.examined]
    listed = pull_list.lines(audit, found_by, stock)
    is_counted = audit.paper_winners is not None
    record = {
        "outcome": audit.outcome,
        "margin": audit.margin,
        "risk": 0.0 if is_counted and audit.outcome == CONFIRMED else audit.risks[-1],
        "examined": audit.examined,
        "differing": [line["ballot"] for line in differences],
        "next": list(map(audit.draw.ballot, audit.next)),
        "expected": audit.expected,
        "waiting": len(audit.read) - audit.examined,
        "contest": profile.reading.title,
        "winner": profile.candidates[bound.winner],
        "rule": bound.rule,
        "options": verdict.options,
        "effects": verdict.effects,
        "announced": checked.announced is not None,
        "numbers_matter": bound.rule != "simultaneous",
        "at_least": bound.at_least,
        "start_only": bound.start_only,
        "method": terms.method,
        "risk_limit": terms.limit,
        "seed": terms.seed,
        "count_seed": verdict.options.get("seed"),
        "read": profile.read,
        "paper": stock.paper,
        "surplus": stock.surplus,
        "shortfall": stock.shortfall,
        "unexplained": audit.unexplained,
        "batches": [_batch(*held) for held in stock.batches],
        "readings": read,
        "differences": [
            {name: line[name] for name in ("draw", "ballot", "recorded", "found")}
            for line in differences
        ],
        "found_by": pull_list.columns(found_by, stock),
        "list": listed,
        "doubts": verdict.doubts,
    }
    if audit.paper_winners is not None:
        record["paper_winners"] = [profile.candidates[c] for c in audit.paper_winners]
    return record


def _batch(listed: Any, records: int) -> dict[str, Any]:
    known = {name: value for name, value in listed._asdict().items() if name != "place"}
    return known | {"records": records}


def _line(paper: Compared, bound: Margin, method: str) -> dict[str, Any]:
    """The cost is in wrong records, or under overstatement the greatest ω."""
    profile = bound.profile
    line: dict[str, Any] = {
        "draw": paper.draw,
        "ballot": paper.ballot,
        "recorded": _spelt(profile, paper.recorded),
        "found": _spelt(profile, paper.found),
        "differs": bool(paper.costs),
        "cost": "1" if paper.costs else "0",
    }
    if paper.costs and method == "overstatement":
        rivals = (profile.candidates[rival] for rival in bound.proofs)
        line["cost"] = exact(2 * max(paper.costs))
        line["costs"] = {name: exact(2 * c) for name, c in zip(rivals, paper.costs, strict=True)}
    return line


def _spelt(profile: Profile, said: Said | None) -> str:
    if said is None:
        return "no record"
    return profile.spell(said.ranking) or said.why_empty.replace("invalid contest", "invalid")
