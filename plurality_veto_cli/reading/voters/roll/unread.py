"""What a roll's file holds beside its members, and what each such part could do to the count."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain

from plurality_veto_cli.model.unread import Impact, UnreadPart, make_remark
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.side_tables import Section, SideTable
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.reading.voters.addresses import (
    are_single_words,
    find_addresses,
    remove_addresses,
)
from plurality_veto_cli.reading.voters.roll import vocabulary
from plurality_veto_cli.reading.voters.roll.entries import EntryRows
from plurality_veto_cli.reading.voters.roll.file import count_filled, is_pasted
from plurality_veto_cli.reading.voters.roll.unread_columns import (
    ADVICE_ON_FREE_TEXT,
    examine_column,
)
from plurality_veto_cli.text.names import listing, quoted
from plurality_veto_cli.text.numerals import plural


def list_unread_parts(
    table: SideTable,
    kept: list[EntryRows],
    flagged: dict[Section, set[int]],
    options: ReadOptions,
    *,
    are_sheets_named: bool,
) -> Iterator[UnreadPart]:
    """List every part of a roll's file that was not read, with what it could do to the count.

    `kept` are the members' rows, and `flagged` the columns that flags name. No row that is left
    stops the count: whether its voter is in it shows once the ballots are read.
    """
    read = {
        section: {*flagged[section], *(column for role in columns for column in role)}
        for section, columns in kept
    }
    for rows in kept:
        if is_pasted(rows.section):
            read[rows.section].add(1)  # the words beside the addresses
            yield from _doubt_addresses_on_one_line(rows.section)
            if options.roll_weight is None:
                yield from _doubt_numbers_beside_addresses(rows.section)
        yield from _note_malformed_addresses(rows)
    examine = partial(examine_column, options=options)
    yield from table.unread(read, could_be_an_entry=lambda row: False, examine=examine)
    others = [section for section in (*table.sections, *table.comments) if section not in read]
    yield from _note_unused_addresses(others)
    if not are_sheets_named:
        yield from _remark_on_sheets(table.label, kept, options)
    if "none" not in options.roll_where:
        doubts = list(_doubt_barring_words(others, kept))
        yield from doubts or _note_other_words(table.comments, kept)


def _doubt_numbers_beside_addresses(pasted: Section) -> Iterator[UnreadPart]:
    """Doubt the first line of a pasted list with a number that could be a weight."""
    for row, words in enumerate(pasted.column(1)):
        if re.search(rf"(?<!\S)\(?\d+(\.\d+)?\)?$|{vocabulary.SEVERAL_VOTES}", words.casefold()):
            reason = "a number beside an address could be a weight"
            advice = (
                "To weigh by it, make a table and add --roll-weight; or add --roll-weight none."
            )
            yield make_remark(pasted.place(row), reason, f"{reason}. {advice}", Impact.WEIGH)
            return


def _doubt_addresses_on_one_line(pasted: Section) -> Iterator[UnreadPart]:
    """Doubt a list whose lines may each be one member's: kim@ twice, or bare pairs throughout."""
    users_by_line: dict[int, list[str]] = {}
    for line, address in zip(pasted.lines, pasted.column(0), strict=True):
        users_by_line.setdefault(line, []).append(address.casefold().partition("@")[0])
    lines = [line for line, users in users_by_line.items() if len(set(users)) < len(users) <= FEW]
    are_pairs = len(users_by_line) > 1 and all(len(users) == 2 for users in users_by_line.values())
    if are_pairs and not any(pasted.column(1)):
        lines = pasted.lines
    if lines:
        text = (
            "each address on this line is taken for a member. If they are one member's, head the "
            "columns Email and Email 2. If not, give each a line."
        )
        yield make_remark(
            f"{pasted.prefix} {lines[0]}", "the grouping by lines", text, Impact.WEIGH
        )


def _note_malformed_addresses(rows: EntryRows) -> Iterator[UnreadPart]:
    """Note the members who have other text in place of an address, as a footer would."""
    if rows.columns.ids or len(rows.columns.addresses) != 1:
        return
    cells = rows.section.column(rows.columns.addresses[0])
    if malformed := [row for row, cell in enumerate(cells) if "@" not in cell]:
        count = plural(len(malformed), "row")
        text = f"{count} with other text for an address, taken for a member's id."
        yield make_remark(rows.section.place(malformed[0]), "it is no address", text)


def _note_unused_addresses(sections: list[Section]) -> Iterator[UnreadPart]:
    """Note the addresses in sections that are not read, such as titles and comments."""
    places = [
        section.place(row)
        for section in sections
        for row, cells in enumerate(section.rows)
        if any(map(find_addresses, cells))
    ]
    if places:
        text = (
            f"an e-mail address is not used, on {plural(len(places), 'row')}. If it is a member's, "
            "put it where the other members' are."
        )
        yield make_remark(places[0], "an address that is not where the members' are", text)


def _remark_on_sheets(
    label: str, kept: list[EntryRows], options: ReadOptions
) -> Iterator[UnreadPart]:
    """Say which sheets were taken for members, and doubt one whose title says otherwise."""
    sizes = Counter[str]()
    for rows in kept:
        sizes[rows.section.sheet] += len(rows.section.rows)
    if len(sizes) < 2:
        return
    sheets = listing(f"{quoted(title)} ({plural(size, 'row')})" for title, size in sizes.items())
    text = (
        f"the sheets {sheets} are all read as members. To read only some, name each with "
        "--roll-where 'sheet=TITLE'."
    )
    barring = f"{vocabulary.OUT_OF_STANDING}|{vocabulary.OF_THE_PAST}"
    may_bar = any(re.search(barring, title.casefold()) for title in sizes)
    if may_bar and "none" not in options.roll_where:
        text += " If all may vote, add --roll-where none."
        yield make_remark(
            label, "a sheet's title may say that its people cannot vote", text, Impact.WEIGH
        )
    else:
        yield make_remark(label, "the sheets' titles, which bar nobody", text)


def _doubt_barring_words(others: list[Section], kept: list[EntryRows]) -> Iterator[UnreadPart]:
    """Doubt the first word such as "Lapsed" in a heading, or beside a name or an address."""
    reason = "words here could say that some may not vote"
    advice = "Take any such people off the roll. If all may vote, add --roll-where none."
    for section, cells in chain(_headings(others, kept), _words_in_member_cells(kept)):
        text = "\n".join(cell.replace("\n", " ") for cell in cells).casefold()
        if match := re.search(vocabulary.OUT_OF_STANDING, text):
            place = section.place(text.count("\n", 0, match.start()))
            yield make_remark(
                place, reason, f"{reason}, and are not obeyed. {advice}", Impact.WEIGH
            )
            return


def _note_other_words(comments: list[Section], kept: list[EntryRows]) -> Iterator[UnreadPart]:
    """Note the first free words among the members, which may bar someone in unforeseen terms."""
    if place := next(_places_of_other_words(comments, kept), None):
        text = f"comments, and words beside an address, are not obeyed. {ADVICE_ON_FREE_TEXT}"
        yield make_remark(place, "words among the members, none of which is known to bar", text)


def _places_of_other_words(comments: list[Section], kept: list[EntryRows]) -> Iterator[str]:
    """Yield the place of each comment from the first member on, and of words beside an address."""
    for rows in kept:
        section = rows.section
        for comment in comments:
            if comment.sheet == section.sheet:
                lines = [line for line in comment.lines if line >= section.lines[0]]
                yield from (f"{comment.prefix} {line}" for line in lines)
        yield from map(section.place, _rows_with_words_beside_an_address(rows))


def _rows_with_words_beside_an_address(rows: EntryRows) -> Iterator[int]:
    """Yield the rows in which an address shares its cell, or its pasted line, with other words."""
    section, columns = rows
    for cells in map(section.column, (*columns.ids, *columns.addresses)):
        if not are_single_words(cells):
            for row, cell in enumerate(cells):
                if "@" in cell and remove_addresses(cell):
                    yield row
    if is_pasted(section):
        yield from (row for row, words in enumerate(section.column(1)) if words)


def _headings(others: list[Section], kept: list[EntryRows]) -> Iterator[tuple[Section, list[str]]]:
    """Yield each unread section of a sheet that has members, with each row's heading or ""."""
    first_member_lines: dict[str, int] = {}
    for rows in kept:
        first_member_lines.setdefault(rows.section.sheet, rows.section.lines[0])
    for section in others:
        if (first_line := first_member_lines.get(section.sheet)) is not None:
            numbered = zip(section.lines, section.rows, strict=True)
            yield section, [_heading(row, line, first_line) for line, row in numbered]


def _heading(row: list[str], line: int, first_member_line: int) -> str:
    """Return the text of a row that has only one cell filled, and otherwise "".

    A comment above the first member is about the file, and is no heading unless it ends in a colon.
    """
    text = "".join(row) if count_filled(row) == 1 else ""
    is_a_preface = text.startswith("# ") and line < first_member_line and not text.endswith(":")
    return "" if is_a_preface else text


def _words_in_member_cells(kept: list[EntryRows]) -> Iterator[tuple[Section, list[str]]]:
    """Yield each column of ids, addresses or names that has several words, less its addresses."""
    for rows in kept:
        for cells in (*rows.identifiers(), rows.names()):
            if not are_single_words(cells):
                words = [remove_addresses(cell) if "@" in cell else cell for cell in cells]
                yield rows.section, words
        if is_pasted(rows.section):
            yield rows.section, rows.section.column(1)
