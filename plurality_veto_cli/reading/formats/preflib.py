"""PrefLib's soc, soi, toc and toi, now and before 2022, checked against their own totals."""

import re
from collections.abc import Iterator
from itertools import chain

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots, check_candidates
from plurality_veto_cli.reading.ballots.weights import whole
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.numbered import MarksByNumber
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.text.names import quoted

Lines = Iterator[tuple[int, str]]
Declared = dict[str, tuple[int, int]]
"""From what is counted to the line that declares it and the number declared."""

_TOTALS = {
    "NUMBER ALTERNATIVES": "candidates",
    "NUMBER VOTERS": "voters",
    "NUMBER UNIQUE ORDERS": "different orders",
}


def recognise(text: Text) -> str:
    if "#" in text.head and has_match(
        text.head[:SAMPLE_LENGTH], r"^# *(ALTERNATIVE NAME|NUMBER ALTERNATIVES)"
    ):
        return "it has PrefLib's # header lines"
    if text.starts_with(r" *\d+ *\n *[01] *,.*\n") and has_match(text.head, r"^\d+, *\d+, *\d+ *$"):
        return "a count of candidates, their numbered names and three totals come first"
    return ""


def make_plan(text: Text, options: ReadOptions) -> Detection:
    return Detection(Plan(layout="" if text.head.lstrip().startswith("#") else "legacy"))


def read(text: Text, marked: RawBallots) -> None:
    names: dict[str, str] = {}
    declared: Declared = {}
    lines = text.lines()
    legacy = marked.plan.layout == "legacy"
    read_header = _legacy_header if legacy else _header
    lines = read_header(text, lines, marked, names, declared)

    numbers, voters = MarksByNumber(marked, names), 0
    orders: set[tuple[str, ...]] = set()
    for number, line in lines:
        if line.startswith("#") and has_match(line, r"^# *ALTERNATIVE NAME"):
            raise InputError(
                f"{text.place(number)}: names come again here, after the ballots. Give joined "
                "files as separate arguments."
            )
        if line.startswith("#"):
            continue
        with located(text.place(number)):
            count, sign, order = line.partition("," if legacy else ":")
            if not sign:
                raise Fault(f"{quoted(line)} is not a count followed by an order.")
            ballots, ranks = whole(count, "a count"), _ranks(order)
            marked.add(numbers.marks(ranks), number, ballots)
            voters += ballots
            orders.add(ranks)

    found = {"candidates": len(names), "voters": voters, "different orders": len(orders)}
    for what, (number, total) in declared.items():
        if total != found[what] and (what, total) != ("different orders", len(marked.rows)):
            raise InputError(
                f"{text.place(number)}: the file declares {total:,} {what} but holds "
                f"{found[what]:,}. Was it cut short or edited?"
            )


def _ranks(order: str) -> tuple[str, ...]:
    """`1,{2,3}` as `1`, `2=3`."""
    order = "".join(order.split()) if not re.search(r"\d\s+\d", order) else order
    if "{" in order:
        order = re.sub(r"\{([^{}]*)\}", lambda tie: tie[1].replace(",", "=") or "-", order)
    return tuple(order.split(",")) if order else ()


def _name(marked: RawBallots, names: dict[str, str], number: str, name: str) -> None:
    if number in names:
        raise Fault(f"candidate {number} is named twice.")
    names[number] = marked.declare(name)


def _header(
    text: Text, lines: Lines, marked: RawBallots, names: dict[str, str], declared: Declared
) -> Lines:
    for number, line in lines:
        if not line.startswith("#"):
            return chain([(number, line)], lines)
        field, _, value = line[1:].partition(":")
        field, value = " ".join(field.upper().split()), value.strip()
        with located(text.place(number)):
            if field.startswith("ALTERNATIVE NAME "):
                _name(marked, names, field.split()[-1], value)
            elif field in _TOTALS:
                declared[_TOTALS[field]] = number, whole(value, "a number")
            elif field == "TITLE":
                marked.title = value
            elif field == "DATA TYPE" and value.lower() not in ("soc", "soi", "toc", "toi"):
                raise Fault(f"{quoted(value)} data is not rankings: soc, soi, toc or toi.")
    return lines


def _legacy_header(
    text: Text, lines: Lines, marked: RawBallots, names: dict[str, str], declared: Declared
) -> Lines:
    number, line = next(lines, (1, ""))
    with located(text.place(number)):
        size = whole(line, "a number of candidates")
        check_candidates(size)
    for _ in range(size):
        number, line = next(lines, (number, ""))
        with located(text.place(number)):
            candidate, _comma, name = line.partition(",")
            _name(marked, names, str(whole(candidate, "a candidate's number")), name)
    number, line = next(lines, (number, ""))
    with located(text.place(number)):
        totals = [whole(field, "a total") for field in line.split(",")]
        if len(totals) != 3:
            raise Fault("three totals should follow the names: voters, votes and orders.")
    declared["voters"], declared["different orders"] = (number, totals[1]), (number, totals[2])
    return lines
