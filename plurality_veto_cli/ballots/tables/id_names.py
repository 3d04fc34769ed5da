"""A table from candidates' ids to their names, which New York City gives beside its ballots."""

from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.errors import Fault, located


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
