"""Where results, notes and progress go."""

import errno
import os
import sys
from collections.abc import Container, Iterable, Iterator, Sequence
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
from plurality_veto_cli.report.render.formats import OUTPUT_FORMATS, Screen
from plurality_veto_cli.text.names import make_printable

_COMMANDS_THAT_REPORT_DOUBTS = ("tabulate", "inspect")
_PIECES_PER_WRITE = 2_000
_NARROWEST_SCREEN, _WIDEST_SCREEN = 40, 100


def print_note(message: str, prefix: str = "Note: ") -> None:
    """Print a message on standard error, clear of the progress bar and with no control codes."""
    with progress_bar.hidden():
        process.print_to_stderr(prefix + make_printable(message))


def print_warning(message: str) -> None:
    """Print a message on standard error, after "Warning: "."""
    print_note(message, prefix="Warning: ")


def print_command(words: Iterable[str]) -> None:
    """Print a command for the user to run, indented, on standard error."""
    print_note(" ".join(words), prefix="  ")


def print_remarks(notes: Iterable[str], doubts: Iterable[str]) -> None:
    """Print the notes; and then the doubts as warnings, unless the same screen will show them."""
    for message in notes:
        print_note(message)
    if not _will_report_doubts_on_screen():
        for doubt in doubts:
            print_warning(doubt)


def print_verifying_notes(notes: Iterable[str], doubts: Container[str]) -> None:
    """Print the notes from verifying a result in turn, as warnings where they are doubts too."""
    for message in notes:
        if message in doubts:
            print_warning(message)
        else:
            print_note(message)


def _will_report_doubts_on_screen() -> bool:
    """Whether this command's report has the doubts, and goes to a terminal as its notes do."""
    context = click.get_current_context()
    return (
        context.command.name in _COMMANDS_THAT_REPORT_DOUBTS
        and OUTPUT_FORMATS[context.params["output_format"]].shows_blocks
        and not context.params["output"]
        and sys.stdout.isatty()
        and sys.stderr.isatty()
    )


class _ReaderStopped(BrokenPipeError):
    """The program that reads a destination closed its pipe, as `head` does."""

    def __init__(self, destination: "Destination") -> None:
        self.destination = destination


class Destination:
    """Standard output, or a file that appears only once it is whole."""

    def __init__(self, stream: IO[str], label: str) -> None:
        self._stream, self.label = stream, label

    def write(self, pieces: Iterable[str]) -> None:
        """Write some text as its pieces come, a batch at a time, and flush each batch."""
        pieces = iter(pieces)
        while batch := list(islice(pieces, _PIECES_PER_WRITE)):
            still_bar = progress_bar.hidden() if self._stream.isatty() else progress_bar.paused()
            with still_bar, reporting_write_errors(self.label):
                try:
                    self._stream.write("".join(batch))
                    self._stream.flush()
                except OSError as error:
                    if _is_closed_pipe(error):
                        raise _ReaderStopped(self) from None
                    raise

    def show(self, answer: Answer, output_format: str) -> None:
        """Write a command's answer in the format that `--format` names."""
        self.write(OUTPUT_FORMATS[output_format].render(answer, self._measure_screen()))

    def _measure_screen(self) -> Screen:
        """Return the width and the colours that this destination can show."""
        if not self._stream.isatty():
            return Screen()
        import shutil

        width = max(_NARROWEST_SCREEN, min(shutil.get_terminal_size().columns, _WIDEST_SCREEN))
        is_plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
        # The old Windows console prints colour codes as they are; Windows Terminal does not.
        is_old_console = os.name == "nt" and "WT_SESSION" not in os.environ
        return Screen(width, has_colour=not (is_plain or is_old_console))


@contextmanager
def open_destination(path: str | None, *files_in_use: str | None) -> Iterator[Destination]:
    """Open a command's one output, as `open_destinations` does."""
    with open_destinations([path], files_in_use) as (out,):
        yield out


@contextmanager
def open_destinations(
    paths: Sequence[str | None], files_in_use: Sequence[str | None]
) -> Iterator[list[Destination]]:
    """Open a command's outputs and show progress; on success, put the files in place.

    Open them before the work starts, so that a bad path is found at once. None is standard output.
    A path that leads to one of `files_in_use` is refused.

    Write to the first path last: if its reader stops early, the others are whole, and are kept.
    """
    atomic_files = AtomicFiles()
    with ExitStack() as stack:
        stack.callback(atomic_files.clean_up)
        taken = [path for path in files_in_use if path]
        opened = []
        for path in paths:
            opened.append(_open_one(path, taken, atomic_files, stack))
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
            atomic_files.put_in_place()
            raise
        atomic_files.put_in_place()


def _open_one(
    path: str | None, files_in_use: list[str], atomic_files: AtomicFiles, stack: ExitStack
) -> Destination:
    """Open one output: standard output, the draft of a file, or else a pipe or a device."""
    if path is None or path == "-":
        if same_file.would_change_an_input(sys.stdout, files_in_use):
            raise already_used_error("Standard output")
        return Destination(sys.stdout, "standard output")
    if same_file.would_change_an_input(path, files_in_use):
        raise already_used_error(path)
    descriptor = same_file.find_descriptor(path)
    if descriptor == same_file.STDOUT:
        return Destination(sys.stdout, path)
    if descriptor is None and (os.path.isfile(path) or not os.path.exists(path)):
        return Destination(atomic_files.open(path), path)
    # A pipe or a device. With a descriptor, write where the shell has it: it may be a log's end.
    with reporting_write_errors(path):
        stream = open_text(path if descriptor is None else descriptor)
    stack.callback(_close_quietly, stream)
    return Destination(stream, path)


def _close_quietly(stream: IO[str]) -> None:
    """Close a stream, ignoring errors. Every write was flushed, so any has been reported."""
    with suppress(OSError):
        stream.close()


def _is_closed_pipe(error: OSError) -> bool:
    """Whether an error means that a pipe's reader has gone. Windows may call that EINVAL."""
    return error.errno == errno.EPIPE or (os.name == "nt" and error.errno == errno.EINVAL)
