"""The paper to pull next, each with whatever finds it, and never with its record."""

from collections.abc import Sequence

from plurality_veto_cli.audit import locations, voided
from plurality_veto_cli.audit.sampling import ContestAudit, ContestPlan
from plurality_veto_cli.model.audit_record import ListLine
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.text.names import number_order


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
    plan, draw = audit.plan, audit.plan.draw
    homes = plan.reconciliation.homes_of_the_surplus()
    if audit.next:
        draw.card(min(audit.last_draw, draw.size))  # work them all out at once
    lines = []
    for number in audit.next:
        card, known = draw.card(number), dict[str, int | str]()
        if (ballot := draw.ballot_on(card)) is not None:
            found = {name: values[ballot] for name, values in plan.locations.items()}
            pile = Storage.of(*(found.get(part, "") for part in Storage._fields))
            known |= found
            known["container"] = plan.reconciliation.containers.get(pile, "")
            known["note"] = voided.note_for_the_board(plan.why_set_aside[ballot])
        elif (index := draw.surplus.index(card)) < len(homes):
            known = {"container": homes[index].container, **homes[index].storage._asdict()}
        known |= {"card": card, "contest": plan.contest.name, "drawn_for": drawn_for}
        line: ListLine = {"draw": number, "ballot": card}
        lines.append(
            line | {name: known.get(name, "") for name in columns[:-1] if name not in line}
        )
    return lines


def in_storage_order(lines: Sequence[ListLine]) -> list[ListLine]:
    """Sort lines as the paper is stored. A card's contests stay together, and in their order."""
    return sorted(lines, key=_storage_sort_key)


def _storage_sort_key(line: ListLine) -> tuple[object, ...]:
    """Surplus paper has no position, and comes at the end of its batch."""

    def part(name: str) -> str:
        return number_order(str(line.get(name, "")))

    pile = part("batch") or part("precinct")
    position = part("position")
    within = not position, position, line["ballot"]
    return part("county"), part("container"), part("tabulator"), pile, *within
