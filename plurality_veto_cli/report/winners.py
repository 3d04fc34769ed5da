"""The report of `winners`, made from the JSON that the command prints."""

from collections.abc import Iterator, Mapping
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Heading, Headline, Paragraph, Table
from plurality_veto_cli.report.shares import format_percent
from plurality_veto_cli.text.names import full_listing, listing, unmistakable_seed
from plurality_veto_cli.text.numerals import plural

_MOST_REASONS = 10
"""On a large field, only so many of the leading candidates are gone through."""


def explain_why_blocked(
    name: str, blockers: list[str], ballots: int, first_choices: int, counted: int
) -> str:
    """The reason that a candidate cannot win, in numbers that anyone can recount."""
    everyone = full_listing(blockers)
    if len(blockers) == 1:
        rivals, have = everyone, f"{everyone} has"
    elif len(blockers) == 2:
        rivals, have = f"both {everyone}", "those two have"
    else:
        rivals, have = f"all of {everyone}", "they have"
    return (
        f"{plural(ballots, 'ballot')} {'ranks' if ballots == 1 else 'rank'} {rivals} above {name}, "
        f"and {have} {plural(first_choices, 'first choice')}: together more than the "
        f"{plural(counted, 'ballot')}."
    )


def _say_who_wins(answer: Mapping[str, Any], ranked: list[str]) -> Iterator[Block]:
    """Name the likeliest of the possible winners, and any who would need the ties too."""
    need_ties, may_need_ties = answer["needs_ties"], answer["may_need_ties"]
    win_by_order_alone = len(ranked) - len(need_ties) - len(may_need_ties)
    share = format_percent(answer["chances"][ranked[0]])
    text = f"{ranked[0]} wins {share} of the sampled voter orders"
    if win_by_order_alone == 1 and not may_need_ties:
        text = f"{ranked[0]} wins in every voter order"
    if others := need_ties or may_need_ties:
        who = listing(others) if len(others) < 3 else f"{len(others):,} others"
        needs = "may need" if may_need_ties else "would need"
        text += f"; {who} {needs} the ties to fall {'their' if others[1:] else 'his'} way"
    yield Headline(text)
    if win_by_order_alone > 1:
        at_least = "At least" if may_need_ties else "In all,"
        yield Paragraph(f"{at_least} {win_by_order_alone:,} candidates can win by the order alone.")


def _build_chances_table(answer: Mapping[str, Any], ranked: list[str]) -> Table:
    """List each possible winner's chance, and whether he also needs the ties."""
    chances = answer["chances"]
    remarks = dict.fromkeys(answer["needs_ties"], "needs the ties too")
    remarks |= dict.fromkeys(answer["may_need_ties"], "may need the ties too")
    rows = [(n, format_percent(chances[n]), str(chances[n]), remarks.get(n, "")) for n in ranked]
    shown = max(_MOST_REASONS, sum(1 for name in ranked if chances[name]))
    if len(rows) > limits.LARGE_FIELD and (rest := rows[shown:]):
        remark = "may need the ties too" if any(row[-1] for row in rest) else ""
        rows[shown:] = [(f"{len(rest):,} others", "0.0%", "0", remark)]
    if remarks:
        return Table(("Can win", "Chance", "", ""), "tnbt", rows)
    return Table(("Can win", "Chance", ""), "tnb", [row[:-1] for row in rows])


def build_winners_report(profile: Profile, answer: Mapping[str, Any]) -> Iterator[Block]:
    """Give the report of `winners`: who can win, how likely each is, and why no one else can."""
    chances, firsts = answer["chances"], answer["first_choices"]
    ranked = sorted(answer["possible"], key=lambda name: (-chances[name], -firsts[name]))
    yield from _say_who_wins(answer, ranked)
    yield Heading("Chances under a random order")
    yield _build_chances_table(answer, ranked)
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
        yield Paragraph(
            explain_why_blocked(name, by, ballots, sum(map(firsts.get, by)), answer["counted"])
        )
    for name in filter(told.__contains__, answer["no_first_choice"]):
        yield Paragraph(f"{name} is nobody's first choice, and so is out before round 1.")

    if len(told) < len(losers):
        yield Paragraph(f"--format json has the reasons for {len(losers) - len(told):,} others.")
    yield Heading("PluralityMatching")
    yield Paragraph(
        "The paper's earlier rule may elect anyone who has a perfect matching, with or without a "
        f"first choice: {listing(answer['matching_winners'], limits.LARGE_FIELD).rstrip('.')}."
    )
    yield from sources.show_ballots_section(profile, answer.get("options"))
