"""`inspect --format election`: an election file that spells out all that was detected."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from plurality_veto_cli.catalogue import DEFAULT_RULE
from plurality_veto_cli.documents import election_file
from plurality_veto_cli.documents.contests import Instructions
from plurality_veto_cli.options import Options
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading.sources.files import Given
from plurality_veto_cli.reading.spelling_out import spelt_out


def of_one(sources: Sequence[Given], options: Options, profile: Profile) -> Iterator[str]:
    (spelt,) = spelt_out(sources, [options.reading], [profile])
    return election_file.lines(_drafted(options, spelt, profile))


def of_several(
    sources: Sequence[Given],
    each: Sequence[Options],
    profiles: Sequence[Profile | None],
    instructions: Instructions,
) -> Iterator[str]:
    """What all the contests share goes at the top."""
    counted = [(o, p) for o, p in zip(each, profiles, strict=True) if p and p.weight]
    empty = [o for o, p in zip(each, profiles, strict=True) if not (p and p.weight)]
    spelt = spelt_out(sources, [o.reading for o, _ in counted], [p for _, p in counted])
    drafts = [_drafted(o, flags, p) for (o, p), flags in zip(counted, spelt, strict=True)]
    first, *others = drafts or [dict(instructions.typed)]
    shared = {
        name: value
        for name, value in first.items()
        if name not in ("contest", "candidates") and all(d.get(name) == value for d in others)
    }
    entries = [{name: v for name, v in draft.items() if name not in shared} for draft in drafts]
    return election_file.lines(shared, entries, [o.reading.contest or "" for o in empty])


def _drafted(options: Options, spelt: Mapping[str, Any], profile: Profile) -> dict[str, Any]:
    drafted = {**options.announced, **spelt}
    if options.roll:
        drafted["roll"] = options.roll
    if "audit" not in drafted and _allows_overstatement(profile, drafted):
        drafted["audit"] = {"method": "overstatement", "risk-limit": "5%"}
    return drafted


def _allows_overstatement(profile: Profile, drafted: Mapping[str, Any]) -> bool:
    from plurality_veto_cli.analysis.margin import only_the_start

    rule = drafted.get("rule", DEFAULT_RULE)
    if rule not in (DEFAULT_RULE, "simultaneous") or profile.reading.broken_weight:
        return False
    if drafted.get("scores", "plurality") != "plurality" or drafted.get("places", 1) > 1:
        return False
    ties = "order" if "tie_order" in drafted else drafted.get("ties", "share")
    return not only_the_start(profile, rule, ties, has_vetoes="order_file" in drafted)
