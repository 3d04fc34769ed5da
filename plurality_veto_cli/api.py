"""The public Python API. See docs/python.md."""

import os
from dataclasses import replace
from typing import Any

from plurality_veto_cli.checker import Verdict, verify
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options import Turn
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.result import Result

__all__ = ["InputError", "Profile", "Result", "Turn", "Verdict", "read", "tabulate", "verify"]


def read(*files: str | os.PathLike[str], **options: Any) -> Profile:
    """Read files as one election. The options are the reading flags: `overvote="skip"`."""
    from plurality_veto_cli import arguments
    from plurality_veto_cli.reading import read_files

    roll = options.pop("roll", None)
    reading = arguments.for_reading(options)
    if roll is not None:
        from plurality_veto_cli.reading.voters.roll import read_roll

        reading = replace(reading, roll=read_roll(arguments.paths("roll", [roll])[0], reading))
    else:
        reading.refuse_flags_that_need_a_roll()
    return read_files(arguments.paths("files", files), reading)


def tabulate(profile: Profile, rule: str = "plurality-veto", **options: Any) -> Result:
    """Count an election. The options are the counting flags: `order="random", seed="4711"`.

    `order` may also be a list of ballot numbers, or a function that is given each `Turn` and
    returns the number of the ballot that goes next.
    """
    from plurality_veto_cli import arguments
    from plurality_veto_cli.counting import count

    arguments.require("profile", profile, Profile)
    arguments.require("rule", rule, str)
    return count(profile, rule, arguments.for_counting(options))
