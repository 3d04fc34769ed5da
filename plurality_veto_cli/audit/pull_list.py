"""The paper to pull next, each with whatever finds it, and never with its record."""

from collections.abc import Sequence

from plurality_veto_cli.audit import locations, voided
from plurality_veto_cli.audit.sampling import ContestAudit, ContestPlan
from plurality_veto_cli.documents.manifest import ListedBatch
from plurality_veto_cli.model.audit_record import ListLine
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.text.names import natural_sort_key


def location_columns(plans: Sequence[ContestPlan]) -> list[str]:
    """Return the columns that find the paper of any of these contests."""
    has_containers = any(any(plan.reconciliation.containers.values()) for plan in plans)
    fields = [name for name in locations.FIELDS if any(name in plan.locations for plan in plans)]
    return ["container", *fields] if has_containers else fields


def all_columns(plans: Sequence[ContestPlan], unit: str) -> list[str]:
    """Return the header of the list. It is the same in every round."""
    first = ["card", "contest"] if unit == "card" else ["draw", "ballot"]
    note = ["note"] if any(plan.contest.voided for plan in plans) else []
    return [*first, *location_columns(plans), "drawn_for", *note, "ranking"]


def list_unread_draws(
    audit: ContestAudit, columns: Sequence[str], drawn_for: str
) -> list[ListLine]:
    """Return a line for each of a contest's draws that is still to be read, in their order."""
    plan = audit.plan
    surplus_batches = plan.reconciliation.batch_of_each_surplus_card()
    if audit.next:
        plan.draw.work_out_up_to(audit.last_draw)  # in one pass over the cards
    lines = []
    for draw in audit.next:
        card = plan.draw.card(draw)
        cells: ListLine = {"card": card, "contest": plan.contest.name, "drawn_for": drawn_for}
        cells |= _cells_that_find(card, plan, surplus_batches)
        line: ListLine = {"draw": draw, "ballot": card}
        to_fill = [name for name in columns if name not in (*line, "ranking")]
        lines.append(line | {name: cells.get(name, "") for name in to_fill})
    return lines


def _cells_that_find(
    card: int, plan: ContestPlan, surplus_batches: Sequence[ListedBatch]
) -> dict[str, str]:
    """Return, by column, all that is known of where a card is, and any note for the board."""
    ballot = plan.draw.ballot_on(card)
    if ballot is None:
        index = plan.draw.surplus.index(card)
        if index >= len(surplus_batches):
            return {}
        batch = surplus_batches[index]
        return {"container": batch.container, **batch.storage._asdict()}
    cells = {name: values[ballot] for name, values in plan.locations.items()}
    pile = Storage.of(*(cells.get(part, "") for part in Storage._fields))
    cells["container"] = plan.reconciliation.containers.get(pile, "")
    cells["note"] = voided.note_for_the_board(plan.why_set_aside[ballot])
    return cells


def in_storage_order(lines: Sequence[ListLine]) -> list[ListLine]:
    """Sort lines as the paper is stored. A card's contests stay together, and in their order."""
    return sorted(lines, key=_storage_sort_key)


def _storage_sort_key(line: ListLine) -> tuple[object, ...]:
    """Return a key that sorts lines by where the paper is kept.

    Surplus paper has no position, and comes at the end of its batch.
    """

    def part(name: str) -> str:
        return natural_sort_key(str(line.get(name, "")))

    pile = part("batch") or part("precinct")
    position = part("position")
    within_pile = not position, position, line["ballot"]
    return part("county"), part("container"), part("tabulator"), pile, *within_pile
