"""Checking one result, which may be a contest of a published folder."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.checker.verify import (
    CheckedResult,
    ObserverInputs,
    check_loaded,
    load_result,
)
from plurality_veto_cli.errors import InputError, refuse_stdin_twice
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.reading.sources.files import BallotFile, File, paths_among


def check_result(
    result: Mapping[str, Any] | File,
    files: Sequence[BallotFile] | Profile,
    observer: ObserverInputs,
    *,
    keep_locations: bool = False,
) -> CheckedResult:
    """Check a result against its ballots; and if it was published, against its folder too."""
    paths = [] if isinstance(files, Profile) else paths_among(files)
    refuse_stdin_twice([result, observer.election, observer.roll, *paths])
    loaded = load_result(result)
    if not _is_for_published_ballots(loaded.certificate):
        return check_loaded(loaded, files, observer, keep_locations=keep_locations)
    from plurality_veto_cli.publish.checking.lone_contest import check_published_result

    path = None if isinstance(result, Mapping) else os.fspath(result)
    return check_published_result(loaded, path, files, observer, keep_locations=keep_locations)


def require_original_files(
    folder: str, files: Sequence[BallotFile] | Profile
) -> Sequence[BallotFile]:
    """Return the files that were given with a published folder. A profile cannot stand for them."""
    if isinstance(files, Profile):
        raise InputError(
            f"{folder}: a published folder is built again from its original files, and a Profile "
            "holds only one contest's cleaned ballots. Give the files, or nothing."
        )
    return files


def _is_for_published_ballots(result: Mapping[str, Any]) -> bool:
    """Whether a result says that it counted one ballots.csv, cleaned and with no voter ids."""
    match result:
        case {
            "inputs": [{"name": "ballots.csv"}],
            "reading": [{"cleaned": True, "columns": [*columns]}],
        }:
            return not any(
                type(column) is dict and column.get("role") == "voter" for column in columns
            )
    return False
