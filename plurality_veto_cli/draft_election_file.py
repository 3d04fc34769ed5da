"""`inspect --format election`: an election file that spells out all that was detected."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from plurality_veto_cli.catalogue import DEFAULT_RULE
from plurality_veto_cli.documents import election_file
from plurality_veto_cli.documents.contests import Instructions
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.audit import OVERSTATEMENT, USUAL_RISK_LIMIT
from plurality_veto_cli.options.counting import (
    DEFAULT_TIES,
)
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.reading.explain.plan_as_options import spelt_out
from plurality_veto_cli.reading.sources.files import InputFile


def of_one(sources: Sequence[InputFile], options: Options, profile: Profile) -> Iterator[str]:
    (spelt,) = spelt_out(sources, [options.reading], [profile])
    (draft,) = _with_audit_terms([_draft_contest(options, spelt)], [profile])
    return election_file.lines(draft)


def of_several(
    sources: Sequence[InputFile],
    each: Sequence[Options],
    profiles: Sequence[Profile | None],
    instructions: Instructions,
) -> Iterator[str]:
    """What all the contests share goes at the top."""
    counted = [(o, p) for o, p in zip(each, profiles, strict=True) if p and p.weight]
    empty = [o for o, p in zip(each, profiles, strict=True) if not (p and p.weight)]
    spelt = spelt_out(sources, [o.reading for o, _ in counted], [p for _, p in counted])
    drafts = [_draft_contest(o, flags) for (o, _), flags in zip(counted, spelt, strict=True)]
    drafts = _with_audit_terms(drafts, [p for _, p in counted])
    first, *others = drafts or [dict(instructions.typed)]
    shared = {
        name: value
        for name, value in first.items()
        if name not in ("contest", "candidates") and all(d.get(name) == value for d in others)
    }
    entries = [{name: v for name, v in draft.items() if name not in shared} for draft in drafts]
    return election_file.lines(shared, entries, [o.reading.contest or "" for o in empty])


def _draft_contest(options: Options, spelt: Mapping[str, Any]) -> dict[str, Any]:
    drafted = {**options.announced, **spelt}
    if options.roll:
        drafted["roll"] = options.roll
    return drafted


def _with_audit_terms(
    drafts: list[dict[str, Any]], profiles: Sequence[Profile]
) -> list[dict[str, Any]]:
    """Announce overstatement for every contest if all allow it, and otherwise for none."""
    is_announced = any("audit" in draft for draft in drafts)
    if is_announced or not all(map(_allows_overstatement, profiles, drafts)):
        return drafts
    terms = {"method": OVERSTATEMENT, "risk-limit": f"{USUAL_RISK_LIMIT:.0%}"}
    return [draft | {"audit": terms} for draft in drafts]


def _allows_overstatement(profile: Profile, drafted: Mapping[str, Any]) -> bool:
    from plurality_veto_cli.analysis.margin import has_only_the_start, why_method_has_no_margin
    from plurality_veto_cli.analysis.recount import CountingMethod

    rule = drafted.get("rule", DEFAULT_RULE)
    ties = "order" if "tie_order" in drafted else drafted.get("ties", DEFAULT_TIES)
    method = CountingMethod(rule, {"ties": ties}, sorts_ballots=bool(drafted.get("sort_ballots")))
    has_no_margin = why_method_has_no_margin(rule, drafted, profile)
    return not (has_no_margin or has_only_the_start(profile, method, "order_file" in drafted))
