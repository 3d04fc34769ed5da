"""PrefLib's soc, soi, toc and toi, now and before 2022, checked against their own totals."""

import re
from collections.abc import Iterator
from itertools import chain

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots, check_candidate_limit
from plurality_veto_cli.reading.ballots.weights import parse_whole_number
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.numbered import MarksByNumber
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.text.names import quoted

Lines = Iterator[tuple[int, str]]
"""The lines still to be read, each after its number."""

_LEGACY = "legacy"
"""The plan's layout for a file from before 2022, which has no # header lines."""
_TOTALS = {
    "NUMBER ALTERNATIVES": "candidates",
    "NUMBER VOTERS": "voters",
    "NUMBER UNIQUE ORDERS": "different orders",
}


class PrefLibFormat(SingleContestFormat):
    """PrefLib's files of rankings."""

    def recognise(self, text: Text) -> str:
        """Know it by its # header lines, or by the way that a file from before 2022 starts."""
        header_line = r"^# *(ALTERNATIVE NAME|NUMBER ALTERNATIVES)"
        if "#" in text.head and has_match(text.head[:SAMPLE_LENGTH], header_line):
            return "it has PrefLib's # header lines"
        has_numbered_names = text.starts_with(r" *\d+ *\n *[01] *,.*\n")
        if has_numbered_names and has_match(text.head, r"^\d+, *\d+, *\d+ *$"):
            return "a count of candidates, their numbered names and three totals come first"
        return ""

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Choose between the present layout and the one from before 2022."""
        return Detection(Plan(layout="" if text.head.lstrip().startswith("#") else _LEGACY))

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the header and the counted orders, and hold them to the header's totals."""
        header, lines = _PrefLibHeader(text, raw_ballots), text.lines()
        if raw_ballots.plan.layout == _LEGACY:
            lines, after_the_count = header.read_legacy(lines), ","
        else:
            lines, after_the_count = header.read(lines), ":"

        marks_by_number = MarksByNumber(raw_ballots, header.names)
        voters, orders = 0, set[tuple[str, ...]]()
        for number, line in lines:
            with located(text.place(number)):
                if line.startswith("#"):
                    _refuse_second_header(line)
                    continue
                count, sign, order = line.partition(after_the_count)
                if not sign:
                    raise Fault(f"{quoted(line)} is not a count followed by an order.")
                ballots, ranks = parse_whole_number(count, "a count"), _split_ranks(order)
                raw_ballots.add(marks_by_number.marks_for(ranks), number, ballots)
                voters += ballots
                orders.add(ranks)
        header.check_totals(voters, len(orders))


def _refuse_second_header(comment: str) -> None:
    """Refuse a comment among the ballots that names a candidate, as in two files joined."""
    if has_match(comment, r"^# *ALTERNATIVE NAME"):
        raise Fault(
            "names come again here, after the ballots. Give joined files as separate arguments."
        )


def _split_ranks(order: str) -> tuple[str, ...]:
    """Return an order's ranks as `MarksByNumber` takes them: `1,{2,3}` gives `1` and `2=3`."""
    if not re.search(r"\d\s+\d", order):  # "1 2" must not turn into candidate 12
        order = "".join(order.split())
    if "{" in order:
        order = re.sub(r"\{([^{}]*)\}", lambda tie: tie[1].replace(",", "=") or "-", order)
    return tuple(order.split(",")) if order else ()


class _PrefLibHeader:
    """The names and the totals that a file gives above its ballots."""

    def __init__(self, text: Text, raw_ballots: RawBallots) -> None:
        self._text, self._raw_ballots = text, raw_ballots
        self.names: dict[str, str] = {}
        """By the candidates' numbers."""
        self._totals: dict[str, tuple[int, int]] = {}
        """From what is counted to the line that declares it and the number declared."""

    def read(self, lines: Lines) -> Lines:
        """Take in the # lines at the top, and return the lines below them."""
        for number, line in lines:
            if not line.startswith("#"):
                return chain([(number, line)], lines)
            field, _, value = line[1:].partition(":")
            field, value = " ".join(field.upper().split()), value.strip()
            with located(self._text.place(number)):
                if field.startswith("ALTERNATIVE NAME "):
                    self._declare(field.split()[-1], value)
                elif field in _TOTALS:
                    self._totals[_TOTALS[field]] = number, parse_whole_number(value, "a number")
                elif field == "TITLE":
                    self._raw_ballots.title = value
                elif field == "DATA TYPE" and value.lower() not in ("soc", "soi", "toc", "toi"):
                    raise Fault(f"{quoted(value)} data is not rankings: soc, soi, toc or toi.")
        return lines

    def read_legacy(self, lines: Lines) -> Lines:
        """Take in the number of candidates, their names and the totals; return the lines below."""
        number, line = next(lines, (1, ""))
        with located(self._text.place(number)):
            candidates = parse_whole_number(line, "a number of candidates")
            check_candidate_limit(candidates)
        for _ in range(candidates):
            number, line = next(lines, (number, ""))
            with located(self._text.place(number)):
                candidate, _comma, name = line.partition(",")
                self._declare(str(parse_whole_number(candidate, "a candidate's number")), name)
        number, line = next(lines, (number, ""))
        with located(self._text.place(number)):
            totals = [parse_whole_number(field, "a total") for field in line.split(",")]
            if len(totals) != 3:
                raise Fault("three totals should follow the names: voters, votes and orders.")
        _, sum_of_counts, orders = totals
        self._totals["voters"] = number, sum_of_counts
        self._totals["different orders"] = number, orders
        return lines

    def _declare(self, number: str, name: str) -> None:
        """Declare a candidate under his number, which no other may have."""
        if number in self.names:
            raise Fault(f"candidate {number} is named twice.")
        self.names[number] = self._raw_ballots.declare(name)

    def check_totals(self, voters: int, orders: int) -> None:
        """Refuse the file if a total that it declares differs from what was read."""
        counted = {"candidates": len(self.names), "voters": voters, "different orders": orders}
        for what, (number, total) in self._totals.items():
            if what == "different orders" and total == len(self._raw_ballots.rows):
                continue  # it counts the lines, though some repeat an order
            if total != counted[what]:
                raise InputError(
                    f"{self._text.place(number)}: the file declares {total:,} {what} but holds "
                    f"{counted[what]:,}. Was it cut short or edited?"
                )


FORMAT = PrefLibFormat()
