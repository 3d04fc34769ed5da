"""The reports of winners, distortion and compare, made from the JSON that those commands print."""

from collections.abc import Iterator, Mapping
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table
from plurality_veto_cli.text.names import full_listing, listing, unmistakable_seed
from plurality_veto_cli.text.numerals import plural, read_exact, readable

Answer = Mapping[str, Any]
_MOST_REASONS = 10
"""On a large field, only so many of the leading candidates are gone through."""

_MEANING = (
    "Picture voters and candidates on a map, with each voter ranking nearer candidates higher. "
    "A distortion of 2.5 means that the voters' total distance to that candidate could be 2.5 "
    "times their total distance to the rival, and never more than 2.5 times that to anyone."
)


def _ballots(profile: Profile, answer: Answer) -> Iterator[Block]:
    yield Heading("Ballots")
    ties = [("Ties", sources.tie_rule(answer["options"]))] if "options" in answer else []
    yield Facts([*sources.facts(profile), *ties])


def why_not(name: str, by: list[str], ballots: int, first_choices: int, counted: int) -> str:
    """The reason that a candidate cannot win, in numbers that anyone can recount."""
    everyone = full_listing(by)
    if len(by) == 1:
        rivals, have = everyone, f"{everyone} has"
    elif len(by) == 2:
        rivals, have = f"both {everyone}", "those two have"
    else:
        rivals, have = f"all of {everyone}", "they have"
    return (
        f"{plural(ballots, 'ballot')} {'ranks' if ballots == 1 else 'rank'} {rivals} above {name}, "
        f"and {have} {plural(first_choices, 'first choice')}: together more than the "
        f"{plural(counted, 'ballot')}."
    )


def _who_wins(answer: Answer, ranked: list[str]) -> Iterator[Block]:
    """Name the likeliest of the possible winners, and any who would need the ties too."""
    needing, unsure = answer["needs_ties"], answer["may_need_ties"]
    by_order = len(ranked) - len(needing) - len(unsure)
    share = sources.percent(answer["chances"][ranked[0]])
    text = f"{ranked[0]} wins {share} of the sampled voter orders"
    if by_order == 1 and not unsure:
        text = f"{ranked[0]} wins in every voter order"
    if others := needing or unsure:
        who = listing(others) if len(others) < 3 else f"{len(others):,} others"
        needs = "may need" if unsure else "would need"
        text += f"; {who} {needs} the ties to fall {'their' if others[1:] else 'his'} way"
    yield Headline(text)
    if by_order > 1:
        at_least = "At least" if unsure else "In all,"
        yield Paragraph(f"{at_least} {by_order:,} candidates can win by the order alone.")


def _chances(answer: Answer, ranked: list[str]) -> Table:
    """List each possible winner's chance, and whether he also needs the ties."""
    chances = answer["chances"]
    remarks = dict.fromkeys(answer["needs_ties"], "needs the ties too")
    remarks |= dict.fromkeys(answer["may_need_ties"], "may need the ties too")
    rows = [(n, sources.percent(chances[n]), str(chances[n]), remarks.get(n, "")) for n in ranked]
    shown = max(_MOST_REASONS, sum(1 for name in ranked if chances[name]))
    if len(rows) > limits.LARGE_FIELD and (rest := rows[shown:]):
        remark = "may need the ties too" if any(row[-1] for row in rest) else ""
        rows[shown:] = [(f"{len(rest):,} others", "0.0%", "0", remark)]
    if remarks:
        return Table(("Can win", "Chance", "", ""), "tnbt", rows)
    return Table(("Can win", "Chance", ""), "tnb", [row[:-1] for row in rows])


def winners(profile: Profile, answer: Answer) -> Iterator[Block]:
    """Give the report of `winners`: who can win, how likely each is, and why no one else can."""
    chances, firsts = answer["chances"], answer["first_choices"]
    ranked = sorted(answer["possible"], key=lambda name: (-chances[name], -firsts[name]))
    yield from _who_wins(answer, ranked)
    yield Heading("Chances under a random order")
    yield _chances(answer, ranked)
    shared = answer["options"]["ties"] == "share"
    yield Paragraph(
        f"From {plural(answer['samples'], 'sampled order')} (seed "
        f"{unmistakable_seed(answer['seed'])}). "
        f"The margin of error is ±{answer['margin_of_error']:.1%}, 19 times in 20; --samples "
        "narrows it. Who can win is exact: it is everyone whom some order elects"
        + (", with its tied vetoes settled in some way" if shared and profile.has_ties else "")
        + ". --witness NAME writes such an order."
    )
    if answer["needs_ties"]:
        yield Paragraph(
            "Whoever needs the ties too wins in no order under --ties share. Ballots with several "
            "last choices would also have to veto the right one, as a witness's file tells them to."
        )
    if answer["may_need_ties"]:
        yield Paragraph(
            "Whoever may need the ties too won no order that was tried, and there are too many to "
            "try all. He may win only if ballots with several last choices veto the right one."
        )

    if answer["blocked"] or answer["no_first_choice"]:
        yield Heading("Cannot win in any order")
    if answer["blocked"]:
        yield Paragraph(
            "A ballot never vetoes a candidate while one that it ranks lower still stands. So "
            "rivals with more first choices than there are ballots free to veto them outlast him."
            + ("" if shared else " The rankings here have their ties settled by the tie rule.")
        )
    losers = sorted([*answer["blocked"], *answer["no_first_choice"]], key=lambda n: -firsts[n])
    told = set(losers if len(losers) <= limits.LARGE_FIELD else losers[:_MOST_REASONS])
    for name in (name for name in losers if name in told and name in answer["blocked"]):
        by, ballots = answer["blocked"][name]["by"], answer["blocked"][name]["ballots"]
        yield Paragraph(why_not(name, by, ballots, sum(map(firsts.get, by)), answer["counted"]))
    for name in filter(told.__contains__, answer["no_first_choice"]):
        yield Paragraph(f"{name} is nobody's first choice, and so is out before round 1.")

    if len(told) < len(losers):
        yield Paragraph(f"--format json has the reasons for {len(losers) - len(told):,} others.")
    yield Heading("PluralityMatching")
    yield Paragraph(
        "The paper's earlier rule may elect anyone who has a perfect matching, with or without a "
        f"first choice: {listing(answer['matching_winners'], limits.LARGE_FIELD).rstrip('.')}."
    )
    yield from _ballots(profile, answer)


def figure(distortion: float | None) -> str:
    return "unbounded" if distortion is None else f"{distortion:,.3f}"


def distortion(profile: Profile, answer: Answer) -> Iterator[Block]:
    figures = answer["distortion"]
    ranked = sorted(figures, key=lambda name: figures[name] or float("inf"))
    among = " of those measured" if len(figures) < len(profile.candidates) else ""
    lowest = [name for name in ranked if figures[name] == figures[ranked[0]]]
    yield Headline(
        f"Lowest worst-case distortion{among}: {listing(lowest)} ({figure(figures[ranked[0]])})"
    )
    yield Paragraph(_MEANING)
    if answer["unsolved"]:
        yield Paragraph(f"The solver found no figure for {listing(answer['unsolved'])}.", True)
    rows = [(name, figure(figures[name]), answer["rivals"][name] or "nobody") for name in ranked]
    yield Heading("Each candidate's worst case")
    yield Table(("Candidate", "Distortion", "Best in that case"), "tnt", rows)
    sentences = ["Nothing is assumed about how voters feel among those they left unranked."]
    if profile.peers:
        sentences.append("Each member stands at her own point.")
    if None in figures.values():
        sentences.append(
            "Unbounded means that the ballots allow every voter to stand where the rival does."
        )
    yield Paragraph(" ".join(sentences))
    if "lottery" in answer:
        yield Heading("The lottery")
        chances = [
            f"{name} {sources.percent(read_exact(chance))}"
            for name, chance in answer["probabilities"].items()
            if chance != "0"
        ]
        order = {k: v for k, v in answer["options"].items() if k in ("rounds", "order", "seed")}
        yield Facts(
            [
                ("Distortion", f"{figure(answer['lottery'])}, in expectation"),
                ("Best then", answer["lottery_rival"] or "nobody"),
                ("Chances", listing(chances, sources.MOST_ROWS)),
                ("Count", " ".join(as_flags(order)) or "no vetoes"),
            ]
        )
    yield from _ballots(profile, answer)


_RULES = {
    "plurality-veto": "Plurality Veto, file order",
    "plurality-veto-reverse": "Plurality Veto, reversed",
    "plurality-veto-random": "Plurality Veto, random order",
    "fractional": "Fractional Veto, file order",
    "chain": "Chain from the first ballot",
    "serial": "Serial Veto, file order",
    "simultaneous": "Simultaneous Veto",
    "plurality": "Plurality",
    "irv": "Instant runoff",
    "borda": "Borda",
    "copeland": "Copeland",
    "condorcet": "Condorcet winner",
}
_TREATMENT = {
    "Veto rules": "Unranked candidates are tied last, and the tie rule below settles it. "
    "Fractional and simultaneous split the weight where the others take turns.",
    "Plurality": "A tie for first splits the vote evenly. Lower ranks are not read.",
    "Runoff": "A tie at the top splits the vote evenly. A ballot with nobody left is exhausted. "
    "Of those tied for fewest votes, the last in name order goes out.",
    "Borda": "With m candidates, places are worth m − 1 points down to 0. Tied or unranked "
    "candidates share their places' points.",
    "Copeland": "A point for each head-to-head win, and half for a draw. Ranked beats unranked; a "
    "ballot that ties two, or ranks neither, abstains.",
    "Condorcet": "Wins every one of those head-to-heads.",
}


def compare(profile: Profile, answer: Answer) -> Iterator[Block]:
    winners, figures = answer["winners"], answer.get("distortion")
    elected = [name for name in profile.candidates if any(name in w for w in winners.values())]
    agreed = len(elected) == 1
    yield Headline(
        f"Every rule elects {elected[0]}" if agreed else f"The rules differ: {listing(elected)}"
    )
    yield Heading("Winners")
    rows = []
    for rule, names in winners.items():
        row = [
            _RULES[rule],
            f"{listing(names)} (tied)" if len(names) > 1 else listing(names) or "none",
        ]
        if figures:
            row.append(
                ", ".join(figure(figures[n]) if n in figures else "not found" for n in names[:12])
            )
        rows.append(row)
    titles = ("Rule", "Winner", "Distortion") if figures else ("Rule", "Winner")
    yield Table(titles, "t" * len(titles), rows)
    notes = []
    if "plurality-veto" in winners:
        notes.append(f"The random order has the seed {unmistakable_seed(answer['seed'])}.")
        if answer["options"]["ties"] == "lot":
            notes.append("Fractional and simultaneous draw no lots, and split tied weights.")
    else:
        notes.append("These weights rule out the rules that go ballot by ballot.")
    if answer["irv_tie_broken"]:
        notes.append("Instant runoff met a tie for fewest votes, which may have decided it.")
    if figures:
        notes.append("Distortion is the exact worst case; lower is better, and 1 is perfect.")
    else:
        notes.append("The winners' distortion is left out. For it, run distortion --only NAME.")
    yield Paragraph(" ".join(notes))
    yield from _head_to_head(profile, answer["pairwise"], elected)
    yield Heading("Ties and unranked candidates")
    yield Facts(list(_TREATMENT.items()))
    yield from _ballots(profile, answer)


def _head_to_head(profile: Profile, pairwise: Answer, elected: list[str]) -> Iterator[Block]:
    """Those whom some rule elects, and then as many of the most chosen as fit."""
    firsts = dict(zip(profile.candidates, profile.outright, strict=True))
    fitting = min(8, 54 // (max(3, len(readable(profile.weight))) + 2))
    shown = sorted(firsts, key=lambda name: (name not in elected, -firsts[name]))[:fitting]
    rows = []
    for number, name in enumerate(shown, 1):
        cells = ["-" if o == name else readable(read_exact(str(pairwise[name][o]))) for o in shown]
        rows.append((f"({number}) {name}", *cells))
    text = "How many ballots rank the row's candidate above the column's."
    if len(shown) < len(firsts):
        text += f" --format json has all {len(firsts):,} candidates."
    yield Heading("Head to head")
    yield Paragraph(text)
    yield Table(("", *(f"({n})" for n in range(1, len(shown) + 1))), "t" + "n" * len(shown), rows)
