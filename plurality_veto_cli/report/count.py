"""The report of a count, in the order that an official needs: who won, how, and why trust it."""

import shlex
from collections.abc import Iterator, Sequence

from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import exact, plural
from plurality_veto_cli.options import as_flags
from plurality_veto_cli.report import proof, sources, trace
from plurality_veto_cli.report.blocks import (
    Block,
    Command,
    Facts,
    Heading,
    Headline,
    Paragraph,
    Table,
)
from plurality_veto_cli.result import Result, Rounds, Stages

SMALL = 50
"""Up to this many rounds, a report shows every one."""

_TITLES = {
    "plurality-veto": "Plurality Veto",
    "fractional": "Fractional Veto",
    "k-round": "k-Round Plurality Veto",
    "random-dictatorship": "Random Dictatorship",
    "committee": "Plurality Veto over committees",
    "chain": "Plurality Veto as a chain",
    "serial": "Serial Veto",
    "simultaneous": "Simultaneous Veto",
}


def blocks(
    result: Result, files: Sequence[str], detail: str = "auto", most: int | None = None
) -> Iterator[Block]:
    """`files` go into suggested commands; `detail` is `--trace`; `most` is for `proof.summed`."""
    whole = shown_whole(result, detail)
    yield Headline(headline(result))
    title = result.profile.reading.title
    yield Paragraph((f"{title}. " if title else "") + f"Counted by {_TITLES[result.rule]}.")
    yield from sources.doubts(result.profile)
    yield from cautions(result, files)

    yield Heading("Ballots")
    yield Facts([*sources.facts(result.profile), *_settings(result)])
    yield from _first_choices(result, whole=detail == "full")
    yield from trace.blocks(result, whole)
    if result.probabilities is not None:
        yield from _lottery(result)
    yield from proof.blocks(result, whole, most)
    if result.bits:
        yield Heading("What each voter was asked")
        yield Table(("Voter", "Bits"), "tn", [(name, str(n)) for name, n in result.bits.items()])
    yield Heading("Can the voter order matter?")
    yield Paragraph(_order_verdict(result))


def shown_whole(result: Result, detail: str) -> bool:
    size = len(result.profile.rows) if result.rule == "fractional" else result.profile.counted
    return detail == "full" or (detail == "auto" and size <= SMALL)


def headline(result: Result) -> str:
    winners = listing(result.winners, len(result.winners) + 1)
    if result.probabilities is not None:
        return (
            f"Winner, drawn by lot: {winners}" if winners else "A lottery: no winner is drawn yet"
        )
    if result.rule == "committee":
        return f"Committee: {winners}"
    return f"Tied winners: {winners}" if result.tie else f"Winner: {winners}"


def cautions(result: Result, files: Sequence[str]) -> Iterator[Block]:
    """What must be read beside the winner. Formats with no room for it use standard error."""
    seats, check = result.profile.reading.seats, result.order_check
    if result.rule == "committee":
        yield Paragraph(
            "This rule seeks a central committee. It is not proportional: a majority can take "
            "every seat."
        )
    if seats > 1 and (result.rule != "committee" or len(result.winners) != seats):
        elects = len(result.winners) if result.rule == "committee" else "one"
        yield Paragraph(
            f"The file names {seats} seats, and this count elects {elects}. To fill them all, use "
            f"--rule committee --seats {seats}, which is not proportional.",
            warning=True,
        )
    if check is None or result.winners[0] in check.winners:
        return
    if check.winners:
        problem = (
            f"The order of the file decides this result: the order-free rule elects "
            f"{listing(check.winners)}, not {result.winners[0]}."
        )
    else:
        problem = (
            f"The order check was skipped, as there are {check.excess}. The order of the file "
            "may have decided this result."
        )
    yield Paragraph(f"{problem} Either command removes the effect:", warning=True)
    recorded = {k: v for k, v in result.options.items() if k.startswith("tie")}
    kept = {k: v for k, v in recorded.items() if v not in ("share", "order")}
    command = ["plurality-veto tabulate", *map(shlex.quote, files)]
    command += as_flags(result.profile.reading.options | kept)
    yield Command([*command, "--order random --seed PUBLIC_SEED"])
    yield Command([*command, "--rule simultaneous"])


def _settings(result: Result) -> Iterator[tuple[str, str]]:
    options, live = result.options, bool(result.bits)
    orders = {
        "file": "as the voters are listed" if live else "as in the file",
        "reverse": "last to first",
        "random": f'random, from the seed "{options.get("seed")}"',
        "listed": "as listed" + (", and the list settles ties" if "vetoes" in options else ""),
        "chair": "as the chair chose",
    }
    if "order" in options:
        yield "Order", orders[options["order"]]
    if "start" in options:
        yield "Order", f"a chain from ballot {trace.voter_names(result)(options['start'] - 1)}"
    if "ties" in options:
        yield "Ties", sources.tie_rule(options, split=not isinstance(result.trace, Rounds))
    if "q" in options:
        yield (
            "Seats",
            f"{options['seats']}; a voter judges a set by her favourite number {options['q']}",
        )


def _first_choices(result: Result, whole: bool) -> Iterator[Block]:
    profile = result.profile
    yield Heading("First choices")
    yield sources.bars(("Candidate", "Votes"), profile.candidates, result.first_scores, whole)
    if tied := sum(weight for tier, weight in profile.first_ranks.items() if len(tier) > 1):
        yield Paragraph(
            f"These include {plural(tied, 'vote')} tied for first, placed by the tie rule."
        )
    plurality = result.options.get("scores", "plurality") == "plurality"
    if not plurality:
        kind = result.options["scores"]
        yield Heading(f"Starting scores ({kind if isinstance(kind, str) else 'as given'}, scaled)")
        yield sources.bars(("Candidate", "Score"), result.labels, result.scores, whole)
    if out := [result.labels[c] for c, round_ in result.eliminations if round_ == 0]:
        first = "the first stage" if isinstance(result.trace, Stages) else "round 1"
        why = (
            "with no score" if not plurality or result.rule == "chain" else "with no first choices"
        )
        yield Paragraph(
            f"Out before {first}, {why}: {listing(out, sources.MOST_ROWS).rstrip('.')}."
        )


def _lottery(result: Result) -> Iterator[Block]:
    chances = sorted((result.probabilities or {}).items(), key=lambda item: -item[1])
    yield Heading("Chances of winning")
    rows = [
        (name, exact(chance), sources.percent(chance), str(float(chance / chances[0][1])))
        for name, chance in chances
        if chance
    ]
    yield Table(("Candidate", "Exactly", "Share", ""), "tnnb", rows)
    if result.winners:
        left = result.profile.counted - result.options.get("rounds", 0)
        yield Paragraph(
            f'The draw: SHA-256 of "{result.options["seed"]},draw", modulo the {left:,} points '
            f"left and counted through them in name order, falls on {result.winners[0]}."
        )
    else:
        yield Paragraph("To draw a winner, add --seed with a text chosen in public.")


def _order_verdict(result: Result) -> str:
    if result.majority:
        return f"No. {result.majority} is the first choice of a majority, and wins in every order."
    if result.rule == "chain":
        return "Yes: another starting ballot (--start) can elect someone else."
    if "order" not in result.options or result.options.get("rounds") == 0:
        return "No. This count uses no voter order."
    if result.bits:
        return "Yes, unless one candidate is the favourite of a majority."
    text = "Yes, it can."
    if result.rule in ("plurality-veto", "serial"):
        text = "Yes, it can: no candidate is the first choice of a majority."
    check = result.order_check
    if check and result.winners[0] in check.winners:
        text += f" Here the order-free rule also elects {listing(check.winners)}"
        text += ", in a tie." if len(check.winners) > 1 else "."
    if result.options["order"] == "random":
        text += " This order is fair if the seed was drawn in public after voting closed."
    else:
        text += " A seed drawn in public (--order random --seed) gives a fair order."
    if result.rule in ("plurality-veto", "serial", "fractional"):
        text += " --rule simultaneous needs none, and the winners command shows who else could win."
    return text
