"""The notes and doubts from reading one or more contests, each said once."""

from collections.abc import Iterator, Mapping, Sequence

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.text.names import listing

_MOST_CONTESTS_NAMED = 4


def merge_notes(profiles: Mapping[str, Profile]) -> Iterator[str]:
    """Give each distinct note of these contests' profiles, which are keyed by name."""
    return _merge({name: profile.reading.notes for name, profile in profiles.items()})


def merge_doubts(profiles: Mapping[str, Profile]) -> Iterator[str]:
    """Give each distinct doubt of these contests, with the details that are not for the public."""
    return _merge(
        {
            name: [f"{doubt.text} {doubt.private}".strip() for doubt in profile.reading.doubts]
            for name, profile in profiles.items()
        }
    )


def _merge(texts_by_contest: Mapping[str, Sequence[str]]) -> Iterator[str]:
    """Give each text once, after the names of its contests unless it is about them all."""
    contests_by_text: dict[str, list[str]] = {}
    for contest, texts in texts_by_contest.items():
        for text in texts:
            contests_by_text.setdefault(text, []).append(contest)
    for text, contests in contests_by_text.items():
        is_about_all = len(contests) >= len(texts_by_contest)
        yield text if is_about_all else f"{listing(contests, _MOST_CONTESTS_NAMED)}: {text}"
