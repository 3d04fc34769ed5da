"""The ballots to pull next, each with whatever finds its paper, and never with its record."""

from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.audit import Audit
from plurality_veto_cli.audit.stock import Stock
from plurality_veto_cli.names import number_order

_STORAGE = ("container", "tabulator", "batch", "position")


def columns(found_by: Mapping[str, Sequence[str]], stock: Stock) -> list[str]:
    return ["container", *found_by] if any(stock.containers.values()) else list(found_by)


def lines(
    audit: Audit, found_by: Mapping[str, Sequence[str]], stock: Stock
) -> list[dict[str, Any]]:
    """In the order of the draws; or with a manifest, in the order in which the paper is stored."""
    fields, homes = columns(found_by, stock), stock.homes_of_the_surplus()
    audit.draw.ballot(min(audit.last_draw, audit.draw.size) or 1)  # work them all out at once
    listed = []
    for draw in audit.next:
        ballot, found = audit.draw.ballot(draw), {}
        if ballot <= audit.draw.size:
            found = {name: values[ballot - 1] for name, values in found_by.items()}
            where = found.get("tabulator", ""), found.get("batch", "")
            found["container"] = stock.containers.get(where, "")
        elif ballot - audit.draw.size <= len(homes):
            found = homes[ballot - audit.draw.size - 1]._asdict()
        listed.append({"draw": draw, "ballot": ballot, **{n: found.get(n, "") for n in fields}})
    if stock.batches:
        listed.sort(key=_place_in_storage)
    return listed


def _place_in_storage(line: Mapping[str, Any]) -> tuple[Any, ...]:
    """Surplus paper has no position, and comes at the end of its batch."""
    *batch, position = (number_order(line.get(name, "")) for name in _STORAGE)
    return *batch, not position, position, line["ballot"]
