"""The process that a command runs in: its standard streams, its memory and its signals."""

import gc
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

import click

INTERRUPTED = 130
"""The exit status after Ctrl-C."""


def prepare_streams() -> None:
    """Make the output streams UTF-8 in any locale, and stand in for any that the shell closed.

    A closed stream is opened on the null device, so that no file can be given its number. Standard
    input and output are opened the wrong way round, and so fail only if they are used.
    """
    for name, mode, access in (
        ("stdin", "r", os.O_WRONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, access), mode))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def discard_output(stream: IO[Any]) -> None:
    """Point a broken stream at the null device, or Python would flush it at exit and complain."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_to_stderr(line: str) -> None:
    """Print a line on standard error. If that fails, the work and its exit status still stand."""
    try:
        click.echo(line, err=True)
    except OSError:
        discard_output(sys.stderr)


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """Turn off Python's search for reference cycles, for the rest of the process."""
    # A count makes millions of tuples, and no cycles worth finding. On a million distinct
    # rankings, this saves 0.8 of 3.6 seconds.
    gc.disable()
    try:
        yield
    finally:
        # Python searches once more as it exits, but not among frozen objects. This saves
        # 0.008 seconds, which is a tenth of a small count.
        gc.freeze()


class _Signalled(BaseException):
    """Raised on a signal to unwind the command, as KeyboardInterrupt is on Ctrl-C."""


@contextmanager
def clean_up_on_signals() -> Iterator[None]:
    """Let SIGTERM or SIGHUP end the process only after the command has removed its drafts."""
    signals = [getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP", "SIGBREAK")]
    # One that is ignored, as under nohup, stays so.
    numbers = [
        number for number in signals if number and signal.getsignal(number) == signal.SIG_DFL
    ]
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        received.append(number)
        if len(received) == 1:  # a second must not cut the cleaning up short
            raise _Signalled

    try:
        for number in numbers:
            signal.signal(number, stop)
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
