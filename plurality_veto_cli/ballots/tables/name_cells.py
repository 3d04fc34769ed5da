"""Cells that hold a candidate's name, or a word for no mark or an overvote."""

import re

from plurality_veto_cli import names
from plurality_veto_cli.ballots.marks import EMPTY, OVERVOTE, Mark
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.body import Body
from plurality_veto_cli.errors import Fault

_SPREADSHEET_ERROR = r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)"
_DOUBTFUL = (
    r"^(none|null|nil|na|nan|blank|empty|0|abstain|no (choice|preference|vote|selection))$"
    r"|^# |\d[-/.]\d\d?[-/.]\d|\d:\d\d|^(page|totals?|exported|generated)\b"
)


class NameCells(dict[str, Mark]):
    """From a cell to its mark."""

    def __init__(self, body: Body) -> None:
        super().__init__()
        self._body = body
        self._titles = {names.key(c.title) for c in body.plan.columns if c.title}
        options = body.marked.options
        # Names that the user has vouched for, or has been asked about already.
        self._settled = set(map(names.key, [*options.candidates, *options.alias]))

    def __missing__(self, cell: str) -> Mark:
        name, separator = names.from_cell(cell), self._body.table.separator
        if self._body.head.is_no_mark(name):
            mark = EMPTY
        elif names.key(name) in words.OVERVOTE:
            mark = OVERVOTE
        elif names.key(name) in self._titles and not name.isdigit():
            raise Fault("the header comes again here. Give joined files as separate arguments.")
        elif "\n" in name and separator and separator in name:
            raise Fault("a quotation mark here runs on into the next lines. Close or remove it.")
        elif re.fullmatch(_SPREADSHEET_ERROR, name):
            raise Fault(f"{name} is a spreadsheet error, not a name.")
        else:
            mark = self._body.marked.mark(name)
            self._query(name)
        self[cell] = mark
        return mark

    def _query(self, name: str) -> None:
        """A word for nothing, a comment or a footer would pass for a write-in."""
        marked, known = self._body.marked, names.key(name)
        if known not in self._settled and re.search(_DOUBTFUL, known):
            self._settled.add(known)
            marked.notes.append(
                f"{marked.label}: {names.quoted(name)} is counted as a candidate. If it is no "
                "mark, give it to --unranked; if its row is no ballot, remove the row."
            )

    def split_shared_cells(self) -> None:
        """A cell such as `Ash|Birch` is two marks, if both also stand alone in the file."""
        marked = self._body.marked
        roster = {names.key(name) for name in marked.options.candidates}
        marks = [mark for mark in dict.fromkeys(self.values()) if len(mark.names) == 1]
        known = roster | {names.key(mark.names[0]) for mark in marks}
        for mark in marks:
            whole = mark.names[0]
            for sign in "|=;,":
                parts = [names.tidy(part) for part in whole.split(sign)]
                if (
                    parts[1:]
                    and names.key(whole) not in roster
                    and known >= {*map(names.key, parts)}
                ):
                    mark.names, mark.equal = tuple(parts), sign == "="
                    marked.notes.append(
                        f"{marked.label}: {names.quoted(whole)} is read as {len(parts)} marks at "
                        "one rank. If it is one name, list it in --candidates."
                    )
                    break
