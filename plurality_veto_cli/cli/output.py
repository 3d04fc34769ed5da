"""Where results, notes and progress go."""

import errno
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import IO, Any

import click

from plurality_veto_cli.ballots.source import DOMINION_FILE, HART_FILE
from plurality_veto_cli.cli import progress_bar
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import visible, with_exposed_seed
from plurality_veto_cli.report import text
from plurality_veto_cli.report.blocks import Block


def note(message: str, prefix: str = "Note: ") -> None:
    with progress_bar.hidden():
        click.echo(prefix + visible(message), err=True)


def warn(doubts: Iterable[str]) -> None:
    """Unless the report, which has them too, is about to appear on the same screen."""
    context = click.get_current_context()
    reports = context.command.name in ("tabulate", "inspect") and context.params["form"] == "text"
    if not (
        reports and not context.params["output"] and sys.stdout.isatty() and sys.stderr.isatty()
    ):
        for doubt in doubts:
            note(doubt, prefix="Warning: ")


class Destination:
    """Standard output, or a file that appears only once it is whole."""

    def __init__(self, stream: IO[str]) -> None:
        self._stream = stream

    def write(self, pieces: Iterable[str]) -> None:
        pieces = iter(pieces)
        while batch := list(islice(pieces, 2_000)):
            with progress_bar.hidden(self._stream.isatty()):
                try:
                    self._stream.write("".join(batch))
                    self._stream.flush()
                except OSError as error:  # Windows has another name for a closed pipe
                    closed = os.name == "nt" and error.errno == errno.EINVAL
                    raise (BrokenPipeError() if closed else error) from None

    def blocks(self, blocks: Iterable[Block]) -> None:
        if not self._stream.isatty():
            self.write(text.render(blocks))
            return
        import shutil

        width = max(40, min(shutil.get_terminal_size().columns, 100))
        plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        # The old Windows console prints colour codes as they are; Windows Terminal does not.
        plain = plain or (os.name == "nt" and "WT_SESSION" not in os.environ)
        self.write(text.render(blocks, width, colour=not plain))

    def answer(self, format_: str, data: Any, blocks: Callable[[], Iterable[Block]]) -> None:
        """As `--format` says: the data as JSON, or the report."""
        if format_ == "text":
            self.blocks(blocks())
            return
        import json

        lines = with_exposed_seed(json.dumps(data, ensure_ascii=False, indent=2)).split("\n")
        self.write(visible(line) + "\n" for line in lines)


def _status(file: str | IO[Any]) -> os.stat_result | None:
    """None unless it is a regular file: a pipe or a terminal holds nothing to lose."""
    with suppress(OSError, ValueError):
        status = os.stat(file) if isinstance(file, str) else os.fstat(file.fileno())
        return status if stat.S_ISREG(status.st_mode) else None
    return None


def _is_used(target: str | IO[Any], used: Iterable[str]) -> bool:
    """Whether writing there would change an input, under any of its names."""
    status, real = _status(target), os.path.realpath(target) if isinstance(target, str) else ""
    for path in used:
        if os.path.isdir(path):
            own = re.compile(f"(?is){DOMINION_FILE}|{HART_FILE}").fullmatch
            members = [os.path.join(path, name) for name in os.listdir(path) if own(name)]
            folder, name = os.path.split(real)
            if (own(name) and folder == os.path.realpath(path)) or (
                status and _is_used(target, members)
            ):
                return True
        elif other := _status(sys.stdin if path == "-" else path):
            if status and os.path.samestat(status, other):
                return True
        elif not os.path.exists(path) and os.path.realpath(path) == real:  # a second output
            return True
    return False


def _descriptor(path: str) -> int | None:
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


@contextmanager
def destination(path: str | None, *used: str | None) -> Iterator[Destination]:
    """Open before the work starts, so that a bad path is found at once.

    `used` are the command's other files, which must not be written over.
    """
    standard = path is None or path == "-"
    if _is_used(sys.stdout if standard else str(path), filter(None, used)):
        name = "Standard output" if standard else path
        raise InputError(f"{name}: this command already uses that file. Write to another.")
    with ExitStack() as stack:
        descriptor = 1 if standard else _descriptor(str(path))
        if descriptor == 1:
            stream: IO[str] = sys.stdout
        elif descriptor is not None:  # write where the shell has it, which may be a log's end
            stream = stack.enter_context(_opened(str(path), descriptor))
        else:
            stream = stack.enter_context(_whole_file(str(path)))
        with progress_bar.shown():
            yield Destination(stream)


def _opened(label: str, file: str | int) -> IO[str]:
    try:
        own = isinstance(file, str)
        return open(
            file, "w", encoding="utf-8", errors="backslashreplace", newline="\n", closefd=own
        )
    except OSError as error:
        raise InputError(f"{label}: cannot be written: {error.strerror}.") from None


@contextmanager
def _whole_file(path: str) -> Iterator[IO[str]]:
    special = os.path.exists(path) and not os.path.isfile(path)  # such as a pipe, or /dev/null
    target = path if special else os.path.realpath(path)
    folder, name = os.path.split(target)
    draft = path if special else os.path.join(folder, f".{name[:200]}.{os.urandom(4).hex()}.part")
    stream = _opened(path, draft)
    try:
        with stream:
            yield stream
            if not special:
                stream.flush()
                os.fsync(stream.fileno())
        if not special:
            with suppress(OSError):
                os.chmod(draft, os.stat(target).st_mode)
            os.replace(draft, target)
    finally:
        if not special:
            with suppress(FileNotFoundError):
                os.remove(draft)
