"""Where a live vote's answers come from: people at a terminal, or the lines of a pipe."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress

import click

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.text import names

_OUT_OF_ANSWERS = 2
"""The exit status if the input ends before the vote does."""


class MeetingStopped(Exception):
    """The vote was cut short, and can be resumed. The command exits with `status`."""

    def __init__(self, status: int = _OUT_OF_ANSWERS) -> None:
        self.status = status


def read_standard_input() -> Iterator[str]:
    """Yield each line of standard input, stripped, as soon as it arrives."""
    for line in iter(sys.stdin.buffer.readline, b""):
        yield line.decode("utf-8-sig", "replace").strip()


class AnswerSource:
    """Answers that people type at a terminal. They can see a mistake, and answer again."""

    is_interactive = True

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)

    def say(self, text: str = "", end: str = "\n") -> None:
        """Print a question or a remark on standard error."""
        click.echo(names.make_printable(text) + end, err=True, nl=False)

    def read_answer(self) -> str:
        """Return the next line, or stop the meeting if there is none."""
        typed = next(self._lines, None)
        if typed is None:
            raise MeetingStopped
        return typed

    def reject(self, problem: str) -> None:
        """Say what is wrong with the last answer, before the question is asked again."""
        self.say(problem)

    def close(self) -> None:
        """End the questions with an empty line, once the vote is finished."""
        self.say()


class PipedAnswers(AnswerSource):
    """Answers from a pipe. A bad one stops the vote, as the next line is for the next voter."""

    is_interactive = False

    def __init__(self, lines: Iterable[str], *, quiet: bool = False) -> None:
        super().__init__(lines)
        self._quiet = quiet
        self._line_number = 0

    def say(self, text: str = "", end: str = "\n") -> None:
        """Print a question or a remark on standard error, unless `quiet`."""
        if not self._quiet:
            super().say(text, end)

    def read_answer(self) -> str:
        """Return and echo the next line, or stop the meeting if only empty ones are left."""
        self._line_number += 1
        typed = super().read_answer()
        self.say(typed)
        if not typed and not any(self._lines):
            raise MeetingStopped
        return typed

    def reject(self, problem: str) -> None:
        """Stop the vote with an error that names the line of the bad answer."""
        raise InputError(
            f"standard input line {self._line_number}: {problem} The vote is stopped. Mend the "
            "answers, and give them all again."
        )

    def close(self) -> None:
        """Refuse answers that are left over, since some may then have gone to the wrong voter.

        It does not wait for lines that have not yet arrived.
        """
        with suppress(OSError, AttributeError):
            os.set_blocking(sys.stdin.fileno(), False)
        try:
            has_more = any(self._lines)
        finally:
            with suppress(OSError, AttributeError):
                os.set_blocking(sys.stdin.fileno(), True)
        if has_more:
            raise InputError(
                f"standard input line {self._line_number}: the vote ends here, but more answers "
                "follow, so some may have gone to the wrong voter. Mend them, and use a new "
                "--journal."
            )
        super().close()
