"""What the officials must know or do, beside the outcome."""

from collections.abc import Callable, Iterable, Iterator

from plurality_veto_cli.model.audit_record import (
    CONTINUE,
    HAND_COUNT,
    AuditedContest,
    AuditRecord,
)
from plurality_veto_cli.report.margin import describe_voided_records, why_only_the_start
from plurality_veto_cli.text.names import full_listing
from plurality_veto_cli.text.numerals import plural


def contest_cautions(contest: AuditedContest, unit: str) -> Iterator[str]:
    """Yield the `contest_cautions` of one contest's JSON."""
    going_on, unread = contest.outcome == CONTINUE, len(contest.next)
    if going_on and 2 * (contest.examined + unread) >= contest.read:
        why = "This round is too large" if contest.examined else "The margin is too small"
        yield (
            f"{why} for a sample to save work: it takes the audit to most of the paper, each "
            "ballot pulled by itself. A full hand count is quicker."
        )
    if going_on and contest.start_only:
        yield why_only_the_start(contest.sorting_sets_the_order)
    if unread and not {"id", "other_id", "position"} & {*contest.found_by}:
        yield f"The files give no ids, so the paper must be in the files' order: {unit} 1 on top."
    if going_on and contest.waiting:
        gap = f"Draw {contest.examined + 1:,}" if unit == "ballot" else f"Card {contest.next[0]}"
        later = "after it" if unit == "ballot" else "drawn after it"
        yield (
            f"{gap} has no reading, so the {plural(contest.waiting, 'reading')} {later} cannot "
            "count yet."
        )
    if contest.shortfall:
        yield (
            f"The records outnumber the paper ballots by {contest.shortfall:,}. Find out why. "
            "A drawn ballot with no paper must be written as missing."
        )
    if contest.outcome == HAND_COUNT and unread and contest.surplus:
        yield (
            f"Paper with no record is numbered from {contest.surplus_from}. Write that number on "
            "it. If it does not have this contest, write blank."
        )
    missing = sum(1 for line in contest.readings if line.found == "missing")
    if missing and contest.paper_count:
        yield f"The hand count leaves out {plural(missing, 'ballot')} whose paper is missing."


def all_cautions(record: AuditRecord) -> Iterator[str]:
    """Yield every contest's cautions and notes, and how many records are void."""
    yield from _merge_across_contests(record, lambda contest: contest.cautions)
    yield from _merge_across_contests(record, _describe_what_remains)
    if record.list and not record.cards_read:
        voided = [(contest.contest, contest.voided) for contest in record.contests]
        yield from describe_voided_records(voided)
    yield from _merge_across_contests(record, lambda contest: contest.notes)


def _describe_what_remains(contest: AuditedContest) -> Iterator[str]:
    """Say what remains at the rate of errors so far. With none, that is just the next list."""
    if contest.remaining is None or not contest.differing:
        return
    seen = f"{len(contest.differing):,} of the {contest.examined:,} read so far"
    rate = f"{seen} {'differs' if len(contest.differing) == 1 else 'differ'}. At that rate,"
    if contest.will_take_most:
        yield f"{rate} sampling will go on to most of the paper. A full hand count is quicker."
    else:
        yield f"{rate} expect to read about {contest.remaining:,} more before the audit ends."


def _merge_across_contests(
    record: AuditRecord, texts_of: Callable[[AuditedContest], Iterable[str]]
) -> Iterator[str]:
    """Yield each text once, after the names of its contests unless it holds for them all."""
    audited, whose = record.audited, dict[str, list[str]]()
    for contest in audited:
        for text in texts_of(contest):
            whose.setdefault(text, []).append(contest.contest)
    for text, titles in whose.items():
        yield text if len(titles) == len(audited) else f"{full_listing(titles)}: {text}"
