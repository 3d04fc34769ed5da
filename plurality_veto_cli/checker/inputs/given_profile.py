"""Checking a `Profile` that is given in place of the files.

It cannot be read again, so it must have the very inputs and options that the result names.
"""

from dataclasses import replace

from plurality_veto_cli.checker.core.claims import ClaimedFields, expect, require
from plurality_veto_cli.checker.inputs import plans
from plurality_veto_cli.checker.inputs.roll import recorded_roll
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.declaring import typed_as_declared
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.reading.sources.files import File

_BOTH = "the result has {}, and this profile has {}"


def check_inputs(profile: Profile, claims: ClaimedFields) -> list[str]:
    """Require the profile to come from the recorded inputs, and return a line for each."""
    claimed, inputs = claims.take("inputs", list), profile.reading.inputs
    expect("inputs, their number", len(claimed), len(inputs), _BOTH)
    for index, (entry, source) in enumerate(zip(claimed, inputs, strict=True)):
        # The hash identifies an input, which may have been renamed.
        name = entry.get("name") if type(entry) is dict else None
        right = {"name": name if type(name) is str else source.name, "sha256": source.sha256}
        expect(f"inputs[{index}]", entry, right, _BOTH)
    return [f"The profile's {source.name} has the recorded SHA-256." for source in inputs]


def check_reading(
    profile: Profile, claims: ClaimedFields, options: ClaimedFields, roll: File | None
) -> ReadOptions:
    """Require the profile to have been read under the recorded options and plans; return those.

    `roll` is the observer's own copy, if any.
    """
    recorded = {name: options.take(name, object) for name in (*READING, "roll") if name in options}
    expect("options", recorded, profile.reading.recorded, _BOTH)
    if "reading" in claims:
        require(
            plans.match_profile(claims.take("reading", list), profile),
            "reading: this profile was read by another plan. To have the recorded one tried, give "
            "the files in its place.",
        )
    reading = ReadOptions(**typed_as_declared(ReadOptions, profile.reading.options))
    turnout = profile.reading.turnout
    if roll is not None:
        require(turnout, "options.roll: the result was counted with no roll.")
        recorded_roll(roll, recorded["roll"], reading)
    return replace(reading, roll=turnout.roll if turnout else None)
