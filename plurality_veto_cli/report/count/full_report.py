"""The report of a count: who won, why and the first choices; the proof; and then the file.

It ends with the outcome again, since that is all that a terminal still shows of a long report.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import Any

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import BreakdownLine, Result
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.blocks import (
    Block,
    Closing,
    Facts,
    Heading,
    Headline,
    Paragraph,
    Table,
)
from plurality_veto_cli.report.count import groups_left_short, order, places, proof, why
from plurality_veto_cli.report.count.views.view import DEFAULT_TRACE, View
from plurality_veto_cli.report.shares import MOST_ROWS, build_bar_table
from plurality_veto_cli.text.names import full_listing, listing
from plurality_veto_cli.text.numerals import plural, readable


def write_headline(view: View[Any]) -> str:
    """Return a report's first line: who takes the seats, or else who won the count."""
    result = view.result
    if result.seating and result.winners:
        return places.write_headline(result, result.seating)
    return view.write_headline()


def state_outcome(view: View[Any]) -> Iterator[Block]:
    """Say who won, by which rule and from how many ballots, with any doubt about those."""
    profile, title = view.profile, view.profile.reading.title
    yield Headline(write_headline(view))
    counted = f"by {view.title} from {plural(profile.counted, 'ballot')}."
    if aside := profile.read - profile.counted:
        counted += f" Another {aside:,} {'was' if aside == 1 else 'were'} set aside."
    yield Paragraph(f"{title}, counted {counted}" if title else f"Counted {counted}")
    yield from input_facts.warn_of_doubts(profile)


def list_cautions_about_seats(view: View[Any]) -> Iterator[Paragraph]:
    """Say what is unusual in who takes a seat: a tie, an empty seat, a group left short."""
    if view.result.seating:
        yield from places.list_cautions(view.result, view.result.seating)
    yield from view.list_cautions()
    yield from groups_left_short.list_warnings(view.result)


def list_cautions(view: View[Any]) -> Iterator[Paragraph]:
    """Give every warning and remark that must be read beside the winner.

    Formats with no room for them use standard error.
    """
    yield from list_cautions_about_seats(view)
    yield from order.list_warnings(view.result)


def explain_outcome(view: View[Any]) -> Iterator[Block]:
    """Say who won, and why if there was one count, with all that must be read beside it."""
    yield from state_outcome(view)
    if len(view.result.counts) == 1:
        yield from why.explain_count(view, view.result)
    yield from list_cautions(view)


def introduce_first_count(view: View[Any]) -> Iterator[Block]:
    """Where there were several counts, head the first, and say why it ended as it did."""
    if len(view.result.counts) > 1:
        yield from places.introduce_count(1, view, view.result)


def build_closing(view: View[Any], opening: Sequence[Block]) -> Closing:
    """Return the outcome once more, after a pointer to any warnings that the `opening` has."""
    warnings = sum(isinstance(block, Paragraph) and block.warning for block in opening)
    which = "warning" if warnings == 1 else f"{warnings} warnings"
    return Closing(write_headline(view), f"Mind the {which} at the top." if warnings else "")


def build_report(
    view: View[Any], files: Sequence[str], detail: str = DEFAULT_TRACE
) -> Iterator[Block]:
    """Give the text report. `files` go into suggested commands, and `detail` is `--trace`."""
    in_full = view.shows_every_turn(detail)
    if in_full:
        view.most_rows = inf if detail == "full" else MOST_ROWS
    opening = list(explain_outcome(view))
    yield from opening
    yield from introduce_first_count(view)
    yield from _show_first_choices(view)
    yield Heading("Vetoes")
    yield from view.show_vetoes(in_full=in_full)
    yield from view.show_after_vetoes()
    yield from proof.show_proof(view, in_full=in_full)
    yield from view.show_after_proof(in_full=in_full)
    yield from places.show_later_counts(view, detail)
    if view.result.breakdown is not None:
        yield from show_breakdown(view.result, lists_everyone=detail == "full")
    yield from order.show_order_section(view.result, files)
    yield Heading("Ballots")
    yield Facts([*input_facts.list_input_facts(view.profile), *view.list_settings()])
    yield build_closing(view, opening)


def note_ties_for_first(profile: Profile) -> Iterator[Block]:
    """Say how many of the first choices the tie rule placed, if any."""
    if tied := sum(weight for tier, weight in profile.first_ranks.items() if len(tier) > 1):
        yield Paragraph(
            f"The first choices include {plural(tied, 'vote')} tied for first, placed by the tie "
            "rule."
        )


def build_first_choices_table(view: View[Any], rows: int, always: Sequence[str]) -> Table:
    """Return the first choices of the leaders and of `always`, in `rows` and one for the rest."""
    names, first_choices = view.profile.candidates, view.result.first_scores
    return build_bar_table(("Candidate", "Votes"), names, first_choices, rows, always)


def _show_first_choices(view: View[Any]) -> Iterator[Block]:
    """Give the section on first choices, which ends with who is out before any veto."""
    result, profile = view.result, view.profile
    yield Heading("First choices")
    yield build_first_choices_table(
        view, view.rows_to_keep(len(profile.candidates)), result.winners
    )
    yield from note_ties_for_first(profile)
    yield from view.show_before_vetoes()
    if out := [result.labels[c] for c, round_ in result.eliminations if round_ == 0]:
        listed = listing(out, view.rows_to_keep(len(out)) + 1).rstrip(".")
        yield Paragraph(f"{view.describe_early_eliminations()}: {listed}.")


def show_breakdown(result: Result, *, lists_everyone: bool) -> Iterator[Block]:
    """Give the section of `--by`: a row for each precinct, and a column for each candidate.

    Those who do not fit share one column; or, with `lists_everyone`, go on in further tables.
    """
    ranked = sorted(range(len(result.profile.candidates)), key=lambda c: -result.first_scores[c])
    column_width = len(readable(max(result.first_scores))) + 2
    columns = max(3, 40 // column_width)
    yield Heading(f"By {result.profile.reading.options['by']}")
    if len(ranked) > columns and not lists_everyone:
        leaders, others = ranked[: columns - 1], ranked[columns - 1 :]
        yield from _show_breakdown_table(result, dict(enumerate(leaders, 1)), others)
        return
    for start in range(0, len(ranked), columns):
        numbered = dict(enumerate(ranked[start : start + columns], start + 1))
        yield from _show_breakdown_table(result, numbered, others=[])


def _show_breakdown_table(
    result: Result, numbered: Mapping[int, int], others: list[int]
) -> Iterator[Block]:
    """Give one table of a breakdown, after the key to its `numbered` candidates."""
    profile = result.profile
    lines = [(value or "(none)", line) for value, line in (result.breakdown or {}).items()]
    lines.append(("Total", BreakdownLine(profile.read, profile.counted, result.first_scores)))
    columns = {f"({number})": [c] for number, c in numbered.items()}
    if others:
        columns["Others"] = others
    rows = []
    for value, line in lines:
        sums = [sum(line.first_choices[c] for c in column) for column in columns.values()]
        rows.append((value, f"{line.read:,}", f"{line.counted:,}", *map(readable, sums)))
    key = full_listing(f"({n}) {profile.candidates[c]}" for n, c in numbered.items()).rstrip(".")
    advice = "--trace full lists the others." if others else ""
    yield Paragraph(f"First choices for {key}.", advice=advice)
    yield Table(["", "Read", "Counted", *columns], "tnn" + "n" * len(columns), rows)
