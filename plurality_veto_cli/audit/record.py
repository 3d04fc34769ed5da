"""Turning an audit's findings into its record, from which the JSON and the report are made."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec import structs

from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.audit import locations, pull_list
from plurality_veto_cli.audit.readings import Readings
from plurality_veto_cli.audit.reconciliation import ComparedBatch, Reconciliation
from plurality_veto_cli.audit.sampling import ComparedBallot, ContestAudit
from plurality_veto_cli.audit.verified import ProvedContest, VerifiedElection
from plurality_veto_cli.documents.manifest import Manifest
from plurality_veto_cli.documents.paper_marks import PaperRanking
from plurality_veto_cli.model.audit_record import (
    CONFIRMED,
    CONTINUE,
    HAND_COUNT,
    NOT_NEEDED,
    AuditedContest,
    AuditRecord,
    BallotRead,
    Difference,
    FileUsed,
    ListLine,
    ReconciledBatch,
    UnauditedContest,
)
from plurality_veto_cli.model.summary import HashedFile
from plurality_veto_cli.options.audit import OVERSTATEMENT
from plurality_veto_cli.report.audit.cautions import contest_cautions
from plurality_veto_cli.text.numerals import Amount, format_exact


class AuditFindings(NamedTuple):
    """What the steps of an audit found."""

    seed: str
    drawn_for: str
    cards: int
    manifests: Sequence[Manifest]
    reconciliation: Reconciliation
    readings: Readings
    audits: Sequence[ContestAudit]
    doubts: list[str]
    """About the manifests and the lists."""


def make_record(election: VerifiedElection, findings: AuditFindings) -> AuditRecord:
    """Return the record of the whole audit, with each contest's own."""
    reconciliation, audits = findings.reconciliation, findings.audits
    election_file = election.election_file
    lists = [FileUsed("readings", listed.name, listed.sha256) for listed in findings.readings.lists]
    # The outcome, the contests and the list are filled in below, from each contest's record.
    shared = AuditRecord(
        outcome=CONTINUE,
        title=election.title,
        unit=election.unit,
        seed=findings.seed,
        drawn_for=findings.drawn_for,
        cards=findings.cards,
        cards_read=len({paper.card for audit in audits for paper in audit.read.values()}),
        cards_to_pull=0,
        contests=[],
        other_contests=election.other_contests,
        paper=reconciliation.paper,
        surplus=reconciliation.surplus,
        shortfall=reconciliation.shortfall,
        batches=list(map(_record_batch, reconciliation.batches)),
        doubts=[*election.doubts, *findings.doubts],
        notes=findings.readings.notes,
        inputs=[*election.inputs, *lists],
        election=HashedFile(election_file.name, election_file.sha256) if election_file else None,
        manifests=[HashedFile(manifest.name, manifest.sha256) for manifest in findings.manifests],
        columns=pull_list.all_columns([audit.plan for audit in audits], election.unit),
        list=[],
    )
    audited = {
        audit.plan.contest.name: _record_contest(audit, shared, findings.doubts) for audit in audits
    }
    contests = [audited[c.name] if isinstance(c, ProvedContest) else c for c in election.contests]
    lines = [line for contest in audited.values() for line in contest.list]
    return structs.replace(
        shared,
        outcome=_overall_outcome(contests),
        contests=contests,
        cards_to_pull=len({line["ballot"] for line in lines}),
        list=pull_list.in_storage_order(lines) if len(audited) > 1 else lines,
    )


def _overall_outcome(contests: Sequence[AuditedContest | UnauditedContest]) -> str:
    """Return the outcome of the whole audit. It is confirmed only if all that need to be are."""
    outcomes = {contest.outcome for contest in contests}
    if CONTINUE in outcomes:
        return CONTINUE
    return CONFIRMED if outcomes <= {CONFIRMED, NOT_NEEDED} else HAND_COUNT


def _record_contest(
    audit: ContestAudit, shared: AuditRecord, doubts: Sequence[str]
) -> AuditedContest:
    """Return one contest's record. It repeats what all share, so that it can stand alone."""
    plan, contest, margin = audit.plan, audit.plan.contest, audit.plan.contest.margin
    read = [_record_ballot(draw, ballot, audit) for draw, ballot in audit.read.items()]
    differences = [
        Difference(line.draw, line.ballot, line.recorded, line.found)
        for line in read
        if line.differs and line.draw <= audit.examined
    ]
    record = AuditedContest(
        outcome=audit.outcome,
        margin=max(0, margin.at_least - shared.surplus),
        risk=audit.risk,
        examined=audit.examined,
        differing=[difference.ballot for difference in differences],
        next=list(map(plan.draw.card, audit.next)),
        expected=plan.expected,
        waiting=len(audit.read) - audit.examined,
        remaining=audit.estimate_what_remains(),
        is_by_request=audit.is_by_request,
        contest=contest.name,
        winner=margin.winners[0],
        winners=margin.winners,
        elected=list(margin.elected),
        margin_set_by=margin.closest + 1,
        rule=margin.method.rule,
        options=dict(contest.options),
        effects=contest.effects,
        announced=shared.election is not None,
        numbers_matter=not (margin.method.traits.vetoes_at_once or margin.method.sorts_ballots),
        sorting_sets_the_order=margin.method.sorting_sets_the_order,
        at_least=margin.at_least,
        start_only=margin.start_only,
        method=plan.terms.method,
        risk_limit=plan.terms.risk_limit,
        seed=shared.seed,
        count_seed=contest.options.get("seed"),
        drawn_for=shared.drawn_for,
        read=plan.draw.size,
        voided=contest.voided,
        paper=shared.paper,
        surplus=shared.surplus,
        surplus_from=plan.first_surplus_card,
        shortfall=shared.shortfall,
        unexplained=audit.unexplained,
        batches=shared.batches,
        readings=read,
        differences=differences,
        found_by=[name for name in pull_list.location_columns([plan]) if name != locations.PLACE],
        doubts=[*contest.doubts, *doubts],
        notes=[*shared.notes, *filter(None, [plan.terms.note])],
        cautions=[],
        inputs=shared.inputs,
        election=shared.election,
        manifest=next(iter(shared.manifests), None),
        manifests=shared.manifests,
        list=_list_for_one_contest(audit, shared),
    )
    if audit.paper_count:
        winners = [name for winners in audit.paper_count.places for name in winners]
        record = structs.replace(record, paper_winners=winners, paper_count=audit.paper_count)
    return structs.replace(record, cautions=list(contest_cautions(record, shared.unit)))


def _list_for_one_contest(audit: ContestAudit, shared: AuditRecord) -> list[ListLine]:
    """Return a contest's lines to pull: as stored, for cards or with a manifest; else as drawn."""
    lines = pull_list.list_unread_draws(audit, shared.columns, shared.drawn_for)
    return pull_list.in_storage_order(lines) if shared.batches or shared.unit == "card" else lines


def _record_batch(compared: ComparedBatch) -> ReconciledBatch:
    """Return the record of one batch of a manifest."""
    listed = compared.listed
    county, tabulator, batch, precinct = listed.storage
    return ReconciledBatch(
        listed.container, tabulator, batch, listed.cards, compared.records, county, precinct
    )


def _record_ballot(draw: int, ballot: ComparedBallot, audit: ContestAudit) -> BallotRead:
    """Return the record of one ballot that was read, with what any difference costs."""
    contest = audit.plan.contest
    recorded = _format_ranking(ballot.recorded, contest.records.candidates)
    found = _format_ranking(ballot.found, audit.candidates_found)
    if not ballot.costs:
        return BallotRead(draw, ballot.card, recorded, found, differs=False, cost="0")
    if audit.plan.terms.method != OVERSTATEMENT:
        return BallotRead(draw, ballot.card, recorded, found, differs=True, cost="1")
    omegas = _greatest_omegas(ballot.costs, contest.margin)
    return BallotRead(
        draw,
        ballot.card,
        recorded,
        found,
        differs=True,
        cost=format_exact(max(omegas.values())),
        costs={rival: format_exact(omega) for rival, omega in omegas.items()},
    )


def _greatest_omegas(costs: Sequence[Amount], margin: Margin) -> dict[str, Amount]:
    """Return a ballot's greatest ω against each rival in any count, from its cost to each test."""
    rivals = [count.profile.candidates[c] for count in margin.counts for c in count.proofs]
    greatest: dict[str, Amount] = {}
    for rival, cost in zip(rivals, costs, strict=True):
        omega = 2 * cost
        greatest[rival] = max(omega, greatest.get(rival, omega))
    return greatest


def _format_ranking(paper: PaperRanking | None, candidates: Sequence[str]) -> str:
    """Write a ranking as `Ash > Birch = Cedar`, or say why there is none."""
    if paper is None:
        return "no record"
    ranking = " > ".join(" = ".join(candidates[c] for c in tier) for tier in paper.ranking)
    return ranking or paper.why_empty.replace("invalid contest", "invalid")
