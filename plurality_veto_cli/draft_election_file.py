"""`inspect --format election`: an election file that spells out all that was detected."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from plurality_veto_cli.documents import election_file
from plurality_veto_cli.documents.contests import RunSettings
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.reading.explain.plan_as_options import spell_out_options
from plurality_veto_cli.reading.sources.files import InputFile


def draft_for_one_contest(
    sources: Sequence[InputFile], options: Options, profile: Profile
) -> Iterator[str]:
    """Return the lines of an election file for one contest."""
    (draft,) = _draft_contests(sources, [options], [profile])
    return election_file.format_lines(draft)


def draft_for_several_contests(
    sources: Sequence[InputFile],
    options_by_contest: Sequence[Options],
    profiles: Sequence[Profile | None],
    settings: RunSettings,
) -> Iterator[str]:
    """Return the lines of an election file for several contests, with what all share at the top."""
    counted_options, counted_profiles, empty_contests = [], [], []
    for options, profile in zip(options_by_contest, profiles, strict=True):
        if profile and profile.weight:
            counted_options.append(options)
            counted_profiles.append(profile)
        else:
            empty_contests.append(options.reading.contest or "")
    drafts = _draft_contests(sources, counted_options, counted_profiles)
    shared = _shared_options(drafts or [dict(settings.typed)])
    entries = [
        {name: value for name, value in draft.items() if name not in shared} for draft in drafts
    ]
    return election_file.format_lines(shared, entries, empty_contests)


def _draft_contests(
    sources: Sequence[InputFile], options_by_contest: Sequence[Options], profiles: Sequence[Profile]
) -> list[dict[str, Any]]:
    """Return each contest's options to announce: given, detected, and suggested for its audit."""
    # The audit's policy loads the rules and the checker, which `inspect` otherwise does without.
    from plurality_veto_cli.audit.suggested_terms import add_suggested_terms

    detected = spell_out_options(
        sources, [options.reading for options in options_by_contest], profiles
    )
    drafts = []
    for options, reading_options in zip(options_by_contest, detected, strict=True):
        draft = {**options.announced, **reading_options}
        if options.roll:
            draft["roll"] = options.roll
        drafts.append(draft)
    return add_suggested_terms(drafts, profiles)


def _shared_options(drafts: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """Return the options on which all the drafts agree, but for a contest's name and candidates."""
    first, *others = drafts
    return {
        name: value
        for name, value in first.items()
        if name not in ("contest", "candidates")
        and all(other.get(name) == value for other in others)
    }
