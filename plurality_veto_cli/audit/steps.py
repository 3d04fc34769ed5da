"""The steps of an audit. One seed, one list and one record serve all its contests."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from plurality_veto_cli import limits
from plurality_veto_cli.audit import matching_readings, terms
from plurality_veto_cli.audit.cards import AllCards
from plurality_veto_cli.audit.locations import find_locations, refuse_two_records_of_one_paper
from plurality_veto_cli.audit.readings import Readings, read_readings
from plurality_veto_cli.audit.reconciliation import (
    Reconciliation,
    find_storage_in_file_names,
    reconcile,
)
from plurality_veto_cli.audit.record import AuditFindings, make_record
from plurality_veto_cli.audit.sampling import ContestAudit, ContestPlan, audit_contest
from plurality_veto_cli.audit.verified import ProvedContest, VerifiedElection
from plurality_veto_cli.documents.manifest import Manifest, read_manifest
from plurality_veto_cli.errors import CollectedErrors, InputError, located
from plurality_veto_cli.model.audit_record import AuditRecord
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.audit import EVERY_CONTEST, AuditOptions
from plurality_veto_cli.reading.detection import choose_contest
from plurality_veto_cli.reading.doubts.in_unread import Remarks, judge_side_file
from plurality_veto_cli.text import names


class FinishedAudit(NamedTuple):
    """What one run of `audit` found. Its record may still ask for more paper."""

    record: AuditRecord
    risks: Mapping[str, Sequence[float]]
    """For each contest, the risk before the first draw and after each one."""
    remarks: Remarks
    """On the parts of the manifests and the lists that were not read."""


def run_audit(election: VerifiedElection, options: AuditOptions) -> FinishedAudit:
    """Reconcile the paper, draw each sample, compare the readings, and work out each risk."""
    _refuse_what_cannot_be_audited(election, options)
    problems, remarks = CollectedErrors(), Remarks([], [])

    manifests = [read_manifest(file, problems) for file in options.manifest]
    _judge_unread_parts([manifest.unread for manifest in manifests], remarks, problems)
    files = [source.name for source in election.every_record[0].reading.inputs]
    cards = AllCards(election.every_record, find_storage_in_file_names(manifests, files))
    reconciliation = _reconcile(election, cards, manifests, options.paper, problems)
    problems.raise_any()

    drawn_for = terms.make_drawn_for(options.seed, election)
    readings = read_readings(options.readings, election, drawn_for, problems)
    _judge_unread_parts([listed.unread for listed in readings.lists], remarks, problems)
    plans = [
        _plan_contest(contest, election, options, cards, reconciliation, readings)
        for contest in election.proved
    ]
    by_hand = _contests_to_count_by_hand(election, options)
    audits = _audit_contests(election, plans, readings, by_hand, problems)

    findings = AuditFindings(
        seed=options.seed,
        drawn_for=drawn_for,
        cards=cards.size if election.is_a_folder else election.every_record[0].read,
        manifests=manifests,
        reconciliation=reconciliation,
        readings=readings,
        audits=audits,
        doubts=remarks.doubts,
    )
    risks = {audit.plan.contest.name: audit.risks for audit in audits}
    return FinishedAudit(make_record(election, findings), risks, remarks)


def _refuse_what_cannot_be_audited(election: VerifiedElection, options: AuditOptions) -> None:
    """Refuse a result or a folder that no audit can confirm, and options that do not suit it."""
    if not election.originals:
        raise InputError(
            f"{election.label} hides the hashes of its originals, so nobody can see that they were "
            "fixed before the audit's seed was drawn. Publish without --hide-inputs, and then draw "
            "the seed."
        )
    if not election.is_a_folder and election.proved[0].options.get("sort_ballots"):
        raise InputError(
            f"{election.label}: --sort-ballots parts each ballot from whatever finds its paper. "
            "Publish the count, and give audit that folder with the original files."
        )
    if options.paper is not None and len(election.proved) > 1:
        raise InputError(
            f"--paper is the number of one contest's ballots, and {len(election.proved)} are to be "
            "audited. Give --manifest FILE in its place, or choose one with --contest."
        )
    terms.refuse_a_known_seed(options.seed, election)
    terms.refuse_a_method_that_is_not_allowed(election, options)
    most = max(records.read for records in election.every_record)
    if most > limits.BALLOTS:
        raise InputError(f"{most:,} ballots is over an audit's limit of {limits.BALLOTS:,}.")


def _judge_unread_parts(
    unread: Sequence[Sequence[UnreadPart]], remarks: Remarks, problems: CollectedErrors
) -> None:
    """Add the unread parts of some manifests or lists to the remarks, or to the problems."""
    with problems.at():
        judged = judge_side_file(part for parts in unread for part in parts)
        remarks.doubts.extend(judged.doubts)
        remarks.notes.extend(judged.notes)


def _reconcile(
    election: VerifiedElection,
    cards: AllCards,
    manifests: Sequence[Manifest],
    paper: int | None,
    problems: CollectedErrors,
) -> Reconciliation:
    """Compare all the cards with the manifests, and the only contest's ballots with `paper`."""
    ballots = election.proved[0].records.read if election.proved else election.unaudited[0].read
    return reconcile(cards.piles() if manifests else {}, manifests, paper, ballots, problems)


def _plan_contest(
    contest: ProvedContest,
    election: VerifiedElection,
    options: AuditOptions,
    cards: AllCards,
    reconciliation: Reconciliation,
    readings: Readings,
) -> ContestPlan:
    """Settle a contest's terms, which cards it draws from, and how their paper is found."""
    records, files = contest.records, cards.files_of(contest.records)
    if election.is_a_folder:
        numbers, last_card = cards.numbers_of(records), cards.size
        with_file = cards.are_in_several_files
    else:
        numbers, last_card = range(1, records.read + 1), records.read
        with_file = len(files) > 1
    locations = find_locations(files, with_file=with_file, has_manifest=bool(options.manifest))
    with located(", ".join(file.file.name for file in files)):
        refuse_two_records_of_one_paper(locations, numbers, election.unit)
    return ContestPlan(
        contest=contest,
        terms=terms.choose_terms(contest, election, options),
        reconciliation=reconciliation,
        cards=numbers,
        first_surplus_card=last_card + 1,
        locations=locations,
        seed=options.seed,
        lines_listed=len(readings.by_contest[contest.name].lines),
    )


def _contests_to_count_by_hand(election: VerifiedElection, options: AuditOptions) -> set[str]:
    """Return the names of the contests that `--hand-count` asks for."""
    audited = [contest.name for contest in election.proved]
    if options.hand_count and not audited:
        raise InputError("--hand-count: no contest here has a margin, so none can be listed.")
    if EVERY_CONTEST in options.hand_count:
        return set(audited)
    return {audited[choose_contest("--hand-count", audited, name)] for name in options.hand_count}


def _audit_contests(
    election: VerifiedElection,
    plans: Sequence[ContestPlan],
    readings: Readings,
    by_hand: set[str],
    problems: CollectedErrors,
) -> list[ContestAudit]:
    """Return where each contest stands after its readings; or raise all the lists' problems."""
    by_contest = [readings.by_contest[plan.contest.name] for plan in plans]
    by_draw = [
        matching_readings.match_to_draws(contest_readings, plan, election.unit, problems)
        for contest_readings, plan in zip(by_contest, plans, strict=True)
    ]
    CollectedErrors(names.sort_naturally(problems)).raise_any()
    audits = [
        audit_contest(plan, contest_readings, by_hand=plan.contest.name in by_hand)
        for plan, contest_readings in zip(plans, by_draw, strict=True)
    ]
    CollectedErrors(
        matching_readings.find_lines_never_listed(audits, by_contest, election.unit)
    ).raise_any()
    return audits
