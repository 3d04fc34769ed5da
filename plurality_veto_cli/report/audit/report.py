"""The whole report. Its first page has the outcomes, the paper's numbers and the lines to sign."""

from collections.abc import Iterator, Mapping, Sequence

from plurality_veto_cli.model.audit_record import CONTINUE, HAND_COUNT, AuditedContest, AuditRecord
from plurality_veto_cli.report.audit import details, next_steps, outcomes
from plurality_veto_cli.report.audit.cautions import all_cautions
from plurality_veto_cli.report.audit.outcomes import format_risk
from plurality_veto_cli.report.audit.risk_chart import draw_risk_chart
from plurality_veto_cli.report.blocks import (
    Block,
    Facts,
    Folded,
    Heading,
    Headline,
    Paragraph,
    Signatures,
    Table,
)
from plurality_veto_cli.text.names import listing, quote_seed
from plurality_veto_cli.text.numerals import plural

_SIGNATORIES = 3
_MOST_NAMED = 6


def report_audit(
    record: AuditRecord,
    commands: next_steps.AuditCommandParts,
    risks: Mapping[str, Sequence[float]] | None = None,
) -> Iterator[Block]:
    """Yield an audit's report.

    Given each contest's `risks` draw by draw, it is the page, with charts and lines to sign.
    """
    yield Headline(outcomes.headline(record), good=record.outcome != HAND_COUNT)
    yield from outcomes.explain_outcome(record)
    if record.audited:
        yield Heading(title_of(record))
        yield _table_of_contests(record.audited)
    if record.other_contests:
        others = listing(record.other_contests, _MOST_NAMED).rstrip(".")
        yield Paragraph(f"Not audited here: {others}.")
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in record.doubts)
    yield from (Paragraph(caution, warning=True) for caution in all_cautions(record))
    if record.list:
        yield from next_steps.report_next_steps(record, commands)
    yield Heading("The paper")
    yield Facts(list(_facts_of_the_paper(record)))
    if not record.list and risks is None:
        yield Paragraph("For a record to sign and publish, add --format html -o audit.html.")
    elif not record.list:
        yield Heading("Signed")
        yield Signatures(_SIGNATORIES)
    yield from details.report_details(record)
    for contest in record.audited:
        if risks and contest.examined and _has_a_risk(contest):
            title = f"{contest.contest or 'The contest'}: the risk as ballots were read"
            yield Folded(title, [draw_risk_chart(contest, risks[contest.contest])])


def title_of(record: AuditRecord) -> str:
    """Return the audit's heading, with the election's title if it has one."""
    return f"Audit of {record.title}" if record.title else "This audit"


def _has_a_risk(contest: AuditedContest) -> bool:
    """Whether the outcome rests on a sample, and not on a count of all the paper."""
    return contest.outcome != HAND_COUNT and not contest.paper_count


def _table_of_contests(contests: Sequence[AuditedContest]) -> Table:
    """Return the table of each contest's outcome, with a column of risks if any has one."""
    titles = ["Contest", "Result", "Outcome", "Read", "Differ", "Risk"]
    rows = list(map(_row_of_a_contest, contests))
    if any(map(_has_a_risk, contests)):
        return Table(titles, "tttnnn", rows)
    return Table(titles[:-1], "tttnn", [row[:-1] for row in rows])


def _row_of_a_contest(contest: AuditedContest) -> list[str]:
    """Return a contest's name, result, outcome, ballots read, ballots that differ, and risk."""
    if contest.paper_count:
        read = f"all {len(contest.readings):,}"
    elif contest.outcome == CONTINUE and not contest.readings:
        read = f"0, next {len(contest.next):,}"
    else:
        read = f"{len(contest.readings):,} of {contest.read:,}"
    return [
        contest.contest or "-",
        listing(contest.elected) or "nobody",
        outcomes.short_outcome(contest),
        read,
        f"{sum(line.differs for line in contest.readings):,}",
        format_risk(contest.risk) if _has_a_risk(contest) else "",
    ]


def _facts_of_the_paper(record: AuditRecord) -> Iterator[tuple[str, str]]:
    """Yield the reconciliation of the paper with the records, and how the sample was drawn."""
    if record.paper is not None:
        ballots = (record.audited or record.unaudited)[0].read
        yield "Paper", f"{plural(record.paper, 'ballot')}, against {plural(ballots, 'record')}"
    if batches := record.batches:
        cards, records = sum(b.cards for b in batches), sum(b.records for b in batches)
        piles = f"{len(batches):,} batch{'es' if len(batches) > 1 else ''}"
        if not any(batch.batch for batch in batches):
            piles = plural(len(batches), "precinct")
        yield "Manifest", f"{plural(cards, 'card')} in {piles}, against {plural(records, 'record')}"
    yield "Surplus", f"{plural(record.surplus, record.unit)} with no record"
    yield "Shortfall", f"{plural(record.shortfall, 'record')} with no paper"
    if record.cards_read:
        yield "Pulled", plural(record.cards_read, record.unit)
    yield "Seed", quote_seed(record.seed)
    if limits := sorted({c.risk_limit for c in record.audited if _has_a_risk(c)}):
        yield "Risk limit", listing(map(format_risk, limits), last="or")
