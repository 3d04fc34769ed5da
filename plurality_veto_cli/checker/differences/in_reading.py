"""Comparing how a result's ballots were read with what was announced."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from plurality_veto_cli.checker.differences.difference import Difference
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import OPTIONS, Options
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.reading.pipeline import have_same_ballots, read_election
from plurality_veto_cli.reading.sources.files import InputFile, open_file
from plurality_veto_cli.text import names


def comparable(name: str, value: Any) -> Any:
    """Return an option's value without the differences that make none: order and letter case."""
    if name == "alias":
        return {names.comparison_key(old): names.tidy(new) for old, new in value.items()}
    if OPTIONS[name].is_repeatable or name == "candidates":
        return set(map(names.comparison_key, value))
    return value


def differences_in_reading(
    recorded: ReadOptions, announced: ReadOptions, sources: Sequence[InputFile], profile: Profile
) -> Iterator[Difference]:
    """Give each reading option that differs from the announced one.

    An option that stands in for detection may differ, so long as the ballots do not.
    """
    announced = replace(announced, by=recorded.by, roll=recorded.roll)
    found = [
        (name, value, getattr(announced, name))
        for name, value in vars(recorded).items()
        if name != "roll" and comparable(name, value) != comparable(name, getattr(announced, name))
    ]
    is_refused = any(doubt.stops for doubt in profile.reading.doubts)
    if is_refused and not announced.accept_reading:
        yield "accept_reading", True, False
    if never_harmless := [difference for difference in found if not _may_differ(difference[0])]:
        yield from never_harmless
    elif found and not sources:
        raise InputError(
            f"The election file and the profile differ in {flag(found[0][0])}, and only the files "
            "can show whether that matters. Give those, or read the ballots as announced."
        )
    elif found and not _gives_the_same_ballots(sources, announced, profile):
        yield from found


def _may_differ(name: str) -> bool:
    """Whether a reading option may differ from the announced one, if the ballots do not."""
    return OPTIONS[name].steers_detection or name == "candidates"


def _gives_the_same_ballots(
    sources: Sequence[InputFile], announced: ReadOptions, profile: Profile
) -> bool:
    """Whether the files, read as announced, give this profile's ballots."""
    try:
        again = read_election(sources, announced)
    except InputError:
        return False
    again.reading.fields = profile.reading.fields
    return have_same_ballots(again, profile)


def differences_in_roll(recorded: ReadOptions, announced: Options) -> Iterator[Difference]:
    """Give whether there is a roll, and its hash, each as recorded and as announced.

    The observer may have the roll under another name, or only the announced one.
    """
    yield "roll", recorded.roll is not None, announced.roll is not None
    if recorded.roll and announced.roll and os.path.isfile(announced.roll):
        with open_file(announced.roll) as source:
            yield "roll", recorded.roll.sha256, source.sha256


def differences_in_published_reading(
    recorded: Mapping[str, Any], options: Options
) -> Iterator[Difference]:
    """Give each reading option of a published contest that differs from the announced one.

    Those that stand in for detection are left out: only the originals can show if they matter.
    """
    announced, usual = options.reading, ReadOptions()
    yield "roll", "roll" in recorded, options.roll is not None
    for name, declared in READING.items():
        if not (declared.steers_detection or name in ("candidates", "by")):
            mine, theirs = recorded.get(name, getattr(usual, name)), getattr(announced, name)
            if comparable(name, mine) != comparable(name, theirs):
                yield name, mine, theirs


def differences_in_candidates(announced: ReadOptions, profile: Profile) -> Iterator[Difference]:
    """Compare what cleaned ballots still show of the options under which they were read."""
    standing = comparable("candidates", profile.candidates)
    struck = comparable("withdraw", announced.withdraw)
    if standing & struck:
        yield "withdraw", [], announced.withdraw
    if announced.candidates and standing != comparable("candidates", announced.candidates) - struck:
        yield "candidates", profile.candidates, announced.candidates
    yield "peers", profile.peers, announced.peers
