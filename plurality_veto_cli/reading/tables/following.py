"""Reading a table as its plans say, for all its contests in one pass."""

from collections.abc import Sequence
from typing import Any

from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import Fault, InputError, Offer, located
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.tables.body import Body, add_ballots
from plurality_veto_cli.reading.tables.layout_protocol import layout_named
from plurality_veto_cli.reading.tables.records import Records
from plurality_veto_cli.reading.tables.system_protocol import all_systems


def read_table(records: Records[Any], contests: Sequence[RawBallots]) -> None:
    """Fill in the raw ballots of each contest, as its plan says.

    An error may come from a remark or another table below the ballots, so it offers `--rows`.
    """
    plan = contests[0].plan
    try:
        _read_contests(records, contests)
    except InputError as error:
        if empty_lines := [line for line in records.empty_lines if line > plan.start]:
            when = "If the ballots end at the first empty line"
            error.offers += (Offer(when, {"rows": f"{plan.start}-{empty_lines[0] - 1}"}),)
        raise


def realign_records(records: Records[Any], plan: Plan) -> Records[Any]:
    """Return the records with every cell in the column that the plan has for it."""
    for system in all_systems():
        records = system.realign(records, plan)
    return records


def _read_contests(records: Records[Any], contests: Sequence[RawBallots]) -> None:
    """Hand each contest to its layout, and then go through the rows once for them all."""
    bodies, plan = [], contests[0].plan
    records = realign_records(records, plan)
    with located(f"{records.prefix} {plan.header[0] if plan.header else plan.start}"):
        for raw_ballots in contests:
            if raw_ballots.plan.layout not in LAYOUTS or not raw_ballots.plan.with_role(MARKS):
                raise Fault("a table's plan needs a layout and the columns of the ranking.")
            status_tests = filter(None, (s.status_test(raw_ballots) for s in all_systems()))
            locators = filter(None, (s.locator(raw_ballots) for s in all_systems()))
            body = Body(records, raw_ballots, next(status_tests, None), next(locators, None))
            layout_named(raw_ballots.plan.layout).read(body)
            bodies.append(body)
        add_ballots(bodies)
