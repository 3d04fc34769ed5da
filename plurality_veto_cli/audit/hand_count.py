"""Who wins on the paper itself, and whether the paper that is missing could change that."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

from plurality_veto_cli.analysis.margin import Margin, NoMargin, prove_margin
from plurality_veto_cli.analysis.recount import CountingMethod, recount
from plurality_veto_cli.audit import voided
from plurality_veto_cli.checker.verify import check_in_memory
from plurality_veto_cli.documents.paper_marks import PaperRanking
from plurality_veto_cli.model.audit_record import PaperCount
from plurality_veto_cli.model.profile import SET_ASIDE, Profile, Ranking, ReadingRecord
from plurality_veto_cli.model.result import Result


def count_the_paper(
    margin: Margin,
    candidates: tuple[str, ...],
    papers: Sequence[tuple[PaperRanking | None, PaperRanking]],
    unexplained: int,
) -> PaperCount:
    """Count every paper, with the result's ballot numbers and options. A missing one is blank.

    `papers` has each record, or None, beside its paper. `unexplained` more are known to be missing.
    """
    votes = [
        PaperRanking(())
        if recorded and recorded.why_empty in voided.VOIDED_FOR_THE_VOTER
        else paper
        for recorded, paper in papers
    ]
    missing = unexplained + sum(1 for paper in votes if paper.is_missing)
    profile = _make_paper_profile([paper.ranking for paper in votes], candidates, margin.profile)
    if not profile.counted:
        return PaperCount(
            places=[],
            elected=[],
            undecided=[],
            drawn=[],
            write_ins={},
            missing=missing,
            margin=None,
        )
    result = recount(profile, margin.method)
    return PaperCount(
        places=[list(count.winners) for count in result.counts],
        elected=list(result.elected),
        undecided=list(result.undecided),
        drawn=list(result.drawn),
        write_ins=_count_write_ins(profile, margin.profile),
        missing=missing,
        margin=_prove_paper_margin(result, margin.method) if missing else None,
    )


def _make_paper_profile(
    rankings: Sequence[Ranking], candidates: tuple[str, ...], records: Profile
) -> Profile:
    """Return a profile with one ballot for each ranking, and the input files of the `records`."""
    ids: dict[Ranking, int] = {(): SET_ASIDE}
    rows = [ids.setdefault(ranking, len(ids)) for ranking in rankings]
    set_aside = {"blank": rows.count(SET_ASIDE)} if SET_ASIDE in rows else {}
    reading = ReadingRecord(inputs=records.reading.inputs, set_aside=set_aside)
    return Profile(candidates, list(ids), rows, reading=reading)


def _count_write_ins(paper: Profile, records: Profile) -> dict[str, int]:
    """Count the ballots that rank each candidate whom no record has."""
    ballots = Counter[str]()
    for ranking, total in zip(paper.rankings, paper.totals, strict=True):
        ballots.update({paper.candidates[c]: int(total) for c in chain(*ranking)})
    return {name: ballots[name] for name in paper.candidates if name not in records.candidates}


def _prove_paper_margin(result: Result, method: CountingMethod) -> int | None:
    """Return the margin of the paper's own count, proved as the result's was; or None."""
    checked = check_in_memory(result.to_dict(), result.profile)
    checked.are_ballots_sorted = method.sorts_ballots
    with suppress(NoMargin):
        return prove_margin(checked).at_least
    return None
