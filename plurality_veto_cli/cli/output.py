"""Where results, notes and progress go."""

import errno
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import IO, Any

import click

from plurality_veto_cli.cli import progress_bar
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import visible
from plurality_veto_cli.report import text
from plurality_veto_cli.report.blocks import Block


def note(message: str, prefix: str = "Note: ") -> None:
    with progress_bar.hidden():
        click.echo(prefix + visible(message), err=True)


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

        lines = json.dumps(data, ensure_ascii=False, indent=2).split("\n")
        self.write(visible(line) + "\n" for line in lines)


def _same(one: str, other: str) -> bool:
    with suppress(OSError):
        return os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


@contextmanager
def destination(path: str | None, *used: str | None) -> Iterator[Destination]:
    """Open before the work starts, so that a bad path is found at once.

    `used` are the command's other files, which must not be written over.
    """
    if path is None or path == "-":
        with progress_bar.shown():
            yield Destination(sys.stdout)
        return
    if any(other and _same(path, other) for other in used):
        raise InputError(f"{path}: this command already uses that file. Write to another.")
    with _whole_file(path) as stream, progress_bar.shown():
        yield Destination(stream)


@contextmanager
def _whole_file(path: str) -> Iterator[IO[str]]:
    special = os.path.exists(path) and not os.path.isfile(path)  # such as a pipe, or /dev/null
    target = path if special else os.path.realpath(path)
    draft = path if special else f"{target}.{os.urandom(4).hex()}.part"
    try:
        stream = open(draft, "w", encoding="utf-8", errors="backslashreplace", newline="\n")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}.") from None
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
