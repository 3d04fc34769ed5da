"""Order files: a ballot number a line, or a CSV with a `ballot` or `voter` column."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice

from plurality_veto_cli import names
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.profile import Listed
from plurality_veto_cli.reading.formats.delimited import as_records
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import File, open_file
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.thresholds import MOST_TITLE_ROWS
from plurality_veto_cli.reading.weights import is_number, whole


def read_order(file: File, voters: Sequence[str] | None, counted: Sequence[int]) -> Listed:
    """The order in a file. The ids, and those `counted`, are of ballots or else of rows."""
    with open_file(file) as source:
        text = as_text(source)
        rows = _from_the_header(_rows(text))
        first = next(rows, None)
        if first is None:
            return Listed([], None, lambda turn: text.label)
        header = [names.key(cell) for cell in first[1]]
        lines: list[int] = []
        order: list[int] = []
        vetoes: list[str | None] = []
        line = first[0]
        try:
            if "ballot" in header or "voter" in header:
                column = header.index("ballot" if "ballot" in header else "voter")
                number = _number if "ballot" in header else _by_voter(voters, counted)
            else:
                if len(list(filter(None, header))) > 1:
                    raise Fault(
                        "an order file with several columns needs one headed ballot or voter."
                    )
                header, column, number = [""], 0, _number
                order.append(number(first[1][0]))
                lines.append(line)
            # A fractional trace has a row for each part of a voter's weight.
            split = "amount" in header
            veto = header.index("vetoes") if "vetoes" in header and not split else None
            for line, row in rows:
                if any(row[len(header) :]):
                    raise Fault("this row has more cells than the first.")
                row += [""] * (len(header) - len(row))
                ballot = number(row[column])
                if not (split and order[-1:] == [ballot]):
                    order.append(ballot)
                    lines.append(line)
                    if veto is not None:
                        vetoes.append(names.from_cell(row[veto]) or None)
        except Fault as fault:
            raise InputError(f"{text.place(line)}: {fault}") from None

    def place(turn: int | None) -> str:
        return text.label if turn is None else text.place(lines[turn])

    return Listed(order, vetoes if any(vetoes) else None, place)


def _rows(text: Text) -> Iterator[tuple[int, list[str]]]:
    """Split as a table of ballots is, but without the lines of comment."""
    for line, row in as_records(text).rows():
        if not row[0].startswith("# "):
            yield line, [cell.strip() for cell in row]


def _from_the_header(rows: Iterator[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    """Without a title above it. A title has no ballot number in it."""
    top = list(islice(rows, MOST_TITLE_ROWS))
    for index, (_, row) in enumerate(top):
        if {"ballot", "voter"}.intersection(map(names.key, row)):
            return chain(top[index:], rows)
        if any(is_number(cell) for cell in row[:1]):
            break
    return chain(top, rows)


def _number(cell: str) -> int:
    return whole(cell.removesuffix(".0"), "a ballot number (ids need the header voter)")


def _by_voter(voters: Sequence[str] | None, counted: Sequence[int]) -> Callable[[str], int]:
    """An id that stands for several ballots gives the next of them each time it comes."""
    if voters is None:
        raise Fault("the ballots have no voter ids. List ballot numbers, or give --id-column.")
    left: dict[str, list[int]] = {}
    for index in reversed(counted):
        left.setdefault(voters[index], []).append(index + 1)
    spelt = {names.key(voter): voter for voter in left}

    def number(cell: str) -> int:
        voter = names.restore(names.from_cell(cell))
        ballots = left.get(voter if voter in left else spelt.get(names.key(voter), voter))
        if ballots is None:
            raise Fault(f"no counted ballot has the voter id {names.quoted(voter)}.")
        if not ballots:
            raise Fault(f"voter {names.quoted(voter)} has already had her turn.")
        return ballots.pop()

    return number
