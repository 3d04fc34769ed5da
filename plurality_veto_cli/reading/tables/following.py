"""Reading a table as its plans say, for all its contests in one pass."""

from collections.abc import Sequence
from typing import Any

from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import Fault, InputError, Offer, located
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.tables.body import Body, add_ballots
from plurality_veto_cli.reading.tables.layout_protocol import all_systems, layout_named
from plurality_veto_cli.reading.tables.records import Records


def read_table(records: Records[Any], contests: Sequence[RawBallots]) -> None:
    """Fill in each contest's marks. An error may be that of a remark, or a table, below them."""
    plan = contests[0].plan
    try:
        _read(records, contests)
    except InputError as error:
        for line in [line for line in records.empty_lines if line > plan.start][:1]:
            when = "If the ballots end at the first empty line"
            error.offers += (Offer(when, {"rows": f"{plan.start}-{line - 1}"}),)
        raise


def aligned_records(records: Records[Any], plan: Plan) -> Records[Any]:
    """Return the records with every cell in the column that the plan has for it."""
    for system in all_systems():
        records = system.realign(records, plan)
    return records


def _read(records: Records[Any], contests: Sequence[RawBallots]) -> None:
    bodies, plan = [], contests[0].plan
    records = aligned_records(records, plan)
    with located(f"{records.prefix} {plan.header[0] if plan.header else plan.start}"):
        for raw_ballots in contests:
            if raw_ballots.plan.layout not in LAYOUTS or not raw_ballots.plan.with_role(MARKS):
                raise Fault("a table's plan needs a layout and the columns of the ranking.")
            status = next(
                filter(None, (system.status_test(raw_ballots) for system in all_systems())), None
            )
            locator = next(
                filter(None, (system.locator(raw_ballots) for system in all_systems())), None
            )
            bodies.append(Body(records, raw_ballots, status, locator))
            layout_named(raw_ballots.plan.layout).read(bodies[-1])
        add_ballots(bodies)
