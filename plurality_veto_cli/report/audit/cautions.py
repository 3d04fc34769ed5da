"""What the officials must know or do, beside the outcome."""

from collections.abc import Callable, Iterable, Iterator

from plurality_veto_cli.model.audit_record import CONTINUE, HAND_COUNT, AuditedContest, AuditRecord
from plurality_veto_cli.report.margin import describe_voided_records, why_only_the_start
from plurality_veto_cli.text.names import full_listing
from plurality_veto_cli.text.numerals import plural


def contest_cautions(contest: AuditedContest, unit: str) -> Iterator[str]:
    """Yield the `cautions` of one contest's JSON."""
    is_continuing = contest.outcome == CONTINUE
    if is_continuing:
        yield from _about_the_size_of_the_sample(contest)
    if contest.next and not {"id", "other_id", "position"}.intersection(contest.found_by):
        yield f"The files give no ids, so the paper must be in the files' order: {unit} 1 on top."
    if is_continuing and contest.waiting:
        yield _about_a_gap_in_the_readings(contest, unit)
    yield from _about_missing_and_surplus_paper(contest)


def _about_the_size_of_the_sample(contest: AuditedContest) -> Iterator[str]:
    """Yield cautions if the next round reaches most of the paper, or the margin is a poor one."""
    if 2 * (contest.examined + len(contest.next)) >= contest.read:
        why = "This round is too large" if contest.examined else "The margin is too small"
        yield (
            f"{why} for a sample to save work: it takes the audit to most of the paper, each "
            "ballot pulled by itself. A full hand count is quicker."
        )
    if contest.start_only:
        yield why_only_the_start(is_for_sorting=contest.sorting_sets_the_order)


def _about_a_gap_in_the_readings(contest: AuditedContest, unit: str) -> str:
    """Return the caution that readings cannot count until an earlier draw is read."""
    if unit == "ballot":
        gap, later = f"Draw {contest.examined + 1:,}", "after it"
    else:
        gap, later = f"Card {contest.next[0]}", "drawn after it"
    waiting = plural(contest.waiting, "reading")
    return f"{gap} has no reading, so the {waiting} {later} cannot count yet."


def _about_missing_and_surplus_paper(contest: AuditedContest) -> Iterator[str]:
    """Yield cautions on records that have no paper, and on paper that has no record."""
    if contest.shortfall:
        yield (
            f"The records outnumber the paper ballots by {contest.shortfall:,}. Find out why. "
            "A drawn ballot with no paper must be written as missing."
        )
    if contest.outcome == HAND_COUNT and contest.next and contest.surplus:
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
    """Yield how much is left to read at the rate of errors so far, if there have been any."""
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
    audited, contests_with = record.audited, dict[str, list[str]]()
    for contest in audited:
        for text in texts_of(contest):
            contests_with.setdefault(text, []).append(contest.contest)
    for text, titles in contests_with.items():
        yield text if len(titles) == len(audited) else f"{full_listing(titles)}: {text}"
