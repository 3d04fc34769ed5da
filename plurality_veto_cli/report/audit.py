"""The report of `audit`: the outcome, what to do next, and the record of it."""

from collections.abc import Iterator, Mapping, Sequence
from math import log10
from typing import Any, NamedTuple

from plurality_veto_cli.names import csv_cell, unmistakable
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.report.blocks import (
    Block,
    Command,
    Facts,
    Heading,
    Headline,
    Paragraph,
    Table,
)
from plurality_veto_cli.report.charts import FRAME, short, ticks
from plurality_veto_cli.report.margin import START_ONLY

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


def _percent(share: float) -> str:
    return "under 0.001%" if 0 < share < 1e-5 else f"{100 * share:.3g}%".replace("1e+02", "100")


def headline(answer: Answer) -> str:
    if answer["outcome"] == "confirmed":
        return f"Confirmed: the paper elects {answer['winner']}"
    if answer["outcome"] == "hand count":
        return "Not confirmed: count all the paper by hand"
    ballot = "more ballot" if answer["examined"] else "ballot"
    return f"Continue: pull and read {plural(len(answer['next']), ballot)}"


def blocks(answer: Answer, commands: Commands) -> Iterator[Block]:
    yield Headline(headline(answer), good=answer["outcome"] != "hand count")
    yield Paragraph(_meaning(answer))
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in answer["doubts"])
    yield from (Paragraph(caution, warning=True) for caution in cautions(answer))
    if answer["outcome"] == "continue":
        yield from _next_steps(answer, commands)
    if answer["examined"]:
        yield Heading("What the paper showed", figure="risk")
        differing = len(answer["differing"])
        yield Paragraph(
            f"Of {plural(answer['examined'], 'ballot')} examined, {differing or 'none'} "
            f"{'differs' if differing == 1 else 'differ'} from the record."
        )
        rows = [
            (f"{d['draw']:,}", f"{d['ballot']:,}", d["recorded"], d["found"])
            for d in answer["differences"]
        ]
        yield from [Table(("Draw", "Ballot", "Recorded", "On the paper"), "nntt", rows)] * bool(
            rows
        )

    yield Heading("This audit")
    lowered = f", less {answer['at_least'] - answer['margin']:,} for paper with no record"
    facts = [
        ("Winner", f"{answer['winner']}, by {answer['rule']}; the result was verified first"),
        (
            "Margin",
            f"at least {answer['at_least']:,}" + lowered * (answer["margin"] < answer["at_least"]),
        ),
        ("Ballots", f"{answer['read']:,} records, and {answer['paper']:,} on paper"),
        ("Seed", unmistakable(answer["seed"])),
        ("Risk", f"{_percent(answer['risk'])}; the limit is {_percent(answer['risk_limit'])}"),
    ]
    for source in answer["inputs"]:
        facts += [(source["role"].capitalize(), source["name"]), ("SHA-256", source["sha256"])]
    yield Facts(facts)
    yield Paragraph(
        "This assumes that the paper is complete and trustworthy, and that each record can be "
        "tied to its own ballot."
    )


def _meaning(answer: Answer) -> str:
    winner, margin = answer["winner"], answer["margin"]
    if answer["outcome"] == "confirmed":
        return (
            f"If a full hand count would not elect {winner}, an audit like this one would confirm "
            f"the result at most {_percent(answer['risk_limit'])} of the time. Nothing more needs "
            "to be read. To publish the record, add --format html -o audit.html."
        )
    if not margin:
        return (
            f"The paper outnumbers the records by {answer['paper'] - answer['read']:,}, "
            "which could be enough to change the winner. No sample can rule that out."
        )
    if answer["outcome"] == "hand count":
        return (
            f"{plural(margin, 'record')} wrong could be enough to change the winner, and the "
            "sample has found that many. Count every paper ballot, and tabulate that."
        )
    if answer["examined"]:
        risk = _percent(answer["risk"])
        return f"The risk is {risk}, above the limit. If these all agree, the audit ends."
    return (
        f"At least {plural(margin, 'record')} would have to be wrong for {winner} not to win. If "
        f"none is, expect to read {answer['expected']:,} of the "
        f"{plural(answer['read'], 'ballot')}; each that differs adds more."
    )


def cautions(answer: Answer) -> Iterator[str]:
    going_on = answer["outcome"] == "continue"
    if going_on and 2 * (answer["examined"] + len(answer["next"])) >= answer["read"]:
        yield (
            "The margin is too small for a sample to save work: it takes at least half of the "
            "ballots, each pulled by itself. A full hand count is quicker."
        )
    if going_on and answer["start_only"]:
        yield START_ONLY
    if going_on and not {"id", "position"} & {*answer["found_by"]}:
        yield "The files give no ids, so the paper must be in the files' order: ballot 1 on top."
    if going_on and answer["waiting"]:
        yield (
            f"Draw {answer['examined'] + 1:,} has no reading, so the "
            f"{plural(answer['waiting'], 'reading')} after it cannot count yet."
        )
    if answer["paper"] < answer["read"]:
        yield (
            f"The records outnumber the paper ballots by {answer['read'] - answer['paper']:,}. "
            "Find out why. A drawn ballot with no paper must be written as missing."
        )


def _next_steps(answer: Answer, commands: Commands) -> Iterator[Block]:
    yield Heading("What to do")
    yield Paragraph("1. Save the list of ballots to pull:")
    yield Command([*commands.same, f"--format csv -o {commands.new_list}"])
    yield Paragraph(
        "2. Pull each one, and write what it says under ranking: Ash > Birch = Cedar, with "
        "overvote or - at a rank; or blank; or missing."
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


def chart(answer: Answer, risks: Sequence[float]) -> dict[str, Any]:
    """The risk against the ballots read, on a scale of powers of ten."""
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
    return {
        "box": FRAME,
        "points": " ".join(f"{x(n)},{y(risks[n])}" for n in drawn),
        "marks": [(x(n), y(risks[n])) for n in differing],
        "limit": (y(limit), f"limit, {_percent(limit)}"),
        "x_ticks": [(x(tick), short(tick)) for tick in ticks(end)],
        "y_ticks": [(y(10.0**-power), _percent(10.0**-power)) for power in range(depth + 1)],
        "table": Table(
            ("Ballots read", "Risk"), "nn", [(f"{n:,}", _percent(risks[n])) for n in listed]
        ),
    }
