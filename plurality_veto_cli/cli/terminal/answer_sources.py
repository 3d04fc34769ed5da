"""Where a live vote's answers come from: people at a terminal, or the lines of a pipe."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress

import click

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.text import names


class MeetingStopped(Exception):
    def __init__(self, status: int) -> None:
        self.status = status


def read_standard_input() -> Iterable[str]:
    return (
        line.decode("utf-8-sig", "replace").strip() for line in iter(sys.stdin.buffer.readline, b"")
    )


class AnswerSource:
    """People can see a mistake, and answer again."""

    has_people = True

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)

    def say(self, text: str = "", end: str = "\n") -> None:
        click.echo(names.make_printable(text) + end, err=True, nl=False)

    def answer(self) -> str:
        typed = next(self._lines, None)
        if typed is None:
            raise MeetingStopped(2)
        return typed

    def reject(self, problem: str) -> None:
        self.say(problem)

    def close(self) -> None:
        self.say()


class PipedAnswers(AnswerSource):
    """Its next line was meant for the next voter, so a bad answer stops the vote."""

    has_people = False

    def __init__(self, lines: Iterable[str], quiet: bool = False) -> None:
        super().__init__(lines)
        self._quiet, self._line = quiet, 0

    def say(self, text: str = "", end: str = "\n") -> None:
        if not self._quiet:
            super().say(text, end)

    def answer(self) -> str:
        self._line += 1
        typed = super().answer()
        self.say(typed)
        if not typed and not any(self._lines):
            raise MeetingStopped(2)
        return typed

    def reject(self, problem: str) -> None:
        raise InputError(
            f"standard input line {self._line}: {problem} The vote is stopped. Mend the answers, "
            "and give them all again."
        )

    def close(self) -> None:
        """Answers to spare mean that some went to the wrong voter. Do not wait for them."""
        with suppress(OSError, AttributeError):
            os.set_blocking(sys.stdin.fileno(), False)
        try:
            spare = any(self._lines)
        finally:
            with suppress(OSError, AttributeError):
                os.set_blocking(sys.stdin.fileno(), True)
        if spare:
            raise InputError(
                f"standard input line {self._line}: the vote ends here, but more answers follow, "
                "so some may have gone to the wrong voter. Mend them, and use a new --journal."
            )
        super().close()
