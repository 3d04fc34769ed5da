"""The report of a count, in the order that an official needs: who won, how, and why trust it."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import plural, readable
from plurality_veto_cli.report import proof, sources
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table
from plurality_veto_cli.report.kinds.view import View
from plurality_veto_cli.result import Part, Result


def blocks(
    view: View[Any], files: Sequence[str], detail: str = "auto", most: int | None = None
) -> Iterator[Block]:
    """`files` go into suggested commands, and `detail` is `--trace`.

    A page has more room than a screen, and gives `most` for `proof.summed`.
    """
    whole, title = view.is_whole(detail), view.profile.reading.title
    if whole or most:
        view.most_rows = inf if detail == "full" else sources.MOST_ROWS
    yield Headline(view.headline())
    yield Paragraph((f"{title}. " if title else "") + f"Counted by {view.title}.")
    yield from sources.doubts(view.profile)
    yield from view.cautions(files)

    yield Heading("Ballots")
    yield Facts([*sources.facts(view.profile), *view.settings()])
    yield from _first_choices(view)
    yield Heading("Vetoes", figure="scores")
    yield from view.vetoes(whole)
    yield from view.after_the_vetoes()
    yield from proof.blocks(view, whole, most)
    yield from view.after_the_proof(whole)
    yield Heading("Can the voter order matter?")
    yield Paragraph(view.can_order_matter())
    if view.result.breakdown is not None:
        yield from _breakdown(view.result, every=detail == "full")


def _first_choices(view: View[Any]) -> Iterator[Block]:
    result, profile = view.result, view.profile
    yield Heading("First choices")
    names, kept = profile.candidates, view.kept(len(profile.candidates))
    yield sources.bars(("Candidate", "Votes"), names, result.first_scores, kept, result.winners)
    if tied := sum(weight for tier, weight in profile.first_ranks.items() if len(tier) > 1):
        yield Paragraph(
            f"These include {plural(tied, 'vote')} tied for first, placed by the tie rule."
        )
    yield from view.before_the_vetoes()
    if out := [result.labels[c] for c, round_ in result.eliminations if round_ == 0]:
        listed = listing(out, view.kept(len(out)) + 1).rstrip(".")
        yield Paragraph(f"{view.out_at_the_start()}: {listed}.")


def _breakdown(result: Result, every: bool) -> Iterator[Block]:
    """A row for each precinct, and a column for each leading candidate, or for `every` one."""
    names, field = result.profile.candidates, result.profile.reading.options["by"]
    total = Part(result.profile.read, result.profile.counted, result.first_scores)
    parts = [
        *((value or "(none)", part) for value, part in (result.breakdown or {}).items()),
        ("Total", total),
    ]
    ranked = sorted(range(len(names)), key=lambda c: -result.first_scores[c])
    fitting = max(2, 40 // (len(readable(max(result.first_scores))) + 2) - 1)
    folded = ranked[fitting:] if len(ranked) > fitting + 1 and not every else []
    shown = ranked[: len(ranked) - len(folded)]
    yield Heading(f"By {field}")
    for start in range(0, len(shown), fitting + 1):
        group = dict(enumerate(shown[start : start + fitting + 1], start + 1))
        key = listing((f"({n}) {names[c]}" for n, c in group.items()), len(group) + 1).rstrip(".")
        yield Paragraph(
            f"First choices for {key}." + " --trace full lists the others." * bool(folded)
        )
        rows = [
            (
                *(value, f"{part.read:,}", f"{part.counted:,}"),
                *(readable(part.first_choices[c]) for c in group.values()),
                *[readable(sum(part.first_choices[c] for c in folded))] * bool(folded),
            )
            for value, part in parts
        ]
        titles = ("", "Read", "Counted", *(f"({n})" for n in group), *["Others"] * bool(folded))
        yield Table(titles, "t" + "n" * (len(titles) - 1), rows)
