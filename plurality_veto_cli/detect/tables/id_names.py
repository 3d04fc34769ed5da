"""A table from candidates' ids to their names."""

import re
from dataclasses import replace

from plurality_veto_cli.ballots.plan import NAMES
from plurality_veto_cli.ballots.tables.cells import plain
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.detect.tables.heads import Column, Contest
from plurality_veto_cli.options import ReadOptions

NAME = NAMES


def find(columns: list[Column]) -> list[Contest]:
    titles = ",".join(plain(column.title).replace(" ", "") for column in columns[:3])
    if re.fullmatch(r"candida(cy|te)id,(defaultballot|ballot|candidate)?name", titles):
        return [Contest(NAME, "", columns, "its two columns are candidates' ids and names")]
    return []


def complete(found: Finding, contest: Contest, options: ReadOptions) -> None:
    found.plan = replace(found.plan, no_mark=(), overvote=())
