"""Where an audit and each of its contests stand, in words."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.model.audit_record import (
    CONFIRMED,
    CONTINUE,
    HAND_COUNT,
    NO_MARGIN,
    AuditedContest,
    AuditRecord,
    PaperCount,
    UnauditedContest,
)
from plurality_veto_cli.options.audit import MISMATCH
from plurality_veto_cli.report import outcome
from plurality_veto_cli.report.blocks import Paragraph
from plurality_veto_cli.text.names import full_listing, listing
from plurality_veto_cli.text.numerals import plural

_MOST_NAMED = 6
"""Contests that need no audit. A state's export has dozens that one county's cards lack."""


def format_risk(risk: float) -> str:
    """Write a risk as a percentage, to three figures."""
    if 0 < risk < 1e-5:
        return "under 0.001%"
    return f"{100 * risk:.3g}%".replace("1e+02", "100")


def headline(record: AuditRecord) -> str:
    """Return the outcome of the whole audit in one line."""
    audited = record.audited
    if len(record.contests) == len(audited) == 1:
        return _headline_of_one(audited[0], record.unit)
    if record.outcome == CONTINUE:
        unit = f"more {record.unit}" if record.cards_read else record.unit
        return f"Continue: pull and read {plural(record.cards_to_pull, unit)}"
    if record.outcome == HAND_COUNT:
        failed = [c.contest for c in record.contests if c.outcome in (HAND_COUNT, NO_MARGIN)]
        return f"Not confirmed: {listing(failed, _MOST_NAMED)}"
    if not audited:
        return "No contest needs an audit"
    if len(audited) == 1:
        return f"Confirmed: the result of {audited[0].contest}"
    return f"Confirmed: the results of {len(audited):,} contests"


def _headline_of_one(contest: AuditedContest, unit: str) -> str:
    """Return the outcome in one line, for an audit of a single contest."""
    count = contest.paper_count
    if contest.outcome == CONFIRMED:
        return f"Confirmed: the paper elects {_describe_elected(contest)}"
    if count and _is_overturned(contest, count):
        return f"Overturned: the paper {_describe_paper_outcome(count)}"
    if count and contest.unexplained and count.missing == contest.unexplained:
        return "Not confirmed: more ballots were read than there is paper"
    if count:
        return "Not confirmed: the paper that is missing could decide the outcome"
    if contest.outcome == HAND_COUNT:
        return "Not confirmed: count all the paper by hand"
    unit = f"more {unit}" if contest.examined else unit
    return f"Continue: pull and read {plural(len(contest.next), unit)}"


def short_outcome(contest: AuditedContest) -> str:
    """Return a contest's outcome in a word or two, for a table."""
    count = contest.paper_count
    if contest.outcome == CONFIRMED:
        return "confirmed"
    if count:
        return "OVERTURNED" if _is_overturned(contest, count) else "NOT CONFIRMED"
    return "continue" if contest.outcome == CONTINUE else "HAND COUNT"


def _describe_elected(contest: AuditedContest) -> str:
    """Say who takes a seat in the result. None of the above wins, and is never elected."""
    return _describe_seated(contest.winners, contest.elected)


def _describe_seated(winners: Sequence[str], elected: Sequence[str]) -> str:
    """Say who is elected, and why no more are if none of the above won the last count."""
    if elected and len(winners) > len(elected):
        return f"{full_listing(elected)}, and no more, as {winners[-1]} wins the next count"
    return outcome.describe_outcome(winners, elected, (), ())


def _is_overturned(contest: AuditedContest, count: PaperCount) -> bool:
    """Whether the paper gives other winners, whatever any that is missing says."""
    return count.is_decisive and count.places != [[winner] for winner in contest.winners]


def _describe_paper_outcome(count: PaperCount) -> str:
    """Say what a hand count gave, in words that go on from "the paper": "elects Ash"."""
    winners = [name for winners in count.places for name in winners]
    if len(winners) == len(count.places):
        return f"elects {_describe_seated(winners, count.elected) if winners else 'nobody'}"
    places = [f"a tie of {listing(w)}" if len(w) > 1 else w[0] for w in count.places]
    return f"is {places[0]}" if len(places) == 1 else f"gives {'; then '.join(places)}"


def explain_outcome(record: AuditRecord) -> Iterator[Paragraph]:
    """Yield what the outcome means. Of several contests, only those that need it are named."""
    audited = record.audited
    if len(record.contests) == len(audited) == 1:
        yield Paragraph(_explain_contest_outcome(audited[0]))
        return
    sampled = [c.risk_limit for c in audited if c.outcome == CONFIRMED and not c.paper_count]
    if sampled:
        yield Paragraph(
            "If a full hand count of a contest would give another result, a sample like this one "
            f"would confirm it at most {format_risk(max(sampled))} of the time."
        )
    if record.outcome == CONTINUE:
        yield Paragraph(
            f"The list has {plural(len(record.list), 'row')}, one for each card and contest to be "
            "read. A card that is pulled once serves all its rows."
        )
    for contest in audited:
        if contest.outcome == HAND_COUNT:
            yield Paragraph(f"{contest.contest}: {_explain_contest_outcome(contest)}", warning=True)
    yield from explain_unaudited(record.unaudited)


def explain_unaudited(contests: Sequence[UnauditedContest]) -> Iterator[Paragraph]:
    """Name the contests that can have no audit, and those that need none, with the reasons."""
    by_reason: dict[str, list[str]] = {}
    for contest in contests:
        if contest.outcome == NO_MARGIN:
            text = f"{contest.contest} cannot be confirmed by an audit: {contest.reason}"
            yield Paragraph(text, warning=True)
        else:
            by_reason.setdefault(contest.reason, []).append(contest.contest)
    for reason, titles in by_reason.items():
        yield Paragraph(f"No audit is needed for {listing(titles, _MOST_NAMED)}: {reason}")


def _explain_contest_outcome(contest: AuditedContest) -> str:
    """Say what one contest's outcome means, and what is left to do."""
    if contest.paper_count:
        return _explain_hand_count(contest, contest.paper_count)
    if contest.outcome == CONFIRMED:
        return (
            "If a full hand count would give another result, an audit like this one would confirm "
            f"it at most {format_risk(contest.risk_limit)} of the time. Nothing more needs to be "
            "read."
        )
    if contest.outcome == HAND_COUNT:
        reason = _why_a_hand_count_is_needed(contest)
        return f"{reason} Once all the paper is read, this command counts it."
    if contest.examined:
        risk = format_risk(contest.risk)
        return f"The risk is {risk}, above the limit. If these all agree, the audit ends."
    changed = "the result to change" if len(contest.winners) > 1 else f"{contest.winner} not to win"
    return (
        f"At least {plural(contest.margin, 'record')} would have to be wrong for {changed}. If "
        f"none is, expect to read {contest.expected:,} of the {plural(contest.read, 'ballot')}; "
        "each that differs adds more."
    )


def _explain_hand_count(contest: AuditedContest, count: PaperCount) -> str:
    """Say what a count of all the paper showed, and whether the result stands."""
    counted = "All the paper has been read, and counted with the result's options."
    found = f"The paper {_describe_paper_outcome(count)}"
    if contest.outcome == CONFIRMED:
        winners_are = "winners are" if len(contest.winners) > 1 else "winner is"
        return f"{counted} The {winners_are} the same."
    if _is_overturned(contest, count):
        elected = _describe_elected(contest)
        return f"{counted} {found}. The result, which elects {elected}, does not stand."
    found = f"The paper that was read {_describe_paper_outcome(count)}"
    if contest.unexplained and count.missing == contest.unexplained:
        return (
            f"{found}, but the office's own numbers say that {contest.unexplained:,} of the "
            "ballots read have no paper. Find out which is wrong."
        )
    return (
        f"{found}. But the paper of {plural(count.missing, 'ballot')} is missing, and so many "
        "could change that. Find it. If a paper names somebody whom no record has, write "
        "write-in and the name, and not missing."
    )


def _why_a_hand_count_is_needed(contest: AuditedContest) -> str:
    """Say why all of a contest's paper must be read."""
    enough = "which could be enough to change the result. No sample can rule that out."
    if contest.is_by_request:
        return "All the paper was asked for, with --hand-count."
    if not contest.margin:
        return f"The paper outnumbers the records by {contest.surplus:,}, {enough}"
    if contest.shortfall >= contest.margin:
        return f"There is no paper for {plural(contest.shortfall, 'record')}, {enough}"
    if not contest.readings:
        return "The count is so close that no lead is left to test."
    if contest.method == MISMATCH:
        return f"At least {plural(contest.margin, 'record')} proved wrong, {enough}"
    return f"The errors found use up the lead over a rival, {enough}"
