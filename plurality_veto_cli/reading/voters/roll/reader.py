"""Reading a roll: from its file and the flags to its members, with the rest accounted for."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import LEFT_OUT, Roll, RollText
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.side_tables import Section, SideTable
from plurality_veto_cli.reading.sources.files import File
from plurality_veto_cli.reading.voters.addresses import are_single_words
from plurality_veto_cli.reading.voters.roll.columns import MemberColumns, find_member_columns
from plurality_veto_cli.reading.voters.roll.entries import Entries, EntryRows
from plurality_veto_cli.reading.voters.roll.file import open_roll
from plurality_veto_cli.reading.voters.roll.flags import RollConditions, find_column, read_weights
from plurality_veto_cli.reading.voters.roll.members import Members
from plurality_veto_cli.reading.voters.roll.unread import list_unread_parts
from plurality_veto_cli.text.numerals import Amount


def read_roll(file: File, options: ReadOptions, table: SideTable | None = None) -> Roll:
    """Return the members that a roll lists. `table` is its file, if `open_roll` has read that."""
    table = table or open_roll(file)
    conditions = RollConditions(options.roll_where)
    listed, other_rows = _find_entries(table)
    kept, left_out = _split_by_conditions(conditions, listed)
    entries, excluded = Entries(kept), Entries(left_out)
    members = Members(entries)
    for key in filter(None, excluded.keys):
        members.by_key.setdefault(key, LEFT_OUT)

    flagged = {rows.section: set(conditions.columns(rows.section).values()) for rows in kept}
    weights = None
    if options.roll_weight is not None and options.roll_weight != "none":
        weight_by_entry: list[Amount] = []
        for section, _ in kept:
            column = find_column(section, options.roll_weight, "--roll-weight")
            flagged[section].add(column)
            weight_by_entry += read_weights(section, column, options.decimal)
        weights = members.weights(weight_by_entry)

    without_left_out = replace(table, sections=[*other_rows, *flagged])
    unread = [
        *list_unread_parts(
            without_left_out, kept, flagged, options, are_sheets_named=conditions.names_sheets
        ),
        *(part for rows in left_out for part in conditions.doubt_near_misses(rows.section)),
        *members.remark_on_repeats(are_weighed=weights is not None),
        *members.doubt_namesakes(),
        *members.doubt_members_left_out(excluded),
    ]
    return Roll(
        path=os.fspath(file),
        sha256=table.sha256,
        size=len(members.first_entries),
        member_by_key=members.by_key,
        sharers=members.sharers,
        other_names=list(_other_names(members, entries, excluded)),
        listed_together=frozenset(members.of_entry[entry] for entry in entries.listed_together),
        weights=weights,
        entries_left_out=len(excluded),
        unread=unread,
        describe=members.describe,
        place=members.place,
        other_text=partial(_unread_text, without_left_out, kept, flagged),
    )


def _other_names(
    members: Members, entries: Entries, excluded: Entries
) -> Iterator[tuple[Sequence[str], Sequence[int]]]:
    """Yield each column of names or row numbers, with the member of each cell or `LEFT_OUT`."""
    for names, owners in entries.other_names():
        yield names, members.of_entry[owners.start : owners.stop]
    for names, owners in excluded.other_names():
        yield names, [LEFT_OUT] * len(owners)


def _split_by_conditions(
    conditions: RollConditions, listed: list[EntryRows]
) -> tuple[list[EntryRows], list[EntryRows]]:
    """Return the rows that `--roll-where` keeps, and those that it leaves out."""
    conditions.require_each_to_match([rows.section for rows in listed])
    kept, left_out = [], []
    for section, columns in listed:
        members, rest = conditions.split(section)
        left_out.append(EntryRows(rest, columns))
        if members.rows:
            kept.append(EntryRows(members, columns))
    if not kept:
        raise InputError(f"{listed[0].section.top}: no row meets every --roll-where at once.")
    return kept, left_out


def _find_entries(table: SideTable) -> tuple[list[EntryRows], list[Section]]:
    """Return the rows that have an id or an address, and the rest: titles, notes and totals."""
    tables = [EntryRows(section, find_member_columns(section)) for section in table.sections]
    if not any(rows.columns.has_any for rows in tables):
        tables = [_as_a_list_of_ids(section) for section in table.sections]
    listed, other_rows = [], []
    for rows in tables:
        filled = _rows_with_a_member(rows)
        every_row = range(len(rows.section.rows))
        if len(filled) < len(every_row):
            other_rows.append(rows.section.only(sorted(set(every_row) - set(filled))))
            rows = rows.only(filled)
        if filled:
            listed.append(rows)
    if not listed:
        raise InputError(f"{table.label} line 1: this roll has nobody on it.")
    return listed, other_rows


def _as_a_list_of_ids(section: Section) -> EntryRows:
    """Take a section with no known columns as an id or a name a line, and refuse a wider one."""
    for row, cells in enumerate(section.rows):
        if len(cells) > 1 and "".join(cells[1:]).strip():
            raise InputError(
                f"{section.place(row)}: this roll has several columns, and none of ids or "
                "addresses. Head one with id or email, or put quotes round a name that has a comma "
                "in it."
            )
    return EntryRows(section, MemberColumns(ids=[0], addresses=[], names=[], row_numbers=[]))


def _rows_with_a_member(rows: EntryRows) -> Sequence[int]:
    """Return the rows that have an id or an address. With no header, only an address is known."""
    section, columns = rows
    if not columns.has_any:
        return ()
    identifiers = rows.identifiers()
    if not section.header and columns.addresses:
        return [row for row, cell in enumerate(identifiers[0]) if "@" in cell]
    if any(all(cells) for cells in identifiers):
        return range(len(section.rows))
    return [row for row, cells in enumerate(zip(*identifiers, strict=True)) if any(cells)]


def _unread_text(
    table: SideTable, kept: list[EntryRows], flagged: dict[Section, set[int]]
) -> Iterator[RollText]:
    """Yield the headers, and every column that may name someone whom the members' keys lack."""
    read = {rows.section: {*rows.columns.ids, *rows.columns.addresses} for rows in kept}
    for section in (*table.sections, *table.comments):
        yield RollText(section.prefix, [section.header_line] * len(section.header), section.header)
        for column in set(range(section.width)) - flagged.get(section, set()):
            cells = section.column(column)
            if column not in read.get(section, ()) or not are_single_words(cells):
                yield RollText(section.prefix, section.lines, cells)
