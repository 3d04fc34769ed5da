"""The report of `winners`, made from the JSON that the command prints."""

from collections.abc import Iterator, Mapping
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.blocks import Block, Heading, Headline, Paragraph, Table
from plurality_veto_cli.report.shares import format_percent
from plurality_veto_cli.text.names import full_listing, listing, quote_seed
from plurality_veto_cli.text.numerals import plural

_MOST_REASONS = 10
"""On a large field, only so many of the leading candidates are gone through."""


def explain_why_blocked(
    name: str, blockers: list[str], ballots: int, first_choices: int, counted: int
) -> str:
    """Return the sentence that says why a candidate cannot win, in numbers anyone can recount.

    `ballots` rank all the `blockers` above him, and `first_choices` are the blockers' own.
    """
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
        text += f"; {who} {needs} the ties to fall {'their' if len(others) > 1 else 'his'} way"
    yield Headline(text)
    if win_by_order_alone > 1:
        at_least = "At least" if may_need_ties else "In all,"
        yield Paragraph(f"{at_least} {win_by_order_alone:,} candidates can win by the order alone.")


def _build_chances_table(answer: Mapping[str, Any], ranked: list[str]) -> Table:
    """Return each possible winner's chance, and whether he also needs the ties."""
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
    chances, first_choices = answer["chances"], answer["first_choices"]
    ranked = sorted(answer["possible"], key=lambda name: (-chances[name], -first_choices[name]))
    yield from _say_who_wins(answer, ranked)
    yield Heading("Chances under a random order")
    yield _build_chances_table(answer, ranked)
    yield from _explain_chances(profile, answer)
    if answer["blocked"] or answer["no_first_choice"]:
        yield Heading("Cannot win in any order")
        yield from _explain_who_cannot_win(answer)
    yield Heading("PluralityMatching")
    yield Paragraph(
        "The paper's earlier rule may elect anyone who has a perfect matching, with or without a "
        f"first choice: {listing(answer['matching_winners'], limits.LARGE_FIELD).rstrip('.')}."
    )
    yield from input_facts.show_ballots_section(profile, answer["options"])


def _explain_chances(profile: Profile, answer: Mapping[str, Any]) -> Iterator[Paragraph]:
    """Say how the chances were sampled, and what the table's remarks about ties mean."""
    are_ties_open = answer["options"]["ties"] == "share" and profile.has_ties
    yield Paragraph(
        f"From {plural(answer['samples'], 'sampled order')} (seed "
        f"{quote_seed(answer['seed'])}). "
        f"The margin of error is ±{answer['margin_of_error']:.1%}, 19 times in 20; --samples "
        "narrows it. Who can win is exact: it is everyone whom some order elects"
        + (", with its tied vetoes settled in some way" if are_ties_open else "")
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


def _explain_who_cannot_win(answer: Mapping[str, Any]) -> Iterator[Paragraph]:
    """Give the reason for each candidate who cannot win; on a large field, only for the leaders."""
    blocked, first_choices = answer["blocked"], answer["first_choices"]
    if blocked:
        are_ties_shared = answer["options"]["ties"] == "share"
        yield Paragraph(
            "A ballot never vetoes a candidate while one that it ranks lower still stands. So "
            "rivals with more first choices than there are ballots free to veto them outlast him."
            + (
                ""
                if are_ties_shared
                else " The rankings here have their ties settled by the tie rule."
            )
        )
    losers = sorted([*blocked, *answer["no_first_choice"]], key=lambda name: -first_choices[name])
    explained = set(losers if len(losers) <= limits.LARGE_FIELD else losers[:_MOST_REASONS])
    for name in losers:
        if name in explained and name in blocked:
            blockers, ballots = blocked[name]["by"], blocked[name]["ballots"]
            support = sum(first_choices[blocker] for blocker in blockers)
            yield Paragraph(
                explain_why_blocked(name, blockers, ballots, support, answer["counted"])
            )
    for name in answer["no_first_choice"]:
        if name in explained:
            yield Paragraph(f"{name} is nobody's first choice, and so is out before round 1.")
    if unexplained := len(losers) - len(explained):
        yield Paragraph(f"--format json has the reasons for {unexplained:,} others.")
