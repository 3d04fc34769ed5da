"""The process that a command runs in: its standard streams, and the signals that end it."""

import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

import click


def prepare_streams() -> None:
    """UTF-8 in any locale. A stream that the shell closed fails only if it is used.

    Each such stream is opened on the null device, so that no file can be given its number.
    Input and output are opened the wrong way round, and so report an error.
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
    """Drop what could not be written, or Python would try again as it ends, and complain."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def print_to_stderr(line: str) -> None:
    """On standard error. Where that cannot be written, the work and its status still stand."""
    try:
        click.echo(line, err=True)
    except OSError:
        discard_output(sys.stderr)


class _Signalled(BaseException):
    """Unwinds the command, as Ctrl-C does."""


@contextmanager
def clean_up_on_signals() -> Iterator[None]:
    """SIGTERM and SIGHUP still end the process, but only after its drafts are removed."""
    known = [getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP", "SIGBREAK")]
    # One that is ignored, as under nohup, stays so.
    numbers = [number for number in known if number and signal.getsignal(number) == signal.SIG_DFL]
    received: list[int] = []

    def stop(number: int, _: object) -> None:
        received.append(number)
        if len(received) == 1:  # a second must not cut the tidying short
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
