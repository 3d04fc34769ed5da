"""The report of `compare`, made from the JSON that the command prints."""

from collections.abc import Iterator, Mapping
from typing import Any

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table
from plurality_veto_cli.report.distortion import format_distortion
from plurality_veto_cli.text.names import listing, quote_seed
from plurality_veto_cli.text.numerals import parse_exact, readable

_RULE_TITLES = {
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
_TREATMENT_OF_TIES = {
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


def build_comparison_report(profile: Profile, answer: Mapping[str, Any]) -> Iterator[Block]:
    """Give the report of `compare`: whom each rule elects, and how those stand head to head."""
    winners = {name for names in answer["winners"].values() for name in names}
    elected = [name for name in profile.candidates if name in winners]
    if len(elected) == 1:
        yield Headline(f"Every rule elects {elected[0]}")
    else:
        yield Headline(f"The rules differ: {listing(elected)}")
    yield Heading("Winners")
    yield _build_winners_table(answer)
    yield Paragraph(" ".join(_list_notes(answer)))
    yield from _show_head_to_head(profile, answer["pairwise"], elected)
    yield Heading("Ties and unranked candidates")
    yield Facts(list(_TREATMENT_OF_TIES.items()))
    yield from input_facts.show_ballots_section(profile, answer.get("options"))


def _build_winners_table(answer: Mapping[str, Any]) -> Table:
    """Return a row for each rule, with its winners and any distortion that was worked out."""
    distortions = answer.get("distortion")
    rows = []
    for rule, names in answer["winners"].items():
        winners = f"{listing(names)} (tied)" if len(names) > 1 else listing(names) or "none"
        row = [_RULE_TITLES[rule], winners]
        if distortions:
            figures = [
                format_distortion(distortions[name]) if name in distortions else "not found"
                for name in names[:12]
            ]
            row.append(", ".join(figures))
        rows.append(row)
    titles = ("Rule", "Winner", "Distortion") if distortions else ("Rule", "Winner")
    return Table(titles, "t" * len(titles), rows)


def _list_notes(answer: Mapping[str, Any]) -> Iterator[str]:
    """Give the sentences under the table of winners: the seed, any ties, and what is left out."""
    if "plurality-veto" in answer["winners"]:
        yield f"The random order has the seed {quote_seed(answer['seed'])}."
        if answer["options"]["ties"] == "lot":
            yield "Fractional and simultaneous draw no lots, and split tied weights."
    else:
        yield "These weights rule out the rules that go ballot by ballot."
    if answer["irv_tie_broken"]:
        yield "Instant runoff met a tie for fewest votes, which may have decided it."
    if answer.get("distortion"):
        yield "Distortion is the exact worst case; lower is better, and 1 is perfect."
    else:
        yield "The winners' distortion is left out. For it, run distortion --only NAME."


def _show_head_to_head(
    profile: Profile, pairwise: Mapping[str, Any], elected: list[str]
) -> Iterator[Block]:
    """Give the table of pairwise votes among those `elected` and as many leaders as fit."""
    firsts = dict(zip(profile.candidates, profile.outright, strict=True))
    fitting = min(8, 54 // (max(3, len(readable(profile.weight))) + 2))
    shown = sorted(firsts, key=lambda name: (name not in elected, -firsts[name]))[:fitting]
    rows = []
    for number, name in enumerate(shown, 1):
        cells = ["-" if o == name else readable(parse_exact(str(pairwise[name][o]))) for o in shown]
        rows.append((f"({number}) {name}", *cells))
    text = "How many ballots rank the row's candidate above the column's."
    if len(shown) < len(firsts):
        text += f" --format json has all {len(firsts):,} candidates."
    yield Heading("Head to head")
    yield Paragraph(text)
    yield Table(("", *(f"({n})" for n in range(1, len(shown) + 1))), "t" + "n" * len(shown), rows)
