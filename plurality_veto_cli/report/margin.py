"""The report of `margin`, for an official who would rather not see the formula."""

from collections.abc import Iterator, Sequence
from math import ceil

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.model.audit_record import UnauditedContest
from plurality_veto_cli.model.margin_record import ContestMargin, FolderMargins
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.audit.outcomes import explain_unaudited, format_risk
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table
from plurality_veto_cli.text.names import full_listing, listing
from plurality_veto_cli.text.numerals import parse_exact, plural, readable

_MOST_RIVALS = 8
_TIES_MOVE = (
    "This count settles ties by round number, by first choices or by an order file, so one changed "
    "ballot can move the ties of all the others."
)
_TURNS_MOVE = (
    "This count numbers the ballots by what they say, under --sort-ballots, so one changed ballot "
    "can move all the others to new turns."
)


def why_only_the_start(*, is_for_sorting: bool) -> str:
    """Return why only the start of a count can be relied on, and what to count with instead."""
    cause, cure = _TIES_MOVE, "with --ties lot, or with --rule simultaneous,"
    if is_for_sorting:
        cause, cure = _TURNS_MOVE, "with --rule simultaneous"
    return (
        f"{cause} Only the start of the count can then be relied on, and the bound is often 1. A "
        f"count {cure} has a far better one."
    )


def describe_voided_records(voided: Sequence[tuple[str, int]]) -> Iterator[str]:
    """Yield a caution if any records are void. `voided` has each contest's name and number."""
    numbers = [f"{n:,} in {title}" for title, n in voided if n]
    if not numbers:
        return
    if len(voided) > 1:
        how_many, where = "Some records are void", f": {listing(numbers)}"
    else:
        ((_, number),) = voided
        how_many, where = f"{plural(number, 'record')} {'is' if number == 1 else 'are'} void", ""
    yield (
        f"{how_many}, whatever marks the paper has{where}. "
        "An audit's list has a note on each. Have the office's own papers on them at hand, since "
        "the board may write invalid only where those agree."
    )


def report_contest(answer: ContestMargin, profile: Profile) -> Iterator[Block]:
    """Yield the report on one contest's margin."""
    is_for_sorting = answer.sorting_sets_the_order
    is_trivial = answer.start_only and answer.at_least == 1 and answer.at_most != 1
    if is_trivial:
        cure = (
            "--rule simultaneous" if is_for_sorting else "--rule simultaneous, or with --ties lot,"
        )
        yield Headline("This count's options leave no useful margin", good=False)
        yield Paragraph(
            f"A count with {cure} has a real one. Announce that before the vote, since it can "
            f"change the winner. {_TURNS_MOVE if is_for_sorting else _TIES_MOVE} All that is "
            f"proved is that 1 ballot must differ {_describe_change_of_outcome(answer)}."
        )
    else:
        least = plural(answer.at_least, "ballot")
        yield Headline(
            f"At least {least} would have to differ {_describe_change_of_outcome(answer)}"
        )
    yield Paragraph(_describe_upset(answer))
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in answer.doubts)
    if answer.start_only and not is_trivial:
        yield Paragraph(why_only_the_start(is_for_sorting=is_for_sorting), warning=True)
    yield from (Paragraph(t, warning=True) for t in describe_voided_records([("", answer.voided)]))
    if len(answer.counts) > 1:
        yield from _report_each_count(answer)
    if answer.samples:
        yield from _report_expected_samples(answer)
    yield from _report_proofs(answer)
    yield Heading("Ballots")
    yield Facts(list(input_facts.list_input_facts(profile)))


def _describe_change_of_outcome(answer: ContestMargin) -> str:
    """Return what the margin guards against, in words that go on from "would have to differ"."""
    if len(answer.counts) > 1:
        return "to change who is elected, or in what order"
    return f"for {answer.winner} not to win"


def _describe_upset(answer: ContestMargin) -> str:
    """Say which change of ballots was found to give another outcome, and what that is."""
    if answer.at_most is None:
        return "No change was tried, as an order file names the vetoes of these ballots."
    winners = [count.winner for count in answer.counts]
    earlier = winners[: winners.index(answer.opposed or "")]
    first = f"after {full_listing(earlier)}" if earlier else "first"
    then = f"elects {full_listing(answer.elected_then) or 'nobody'}"
    if len(answer.winners_then) > 1:
        then = f"has a tie between {listing(answer.winners_then)}"
    flag = ", which must be counted with --sort-ballots" if answer.sorting_sets_the_order else ""
    return (
        f"A change to {plural(answer.at_most, 'ballot')} does it: with {answer.favoured} {first} "
        f"on them and {answer.opposed} last, a recount {then}. --witness prints those "
        f"ballots{flag}."
    )


def _report_each_count(answer: ContestMargin) -> Iterator[Block]:
    """Yield the section with the margin of each count, in a contest for several seats."""
    yield Heading("Each count")
    yield Paragraph(
        f"The margin is the least of the counts' margins, and count {answer.margin_set_by} sets "
        "it. The order of the places is part of the result, so a close race between two who are "
        "both elected is costly too."
    )
    rows = [(str(n), c.winner, f"{c.at_least:,}") for n, c in enumerate(answer.counts, 1)]
    yield Table(("Count", "Won by", "At least"), "ntn", rows)


def _report_expected_samples(answer: ContestMargin) -> Iterator[Block]:
    """Yield the section on how many ballots an audit would read, by method and rate of errors."""
    yield Heading("What an audit would take")
    yield Paragraph(
        f"How many of the {plural(answer.read, 'ballot')} you can expect to read, at a risk limit "
        f"of {format_risk(answer.risk_limit)}. With errors, it is the mean of simulated audits, in "
        "which a wrong ballot has one wrong mark and a hand count reads them all."
    )
    shares = list(answer.samples[answer.method])
    titles = ["None wrong", *(f"{share} wrong" for share in shares[1:])]
    rows = [(name, *(f"{sizes[s]:,}" for s in shares)) for name, sizes in answer.samples.items()]
    yield Table(("--method", *titles), "t" + "n" * len(shares), rows)


def _report_proofs(answer: ContestMargin) -> Iterator[Block]:
    """Yield the section that shows, for the closest rivals, why a smaller change cannot work."""
    winner = answer.winner
    in_which = f", in count {answer.margin_set_by}" if len(answer.counts) > 1 else ""
    yield Heading(f"Why fewer cannot{in_which}")
    yield Paragraph(
        f"A rival wins only if {winner} runs out of points while the rival still stands. Until "
        f"then, a ballot that ranks {winner} above the rival never vetoes {winner}. So take a "
        f"moment of the count, and set the points that {winner} has then against all the vetoes "
        "that can still reach them. What is left over is the lead. A changed ballot takes at most "
        "2 from it: one with its first choice, and one with its veto."
    )
    unit = "stage" if RULES[answer.rule].vetoes_at_once else "round"
    closest = sorted(answer.proofs.items(), key=lambda item: parse_exact(item[1]["slack"]))
    rows = []
    for name, proof in closest[:_MOST_RIVALS]:
        score, slack = parse_exact(proof["score"]), parse_exact(proof["slack"])
        moment = f"{unit} {proof['moment']:,}" if proof["moment"] else "the start"
        figures = map(readable, (score, score - slack))
        lead = readable(slack) if slack > 0 else "none"
        rows.append((name, moment, *figures, lead, f"{max(1, ceil(slack / 2)):,}"))
    yield Table(("Rival", "At", "Points", "Reach", "Lead", "Needs"), "ttnnnn", rows)
    text = "The result was verified first, and each line was checked by code that did not find it."
    if more := len(closest) - len(rows):
        text = f"{plural(more, 'other rival')} would need as many or more. {text}"
    yield Paragraph(text)


def report_folder(answer: FolderMargins) -> Iterator[Block]:
    """Yield the report on a whole folder: each contest's margin, and what an audit would take."""
    proved = [contest for contest in answer.contests if isinstance(contest, ContestMargin)]
    yield from _headline_of_a_folder(proved)
    if proved:
        yield Heading(answer.title or "Each contest")
        yield from _report_each_contest(proved)
    yield from explain_unaudited([c for c in answer.contests if isinstance(c, UnauditedContest)])
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in answer.doubts)
    yield from _warn_of_poor_margins(proved)
    voided = [(contest.contest, contest.voided) for contest in answer.contests]
    yield from (Paragraph(text, warning=True) for text in describe_voided_records(voided))


def _headline_of_a_folder(contests: Sequence[ContestMargin]) -> Iterator[Block]:
    """Yield how many cards an audit of these contests would read, if no record is wrong."""
    samples = [contest.samples[contest.method]["0%"] for contest in contests if contest.samples]
    if not samples:
        yield Headline("No contest has an audit to plan")
    elif len(samples) == 1:
        yield Headline(f"With no errors, an audit would read {plural(samples[0], 'card')}")
    else:
        cards = f"{max(samples):,} to {sum(samples):,} cards"
        yield Headline(f"With no errors, an audit would read about {cards}")
        yield Paragraph("The more of the contests share their cards, the fewer it is.")


def _report_each_contest(contests: Sequence[ContestMargin]) -> Iterator[Block]:
    """Yield the table of margins, and for a contest with several counts, which one sets it."""
    titles = ("Contest", "Result", "Ballots", "Margin", "To read", "If 1% wrong")
    yield Table(titles, "ttnnnn", list(map(_row_of_a_contest, contests)))
    yield Paragraph(
        "The margin is proved: at least so many ballots would have to differ to change the "
        "result. Give --contest NAME for one contest's proof."
    )
    for contest in contests:
        if len(contest.counts) > 1:
            count = f"count {contest.margin_set_by}, which {contest.winner} wins"
            yield Paragraph(f"{contest.contest}: the margin is that of {count}.")


def _warn_of_poor_margins(contests: Sequence[ContestMargin]) -> Iterator[Paragraph]:
    """Name the contests whose proofs rely only on the start, grouped by the reason."""
    for is_for_sorting in (False, True):
        poor = [c for c in contests if c.start_only and c.sorting_sets_the_order == is_for_sorting]
        if poor:
            reason = why_only_the_start(is_for_sorting=is_for_sorting)
            yield Paragraph(f"{full_listing(c.contest for c in poor)}: {reason}", warning=True)


def _row_of_a_contest(contest: ContestMargin) -> list[str]:
    """Return a contest's name, result, ballots, margin, and samples with none and 1% wrong."""
    sizes = contest.samples.get(contest.method, {})
    to_read = [f"{sizes[share]:,}" if sizes else "" for share in ("0%", "1%")]
    result = listing(contest.elected) or "nobody"
    return [contest.contest, result, f"{contest.read:,}", f"{contest.at_least:,}", *to_read]
