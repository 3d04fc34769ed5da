"""Whether an output is, under another name, a file that the command already has."""

import os
import re
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import IO, Any

from plurality_veto_cli.reading.sources.files import DOMINION_FILE, HART_FILE

STDOUT, STDERR = 1, 2
_MOST_LINKS_FOLLOWED = 8


def would_change_an_input(output: str | IO[Any], inputs: Iterable[str]) -> bool:
    """Whether writing to this path or stream would change an input, under any of its names."""
    return any(
        _is_part_of_export(output, path) if os.path.isdir(path) else _is_same_file(output, path)
        for path in inputs
    )


def find_descriptor(path: str) -> int | None:
    """Return the number of the open file that a path such as /dev/stdout stands for, or None."""
    for _ in range(_MOST_LINKS_FOLLOWED):
        folder, name = os.path.split(os.path.abspath(path))
        if name.isdigit() and re.fullmatch(r"/dev/fd|/proc/\w+/fd", os.path.realpath(folder)):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    for descriptor, stream in ((STDOUT, sys.stdout), (STDERR, sys.stderr)):
        if _are_one_regular_file(path, stream):
            return descriptor
    return None


def _is_part_of_export(output: str | IO[Any], folder: str) -> bool:
    """Whether the output is, or once written would be, a file that is read from this folder."""
    is_read = re.compile(f"(?is){DOMINION_FILE}|{HART_FILE}|.*[.]zip").fullmatch
    if isinstance(output, str):
        path = _canonical_path(output)
        is_inside = path.startswith(os.path.join(_canonical_path(folder), ""))
        if is_inside and is_read(os.path.basename(path)):
            return True
    if _stat_regular_file(output) is None:
        return False
    return any(
        _is_same_file(output, os.path.join(top, name))
        for top, _, names in os.walk(folder)
        for name in filter(is_read, names)
    )


def _is_same_file(output: str | IO[Any], path: str) -> bool:
    """Whether the output is the input at this path, which may be "-" or not yet exist."""
    input_file = sys.stdin if path == "-" else path
    if _stat_regular_file(input_file) or os.path.exists(path):
        return _are_one_regular_file(output, input_file)
    # It is still to be made, as a new journal is.
    return isinstance(output, str) and _canonical_path(output) == _canonical_path(path)


def _are_one_regular_file(first: str | IO[Any], second: str | IO[Any]) -> bool:
    """Whether two paths or streams lead to the same regular file."""
    one, other = _stat_regular_file(first), _stat_regular_file(second)
    return one is not None and other is not None and os.path.samestat(one, other)


def _stat_regular_file(file: str | IO[Any]) -> os.stat_result | None:
    """Return a regular file's status, or else None: a pipe or a terminal holds nothing to lose."""
    with suppress(OSError, ValueError):
        status = os.stat(file) if isinstance(file, str) else os.fstat(file.fileno())
        return status if stat.S_ISREG(status.st_mode) else None
    return None


def _canonical_path(path: str) -> str:
    """Return the absolute path with its links followed; and on Windows, in lower case."""
    return os.path.normcase(os.path.realpath(path))
