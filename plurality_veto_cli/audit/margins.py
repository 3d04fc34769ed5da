"""What `margin` answers for each contest: both bounds, and how much paper an audit would take."""

from typing import Any

from msgspec import to_builtins

from plurality_veto_cli import progress
from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.analysis.upset import Upset, elected_after, find_upset
from plurality_veto_cli.audit import planning
from plurality_veto_cli.audit.terms import choose_terms
from plurality_veto_cli.audit.verified import ProvedContest, VerifiedElection
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.margin_record import ContestMargin, FolderMargins, ProvedCount
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.audit import METHODS, MISMATCH, AuditOptions


def find_margins(election: VerifiedElection) -> FolderMargins:
    """Return the margin of each contest, or the reason why it has none."""
    contests = [
        _find_contest_margin(contest, election) if isinstance(contest, ProvedContest) else contest
        for contest in election.contests
    ]
    return FolderMargins(election.title, contests, election.doubts)


def as_json(margins: FolderMargins, election: VerifiedElection) -> dict[str, Any]:
    """Return what `margin --format json` prints: a folder's margins, or a result's only one."""
    answer: dict[str, Any] = to_builtins(margins if election.is_a_folder else margins.contests[0])
    return answer


def _find_contest_margin(contest: ProvedContest, election: VerifiedElection) -> ContestMargin:
    """Return one contest's proved margin, the smallest upset found and the expected samples."""
    margin, upset = contest.margin, find_upset(contest.margin)
    closest = margin.counts[margin.closest]
    terms = choose_terms(contest, election, AuditOptions())
    return ContestMargin(
        winner=closest.winners_name,
        rule=margin.method.rule,
        at_least=margin.at_least,
        at_most=upset.ballots if upset else None,
        rival=_winning_rival(upset) if upset else None,
        favoured=upset.favoured if upset else None,
        opposed=upset.opposed if upset else None,
        winners_then=list(upset.winners) if upset else [],
        elected_then=elected_after(upset, margin) if upset else [],
        start_only=margin.start_only,
        sorting_sets_the_order=margin.method.sorting_sets_the_order,
        proofs=closest.proofs_json,
        contest=contest.name,
        elected=list(margin.elected),
        margin_set_by=margin.closest + 1,
        counts=[
            ProvedCount(count.winners_name, count.at_least, count.start_only, count.proofs_json)
            for count in margin.counts
        ],
        read=margin.profile.read,
        voided=contest.voided,
        method=terms.method,
        risk_limit=terms.risk_limit,
        samples=_estimate_samples(margin, terms.risk_limit),
        doubts=contest.doubts,
    )


def _winning_rival(upset: Upset) -> str | None:
    """Return a rival who wins or ties after a change: if possible, the one whom it favours."""
    rivals = [name for name in upset.winners if name != upset.opposed]
    return upset.favoured if upset.favoured in rivals else next(iter(rivals), None)


def find_witness(election: VerifiedElection) -> Profile:
    """Return the only contest's ballots, with a change made that gives another outcome."""
    if len(election.contests) > 1:
        raise InputError("--witness prints one contest's ballots. Choose it with --contest.")
    if election.unaudited:
        (contest,) = election.unaudited
        raise InputError(f"{contest.contest}: {contest.reason}")
    upset = find_upset(election.proved[0].margin)
    if upset is None:
        raise InputError(
            f"{election.label}: an order file names this count's vetoes, so changed ballots cannot "
            "be recounted."
        )
    return upset.profile


def _estimate_samples(margin: Margin, limit: float) -> dict[str, dict[str, int]]:
    """Return the expected sample by method, and by the share of the ballots that is wrong."""
    if not margin.profile.goes_ballot_by_ballot:
        return {}
    samples = {}
    with progress.watch("Planning the audit"):
        for method in [MISMATCH] if margin.start_only else METHODS:
            sizes = planning.estimate_sample_sizes(margin, method, limit)
            samples[method] = {f"{100 * share:g}%": size for share, size in sizes.items()}
    return samples
