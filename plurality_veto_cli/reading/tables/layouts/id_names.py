"""A table from candidates' ids to their names, which New York City gives beside its ballots."""

import re
from dataclasses import replace

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading.finding import Finding
from plurality_veto_cli.reading.plan import NAMES
from plurality_veto_cli.reading.tables.body import Body
from plurality_veto_cli.reading.tables.cells import plain
from plurality_veto_cli.reading.tables.heads import Column, Contest

NAME = NAMES


def find(columns: list[Column]) -> list[Contest]:
    titles = ",".join(plain(column.title).replace(" ", "") for column in columns[:3])
    if re.fullmatch(r"candida(cy|te)id,(defaultballot|ballot|candidate)?name", titles):
        return [Contest(NAME, "", columns, "its two columns are candidates' ids and names")]
    return []


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    found.plan = replace(found.plan, no_mark=(), overvote=())


def read(body: Body) -> None:
    table, found = body.records, body.marked.id_names
    body.marked.most_rows = None
    for lines, records in body.batches():
        rows = table.at(lines, records, lambda some: body.padded(table.cells(some)))
        for line, row in zip(lines, rows, strict=True):
            id_, name = (row[body.columns[end].index].strip() for end in (0, -1))
            with located(f"{table.prefix} {line}"):
                if not (id_ and name):
                    raise Fault("each row here needs a candidate's id and his name.")
                if found.setdefault(id_, name) != name:
                    raise Fault(f"the candidate id {id_} has a second name here.")
