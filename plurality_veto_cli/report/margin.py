"""The report of `margin`, for an official who would rather not see the formula."""

from collections.abc import Iterator, Mapping
from math import ceil
from typing import Any

from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import plural, read_exact, readable
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table

START_ONLY = (
    "This count settles ties by round number, by first choices or by an order file, so one changed "
    "ballot can move the ties of all the others. Only the start of the count can then be relied "
    "on, and the bound is often 1. A count with --ties lot, or with --rule simultaneous, has a "
    "far better one."
)
_MOST_RIVALS = 8


def blocks(answer: Mapping[str, Any], profile: Profile) -> Iterator[Block]:
    """`answer` is the command's JSON."""
    winner, least = answer["winner"], answer["at_least"]
    is_trivial = answer["start_only"] and least == 1 and answer["at_most"] != 1
    if is_trivial:
        yield Headline("This count's options leave no useful margin", good=False)
        yield Paragraph(
            "A count with --rule simultaneous, or with --ties lot, has a real one. Announce that "
            "before the vote, since it can change the winner. This count settles ties by round "
            "number, by first choices or by an order file, so one changed ballot can move the ties "
            f"of all the others. All that is proved is that 1 ballot must differ for {winner} not "
            "to win."
        )
    else:
        yield Headline(
            f"At least {plural(least, 'ballot')} would have to differ for {winner} not to win"
        )
    if answer["at_most"] is None:
        yield Paragraph("No change was tried, as an order file names the vetoes of these ballots.")
    else:
        tied = ", tied" if len(answer["winners_then"]) > 1 else ""
        yield Paragraph(
            f"A change to {plural(answer['at_most'], 'ballot')} does it: with {answer['favoured']} "
            f"first on them and {winner} last, a recount elects {listing(answer['winners_then'])}"
            f"{tied}. --witness prints those ballots."
        )
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in answer["doubts"])
    if answer["start_only"] and not is_trivial:
        yield Paragraph(START_ONLY, warning=True)
    if answer["samples"]:
        yield from _planning(answer["samples"], profile.read)

    yield Heading("Why fewer cannot")
    yield Paragraph(
        f"A rival wins only if {winner} runs out of points while the rival still stands. Until "
        f"then, a ballot that ranks {winner} above the rival never vetoes {winner}. So take a "
        f"moment of the count, and set the points that {winner} has then against all the vetoes "
        "that can still reach them. What is left over is the lead. A changed ballot takes at most "
        "2 from it: one with its first choice, and one with its veto."
    )
    unit = "stage" if answer["rule"] == "simultaneous" else "round"
    closest = sorted(answer["proofs"].items(), key=lambda item: read_exact(item[1]["slack"]))
    rows = []
    for name, proof in closest[:_MOST_RIVALS]:
        score, slack = read_exact(proof["score"]), read_exact(proof["slack"])
        moment = f"{unit} {proof['moment']:,}" if proof["moment"] else "the start"
        figures = map(readable, (score, score - slack))
        lead = readable(slack) if slack > 0 else "none"
        rows.append((name, moment, *figures, lead, f"{max(1, ceil(slack / 2)):,}"))
    yield Table(("Rival", "At", "Points", "Reach", "Lead", "Needs"), "ttnnnn", rows)
    text = "The result was verified first, and each line was checked by code that did not find it."
    if more := len(closest) - len(rows):
        text = f"{plural(more, 'other rival')} would need as many or more. {text}"
    yield Paragraph(text)
    yield Heading("Ballots")
    yield Facts(list(sources.facts(profile)))


def _planning(samples: Mapping[str, Mapping[str, int]], ballots: int) -> Iterator[Block]:
    yield Heading("What an audit would take")
    yield Paragraph(
        f"How many of the {plural(ballots, 'ballot')} you can expect to read, at a risk limit of "
        "5%. With errors, it is the mean of simulated audits, in which a wrong ballot has one "
        "wrong mark and a hand count reads them all."
    )
    shares = list(samples["mismatch"])
    titles = ["None wrong", *(f"{share} wrong" for share in shares[1:])]
    rows = [(method, *(f"{sizes[s]:,}" for s in shares)) for method, sizes in samples.items()]
    yield Table(("--method", *titles), "t" + "n" * len(shares), rows)
