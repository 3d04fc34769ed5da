"""Order files: a ballot number a line, or a CSV with a `ballot` or `voter` column."""

import csv
from collections.abc import Callable, Iterator

from plurality_veto_cli import names
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.formats.numbered import whole
from plurality_veto_cli.ballots.source import File, open_file
from plurality_veto_cli.detect.encoding import as_text
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.profile import Listed, Profile


def read_order(file: File, profile: Profile, by_row: bool) -> Listed:
    """The order in a file. With `by_row`, its numbers are rows and not ballots."""
    with open_file(file) as source:
        text = as_text(source)
        rows = _rows(text)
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
                number = _number if "ballot" in header else _by_voter(profile, by_row)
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
    top = text.head.lstrip().partition("\n")[0]
    separator = max(",;\t", key=top.count)
    for number, line in text.lines():
        try:
            row = next(csv.reader([line], delimiter=separator)) if '"' in line else None
        except csv.Error as error:
            raise InputError(f"{text.place(number)}: {error}.") from None
        if line.strip(separator) and not line.startswith("# "):
            yield number, [cell.strip() for cell in row or line.split(separator)]


def _number(cell: str) -> int:
    return whole(cell.removesuffix(".0"), "a ballot number (ids need the header voter)")


def _by_voter(profile: Profile, by_row: bool) -> Callable[[str], int]:
    """An id that stands for several ballots gives the next of them each time it comes."""
    if profile.voters is None:
        raise Fault("the ballots have no voter ids. List ballot numbers, or give --id-column.")
    left: dict[str, list[int]] = {}
    voters = (profile.voters if by_row else profile.ballot_voters) or ()
    for index in reversed(profile.counted_rows if by_row else profile.counted_ballots):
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
