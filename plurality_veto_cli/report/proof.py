"""The matching, why each pair holds, and what it proves."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import ceil
from typing import NamedTuple

from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import Amount, exact, plural, readable
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.trace import voter_names, widest, widest_voter
from plurality_veto_cli.result import OTHERS, Flow, Result, Rounds, Steps


class Summary(NamedTuple):
    """The matching between the leading candidates, with everyone else as `OTHERS`."""

    groups: list[int]
    names: list[str]
    amounts: dict[tuple[int, int], Amount]


def leaders(result: Result, most: int) -> list[int]:
    """The winners and the highest starting scores, highest first."""
    scored = sorted((c for c, s in enumerate(result.scores) if s), key=lambda c: -result.scores[c])
    chosen = set(sorted(scored, key=lambda c: c not in result.survivors)[:most])
    return [c for c in scored if c in chosen]


def summary(result: Result, most: int) -> Summary:
    groups = leaders(result, most)
    amounts: dict[tuple[int, int], Amount] = defaultdict(int)
    for (own, cancelled), amount in result.pairs.items():
        pair = own if own in groups else OTHERS, cancelled if cancelled in groups else OTHERS
        amounts[pair] += amount
    names = [result.labels[c] for c in groups]
    if any(OTHERS in pair for pair in amounts):
        return Summary([*groups, OTHERS], [*names, "all others"], amounts)
    return Summary(groups, names, amounts)


def blocks(result: Result, whole: bool, most: int | None = None) -> Iterator[Block]:
    if result.pairs:
        lottery = result.probabilities is not None
        yield Heading("The matching" if lottery else "The perfect matching", figure="matching")
        yield Paragraph(_meaning(result))
        if whole and isinstance(result.trace, Rounds):
            yield _pairs(result, result.trace)
        elif whole and isinstance(result.trace, Steps):
            yield _triples(result, result.trace)
        else:
            yield from summed(result, most)
    yield Heading("What this proves")
    yield from map(Paragraph, _proved(result))
    if result.flow:
        yield from _flow(result, result.flow, whole)


def _winner(result: Result) -> str:
    if result.probabilities is not None:
        return "any candidate with a chance"
    if result.rule == "committee":
        return "the committee"
    return "any of the winners" if result.tie else result.winners[0]


def _meaning(result: Result) -> str:
    if not isinstance(result.trace, Rounds):
        return (
            "Every ballot's weight is shared out so that each starting score is cancelled "
            f"exactly. No ballot ranks a candidate whose score it cancels above {_winner(result)}."
        )
    pairing = "Each ballot cancels the first choice of one ballot, and each is cancelled once."
    if result.probabilities is not None:
        pairing = "Each ballot that had a turn cancels the first choice of a different ballot."
    return f"{pairing} No ballot ranks the choice that it cancels above {_winner(result)}."


def _reasons(result: Result) -> Callable[[int, int], str]:
    """From a ranking and the candidate it cancels, to why that pair holds."""
    profile, labels = result.profile, result.labels

    @lru_cache(maxsize=50_000)
    def reason(ranking: int, cancelled: int) -> str:
        rivals = [c for c in result.survivors if c != cancelled]
        if not rivals:
            return "cancels a vote for the winner"
        if result.bits:
            return f"named it last while {labels[rivals[0]]} stood"
        if result.rule == "committee":
            return "likes the committee at least as well"
        places = {c: place for place, tier in enumerate(profile.rankings[ranking]) for c in tier}
        weakest = max(rivals, key=lambda c: places.get(c, len(labels)))
        winner, other = labels[weakest], labels[cancelled]
        if weakest not in places:
            return f"assumed: ranks neither {winner} nor {other}"
        winner = "all who may win" if rivals[1:] else winner
        if cancelled not in places:
            return f"ranks {winner}, and not {other}"
        relation = "above" if places[weakest] < places[cancelled] else "no lower than"
        return f"ranks {winner} {relation} {other}"

    return reason


def _pairs(result: Result, rounds: Rounds) -> Table:
    voter, reason, held = voter_names(result), _reasons(result), result.profile.ballots

    def rows() -> Iterator[Sequence[str]]:
        for turn in sorted(range(len(rounds.order)), key=rounds.order.__getitem__):
            ballot, partner = rounds.order[turn], rounds.cancels[turn]
            cancelled = rounds.supports[partner]
            why = reason(held[ballot], cancelled)
            if result.rule == "committee" and rounds.assumed[turn]:
                why = "assumed: a ballot ranks too few"
            yield voter(ballot), voter(partner), result.labels[cancelled], why

    name = widest(result.labels)
    hint = [widest_voter(result)] * 2 + [name, "assumed: ranks neither  nor " + name * 2]
    titles = ("Ballot", "Cancels", "A vote for", "Why it holds")
    return Table(titles, "tttt", rows(), hint if len(rounds.order) > 999 else None)


def _triples(result: Result, trace: Steps) -> Table:
    voter, reason, held = voter_names(result), _reasons(result), result.profile.rows
    rows = (
        (voter(row), readable(amount), result.labels[c], reason(held[row], c))
        for row, vetoed, amount in trace.steps
        for c in vetoed
    )
    name = widest(result.labels)
    hint = [
        widest_voter(result),
        readable(result.profile.weight) + "≈.00",
        name,
        "x" * 28 + name * 2,
    ]
    titles = ("Row", "Cancels", "Of", "Why it holds")
    return Table(titles, "tntt", rows, hint if len(trace.steps) > 999 else None)


def summed(result: Result, most: int | None = None) -> Iterator[Block]:
    """With `most` candidates named, or else as many as fit 80 columns."""

    def amount(value: Amount) -> str:
        return f"≈{round(value):,}" if value > 100 and value.denominator > 1 else readable(value)

    cell = len(amount(max(result.pairs.values()))) + 3
    groups, names, amounts = summary(result, most or max(2, min(6, 52 // max(cell, 8) - 1)))
    keys = ["Others" if group == OTHERS else f"({n})" for n, group in enumerate(groups, 1)]
    yield Paragraph("Summed, with a row for each first choice and a column for whom it cancels:")
    rows = [
        (
            name if own == OTHERS else f"{key} {name}",
            *(amount(amounts.get((own, cancelled), 0)) for cancelled in groups),
        )
        for own, key, name in zip(groups, keys, names, strict=True)
    ]
    yield Table(("First choice", *keys), "t" + "n" * len(groups), rows)


def bound_text(bound: Amount) -> str:
    """Rounded up, so that it is still a bound."""
    hundredths = ceil(bound * 100)
    return f"{hundredths // 100:,}.{hundredths % 100:02}".removesuffix(".00")


def _proved(result: Result) -> Iterator[str]:
    if result.guarantee is None:
        yield (
            "The matching holds for these starting scores. No bound on distortion is claimed: "
            "the paper proves one only when the scores are the first choices."
        )
        return
    assumed, bound = result.guarantee
    total, winner = result.profile.weight, _winner(result)
    if assumed:
        pairs = "pairs" if isinstance(result.trace, Rounds) else "units of weight"
        why = f"the ballot ranks neither {winner} nor the candidate that it cancels"
        if result.rule == "committee":
            why = "one of the two ballots ranks too few candidates to compare the sets"
        elif len(result.survivors) > 1:
            why = "the ballot ranks neither the candidate that it cancels nor one who may win"
        yield (
            f"{readable(assumed)} of the {readable(total)} {pairs} "
            f"{'is' if assumed == 1 else 'are'} assumed: {why}. "
            + (
                "So no bound on distortion is proved."
                if bound is None
                else "The bound below allows for that, whatever those voters think: it is "
                f"3 + 4 × {readable(assumed)} / {readable(total - assumed)}."
            )
        )
    if bound is not None:
        yield _bound(result, bound)
    if discarded := result.profile.reading.marks_discarded:
        yield (
            f"This is about the ballots as cleaned: on {plural(discarded, 'counted ballot')} some "
            "marks were discarded (an overvote, a repeat or a long gap). The inspect command has "
            "the details."
        )
    if result.bits:
        yield "This takes each voter's two answers to be sincere."


def _bound(result: Result, bound: Amount) -> str:
    subject, best = f"total distance to {listing(result.winners, last='or')}", "candidate"
    if result.probabilities is not None:
        subject = "expected total distance to the one drawn"
    elif result.rule == "committee":
        subject = f"total distance to their favourite number {result.options['q']} on the committee"
        best = "possible committee"
    times = bound_text(bound)
    return (
        f"Distortion is at most {times}. Picture voters and candidates as points, with each voter "
        f"ranking nearer candidates higher{' and standing at her own point' * result.profile.peers}"
        f". Wherever the points lie, the voters' {subject} is at most {times} times what it would "
        f"be for the best {best}."
    )


def _flow(result: Result, flow: Flow, whole: bool) -> Iterator[Block]:
    yield Heading(f"The flow to {flow.candidate}")
    text = (
        f"This is the flow of the paper's Theorem 3, with {flow.candidate} supposed best. It was "
        f"checked: it follows the voters' preferences, and all of it ends at {flow.candidate}. Its "
        f"cost, the highest for any voter, is {exact(flow.cost)}."
    )
    if flow.assumed_edges:
        text += (
            f" On {plural(flow.assumed_edges, 'edge')} between two unranked candidates it takes "
            "the ties as settled, so the bound that holds regardless is the one above."
        )
    yield Paragraph(text)
    if whole:
        voter = voter_names(result)
        rows = ((voter(b), exact(cost)) for b, cost in enumerate(flow.costs) if cost is not None)
        hint = [widest_voter(result), widest([exact(cost) for cost in set(flow.costs) if cost])]
        yield Table(("Ballot", "Cost"), "tn", rows, hint)
    else:
        costs = sorted(Counter(filter(None, flow.costs)).items(), reverse=True)
        yield Table(("Cost", "Voters"), "nn", [(exact(cost), f"{n:,}") for cost, n in costs])
