"""The public Python API. See docs/python.md."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from plurality_veto_cli.checker import Verdict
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


def verify(
    result: Mapping[str, Any] | str | os.PathLike[str],
    *files: str | os.PathLike[str],
    election: str | os.PathLike[str] | None = None,
    seed: str | None = None,
    roll: str | os.PathLike[str] | None = None,
) -> Verdict:
    """Check a certificate (a path, or `Result.to_dict()`) or a published folder.

    With `election` (a path) or `seed`, the result must have been counted as they say.
    """
    from plurality_veto_cli import arguments
    from plurality_veto_cli.checker.steps import ObserverInputs
    from plurality_veto_cli.publish.checking.any_result import check_result

    arguments.require("result", result, Mapping, str, os.PathLike)
    arguments.require("election", election, str, os.PathLike, type(None))
    arguments.require("roll", roll, str, os.PathLike, type(None))
    paths = arguments.paths("files", files)
    observer = ObserverInputs(election, arguments.seed(seed), roll)
    if not isinstance(result, Mapping) and os.path.isdir(result):
        from plurality_veto_cli.publish.checking.folder import check_folder

        return check_folder(os.fspath(result), paths, observer).verdict
    return check_result(result, paths, observer).verdict
