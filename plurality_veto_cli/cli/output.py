"""Where results, notes and progress go."""

import errno
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from typing import IO

import click

from plurality_veto_cli.cli.files import same_file
from plurality_veto_cli.cli.files.atomic_files import (
    AtomicFiles,
    already_used_error,
    open_text,
    reporting_write_errors,
)
from plurality_veto_cli.cli.terminal import process, progress_bar
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.render.formats import (
    OUTPUT_FORMATS,
    Screen,
)
from plurality_veto_cli.text.names import make_printable


def print_note(message: str, prefix: str = "Note: ") -> None:
    with progress_bar.hidden():
        process.print_to_stderr(prefix + make_printable(message))


def print_doubts(doubts: Iterable[str]) -> None:
    """Unless the report, which has them too, is about to appear on the same screen."""
    context = click.get_current_context()
    reports = (
        context.command.name in ("tabulate", "inspect")
        and OUTPUT_FORMATS[context.params["output_format"]].shows_blocks
    )
    if not (
        reports and not context.params["output"] and sys.stdout.isatty() and sys.stderr.isatty()
    ):
        for doubt in doubts:
            print_note(doubt, prefix="Warning: ")


def print_remarks(notes: Iterable[str], doubts: Iterable[str]) -> None:
    """Print the notes, and then the doubts as `print_doubts` does."""
    for message in notes:
        print_note(message)
    print_doubts(doubts)


class _ReaderStopped(BrokenPipeError):
    def __init__(self, destination: "Destination") -> None:
        self.destination = destination


class Destination:
    """Standard output, or a file that appears only once it is whole."""

    def __init__(self, stream: IO[str], label: str) -> None:
        self._stream, self.label = stream, label

    def write(self, pieces: Iterable[str]) -> None:
        pieces = iter(pieces)
        while batch := list(islice(pieces, 2_000)):
            with progress_bar.hidden(self._stream.isatty()), reporting_write_errors(self.label):
                try:
                    self._stream.write("".join(batch))
                    self._stream.flush()
                except OSError as error:
                    if _is_closed_pipe(error):
                        raise _ReaderStopped(self) from None
                    raise

    def show(self, answer: Answer, output_format: str) -> None:
        """Write a command's answer in the format that `--format` names."""
        self.write(OUTPUT_FORMATS[output_format].render(answer, self._screen()))

    def _screen(self) -> Screen:
        """Return the width and the colours that this destination can show."""
        if not self._stream.isatty():
            return Screen()
        import shutil

        width = max(40, min(shutil.get_terminal_size().columns, 100))
        is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        # The old Windows console prints colour codes as they are; Windows Terminal does not.
        is_old_console = os.name == "nt" and "WT_SESSION" not in os.environ
        return Screen(width, has_colour=not (is_plain or is_old_console))


@contextmanager
def open_destination(path: str | None, *used: str | None) -> Iterator[Destination]:
    """For a command with one output."""
    with open_destinations([path], used) as (out,):
        yield out


@contextmanager
def open_destinations(
    paths: Sequence[str | None], used: Sequence[str | None]
) -> Iterator[list[Destination]]:
    """Open before the work starts, so that a bad path is found at once.

    None is standard output. `used` are the command's other files, which must not be written over.
    Write to the first path last: if its reader stops early, the others are whole, and are kept.
    """
    drafts = AtomicFiles()
    with ExitStack() as stack:
        stack.callback(drafts.tidy)
        taken, opened = list(filter(None, used)), []
        for path in paths:
            opened.append(_opened(path, taken, drafts, stack))
            if path not in (None, "-"):
                taken.append(str(path))
        try:
            with progress_bar.shown():
                yield opened
        except _ReaderStopped as stopped:
            if stopped.destination is not opened[0]:
                raise InputError(
                    f"{stopped.destination.label}: its reader stopped before the end."
                ) from None
            drafts.put_in_place()
            raise
        drafts.put_in_place()


def _opened(
    path: str | None, used: list[str], drafts: AtomicFiles, stack: ExitStack
) -> Destination:
    if path is None or path == "-":
        if same_file.would_change_an_input(sys.stdout, used):
            raise already_used_error("Standard output")
        return Destination(sys.stdout, "standard output")
    if same_file.would_change_an_input(path, used):
        raise already_used_error(path)
    descriptor = same_file.find_descriptor(path)
    if descriptor == 1:
        return Destination(sys.stdout, path)
    if descriptor is None and (os.path.isfile(path) or not os.path.exists(path)):
        return Destination(drafts.begin(path), path)
    # A pipe or a device. With a descriptor, write where the shell has it: it may be a log's end.
    with reporting_write_errors(path):
        stream = open_text(path if descriptor is None else descriptor)
    stack.callback(_close, stream)
    return Destination(stream, path)


def _close(stream: IO[str]) -> None:
    """Every write was flushed, so any error has been reported."""
    with suppress(OSError):
        stream.close()


def _is_closed_pipe(error: OSError) -> bool:
    """Windows may report one as an invalid argument."""
    return error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL)
