"""Whether an output is, under another name, a file that the command already has."""

import os
import re
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import IO, Any

from plurality_veto_cli.reading.sources.files import DOMINION_FILE, HART_FILE


def _status(file: str | IO[Any]) -> os.stat_result | None:
    """None unless it is a regular file: a pipe or a terminal holds nothing to lose."""
    with suppress(OSError, ValueError):
        status = os.stat(file) if isinstance(file, str) else os.fstat(file.fileno())
        return status if stat.S_ISREG(status.st_mode) else None
    return None


def _full_name(path: str) -> str:
    """Links followed; and on Windows, in lower case."""
    return os.path.normcase(os.path.realpath(path))


def would_change_an_input(target: str | IO[Any], used: Iterable[str]) -> bool:
    """Whether writing there would change an input, under any of its names."""
    status, real = _status(target), _full_name(target) if isinstance(target, str) else ""
    for path in used:
        if os.path.isdir(path):
            own = re.compile(f"(?is){DOMINION_FILE}|{HART_FILE}|.*[.]zip").fullmatch
            members = [os.path.join(top, n) for top, _, ns in os.walk(path) for n in ns if own(n)]
            is_inside = real.startswith(os.path.join(_full_name(path), ""))
            if is_inside and own(os.path.basename(real)):
                return True
            if status and would_change_an_input(target, members):
                return True
        elif other := _status(sys.stdin if path == "-" else path):
            if status and os.path.samestat(status, other):
                return True
        elif not os.path.exists(path) and _full_name(path) == real:  # such as a new journal
            return True
    return False


def find_descriptor(path: str) -> int | None:
    """The open file that a name such as /dev/stdout stands for."""
    for _ in range(8):
        folder, name = os.path.split(os.path.abspath(path))
        if name.isdigit() and re.fullmatch(r"/dev/fd|/proc/\w+/fd", os.path.realpath(folder)):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    status = _status(path)
    streams = [(1, _status(sys.stdout)), (2, _status(sys.stderr))]
    return next(
        (n for n, other in streams if status and other and os.path.samestat(status, other)), None
    )
