"""The report of `audit`: the outcome, what to do next, and the record of it."""

from collections.abc import Iterator, Mapping, Sequence
from math import log10
from typing import Any, NamedTuple

from plurality_veto_cli.names import csv_cell, listing
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.report import audit_record
from plurality_veto_cli.report.audit_record import percent
from plurality_veto_cli.report.blocks import (
    Block,
    Command,
    Facts,
    Figure,
    Heading,
    Headline,
    Paragraph,
    Table,
)
from plurality_veto_cli.report.margin import START_ONLY
from plurality_veto_cli.report.pages.charts import FRAME, short, ticks

Answer = Mapping[str, Any]
"""The command's JSON."""
_MOST_LISTED = 20


class Commands(NamedTuple):
    same: Sequence[str]
    """The words of this audit's command, quoted for a shell."""
    new_list: str
    """A file name that none of its lists has."""


def the_list(answer: Answer) -> Iterator[str]:
    """What to pull, and never what was recorded."""
    fields = answer["found_by"]
    yield ",".join(["draw", "ballot", *fields, "ranking"]) + "\n"
    for line in answer["list"]:
        found = "".join(csv_cell(line[name]) + "," for name in fields)
        yield f"{line['draw']},{line['ballot']},{found}\n"


def headline(answer: Answer) -> str:
    if answer["outcome"] == "confirmed":
        return f"Confirmed: the paper elects {answer['winner']}"
    if answer.get("paper_winners") == [answer["winner"]]:
        return "Not confirmed: more ballots were read than there is paper"
    if "paper_winners" in answer:
        winners = answer["paper_winners"]
        found = f"is a tie of {listing(winners)}" if winners[1:] else f"elects {listing(winners)}"
        return f"Overturned: the paper {found if winners else 'elects nobody'}"
    if answer["outcome"] == "hand count":
        return "Not confirmed: count all the paper by hand"
    ballot = "more ballot" if answer["examined"] else "ballot"
    return f"Continue: pull and read {plural(len(answer['next']), ballot)}"


def blocks(answer: Answer, commands: Commands, drawn: Figure | None = None) -> Iterator[Block]:
    """Give the report; or with the risk `drawn`, the page."""
    is_over, is_page = not answer["next"], drawn is not None
    yield Headline(headline(answer), good=answer["outcome"] != "hand count")
    yield Paragraph(_meaning(answer))
    if is_over and not is_page:
        yield Paragraph("For a record to sign and publish, add --format html -o audit.html.")
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in answer["doubts"])
    yield from (Paragraph(caution, warning=True) for caution in answer["cautions"])
    if not is_over:
        yield from _next_steps(answer, commands)
    yield from audit_record.blocks(answer, drawn)
    if is_over and is_page:
        yield Heading("Signed")
        yield Facts([(label, "_" * 24) for label in ("Date", "For the board", "Witness")])


def _meaning(answer: Answer) -> str:
    winner, margin = answer["winner"], answer["margin"]
    if "paper_winners" in answer:
        return _after_a_hand_count(answer)
    if answer["outcome"] == "confirmed":
        return (
            f"If a full hand count would not elect {winner}, an audit like this one would confirm "
            f"the result at most {percent(answer['risk_limit'])} of the time. Nothing more needs "
            "to be read."
        )
    if answer["outcome"] == "hand count":
        return f"{_why_by_hand(answer)} Once all the paper is read, this command counts it."
    if answer["examined"]:
        risk = percent(answer["risk"])
        return f"The risk is {risk}, above the limit. If these all agree, the audit ends."
    return (
        f"At least {plural(margin, 'record')} would have to be wrong for {winner} not to win. If "
        f"none is, expect to read {answer['expected']:,} of the "
        f"{plural(answer['read'], 'ballot')}; each that differs adds more."
    )


def _after_a_hand_count(answer: Answer) -> str:
    counted = "All the paper has been read, and counted with the result's options."
    if answer["outcome"] == "confirmed":
        return f"{counted} The winner is the same."
    if answer["paper_winners"] == [answer["winner"]]:
        return (
            f"The readings elect {answer['winner']}, but the office's own numbers say that "
            f"{answer['unexplained']:,} of the ballots read have no paper. Find out which is wrong."
        )
    return f"{counted} The result, in which {answer['winner']} won alone, does not stand."


def _why_by_hand(answer: Answer) -> str:
    enough = "which could be enough to change the winner. No sample can rule that out."
    if not answer["margin"]:
        return f"The paper outnumbers the records by {answer['surplus']:,}, {enough}"
    if answer["shortfall"] >= answer["margin"]:
        return f"There is no paper for {plural(answer['shortfall'], 'record')}, {enough}"
    if not answer["readings"]:
        return "The count is so close that no lead is left to test."
    if answer["method"] == "mismatch":
        return f"At least {plural(answer['margin'], 'record')} proved wrong, {enough}"
    return f"The errors found use up the winner's lead over a rival, {enough}"


def cautions(answer: Answer) -> Iterator[str]:
    going_on, unread = answer["outcome"] == "continue", len(answer["next"])
    if going_on and 2 * (answer["examined"] + unread) >= answer["read"]:
        why = "This round is" if answer["examined"] else "The margin is"
        why += " too large" if answer["examined"] else " too small"
        yield (
            f"{why} for a sample to save work: it takes the audit to most of the paper, each "
            "ballot pulled by itself. A full hand count is quicker."
        )
    if going_on and answer["start_only"]:
        yield START_ONLY
    if unread and not {"id", "position"} & {*answer["found_by"]}:
        yield "The files give no ids, so the paper must be in the files' order: ballot 1 on top."
    if going_on and answer["waiting"]:
        yield (
            f"Draw {answer['examined'] + 1:,} has no reading, so the "
            f"{plural(answer['waiting'], 'reading')} after it cannot count yet."
        )
    if answer["shortfall"]:
        yield (
            f"The records outnumber the paper ballots by {answer['shortfall']:,}. Find out why. "
            "A drawn ballot with no paper must be written as missing."
        )
    if answer["outcome"] == "hand count" and unread and answer["surplus"]:
        yield (
            f"Paper with no record is numbered from {answer['read'] + 1}. Write that number on it. "
            "If it does not have this contest, write blank."
        )
    missing = sum(1 for line in answer["readings"] if line["found"] == "missing")
    if missing and "paper_winners" in answer:
        yield f"The hand count leaves out {plural(missing, 'ballot')} whose paper is missing."


def _next_steps(answer: Answer, commands: Commands) -> Iterator[Block]:
    yield Heading("What to do")
    yield Paragraph("1. Save the list of ballots to pull:")
    yield Command([*commands.same, f"--format csv -o {commands.new_list}"])
    yield Paragraph(
        "2. Pull each one, and write what it says under ranking: Ash > Birch = Cedar, with "
        "overvote or - at a rank; or blank, invalid or missing. Part of a name will do."
    )
    yield Paragraph("3. Give the list back:")
    yield Command([*commands.same, f"--readings {commands.new_list}"])

    yield Heading("Ballots to pull")
    fields, lines = answer["found_by"], answer["list"]
    rows = [
        (str(line["draw"]), str(line["ballot"]), *map(line.get, fields))
        for line in lines[: _MOST_LISTED if len(lines) <= _MOST_LISTED else _MOST_LISTED // 2]
    ]
    yield Table(("Draw", "Ballot", *map(str.capitalize, fields)), "nn" + "t" * len(fields), rows)
    if len(rows) < len(lines):
        yield Paragraph(f"The list has these and {len(lines) - len(rows):,} more.")


def chart(answer: Answer, risks: Sequence[float]) -> Figure:
    """Draw the risk against the ballots read, on a scale of powers of ten."""
    left, right, top, bottom = FRAME
    end, limit = len(risks) - 1, answer["risk_limit"]
    depth = 1 + int(-log10(limit))

    def x(drawn: float) -> float:
        return round(left + (right - left) * drawn / (end or 1), 1)

    def y(risk: float) -> float:
        return round(top + (bottom - top) * min(1, -log10(max(risk, 1e-99)) / depth), 1)

    differing = [difference["draw"] for difference in answer["differences"]]
    drawn = sorted({end * step // 200 for step in range(201)}.union(differing))
    listed = sorted({end * step // 10 for step in range(11)})
    drawing = {
        "box": FRAME,
        "points": " ".join(f"{x(n)},{y(risks[n])}" for n in drawn),
        "marks": [(x(n), y(risks[n])) for n in differing],
        "limit": (y(limit), f"limit, {percent(limit)}"),
        "x_ticks": [(x(tick), short(tick)) for tick in ticks(end)],
        "y_ticks": [(y(10.0**-power), percent(10.0**-power)) for power in range(depth + 1)],
        "table": Table(
            ("Ballots read", "Risk"),
            "nn",
            [(f"{n:,}", percent(risks[n])) for n in listed],
            caption="The risk drawn above",
        ),
    }
    return Figure("risk", drawing)
