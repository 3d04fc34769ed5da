"""The journal of a live vote: a line of JSON for the election, then one for each answer.

Lines are only ever added. A line is an answer once its newline is on disk.
"""

import json
import os
from dataclasses import dataclass
from typing import Any, NamedTuple

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.text import names

FORMAT = 1
ORDERS = ("file", "reverse", "random", "chair")
START = b'{"journal"'


@dataclass(frozen=True)
class Meeting:
    candidates: list[str]
    voters: list[str]
    order: str
    seed: str | None = None


class Answer(NamedTuple):
    """`question` is "first" or "veto"."""

    question: str
    voter: str
    candidate: str
    line: int = 0


class Journal(NamedTuple):
    meeting: Meeting
    answers: list[Answer]
    """Those that stand, once the undone ones are gone."""
    size: int
    """In bytes, without a last line that was cut short."""


def parse(data: bytes, label: str) -> Journal:
    size = data.rfind(b"\n") + 1
    if not (data.startswith(START) and size):
        raise InputError(f"{label} line 1: this is not a live journal.")
    answers: list[Answer] = []
    for number, line in enumerate(data[: size - 1].split(b"\n"), 1):
        try:
            entry = json.loads(line[: limits.LINE])
            if number == 1:
                meeting = _read_meeting(entry)
            elif entry == {"undo": True}:
                answers.pop()
            else:
                (question,) = entry.keys() - {"voter"}
                answers.append(Answer(question, entry["voter"], entry[question], number))
                if answers[-1].candidate not in meeting.candidates:
                    raise ValueError
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError(
                f"{label} line {number}: this line of the journal is damaged, or from a later "
                "release."
            ) from None
    return Journal(meeting, answers, size)


def _read_meeting(entry: Any) -> Meeting:
    version = entry.pop("journal")
    meeting = Meeting(**entry)
    for people in (meeting.candidates, meeting.voters):
        if not isinstance(people, list) or not 0 < len({*map(names.comparison_key, people)}) == len(
            people
        ):
            raise ValueError
    seeded = isinstance(meeting.seed, str) == (meeting.order == "random")
    if version != FORMAT or meeting.order not in ORDERS or not seeded:
        raise ValueError
    return meeting


def _encode_line(entry: dict[str, Any]) -> bytes:
    return names.make_printable(json.dumps(entry, ensure_ascii=False)).encode() + b"\n"


def header(meeting: Meeting) -> bytes:
    return _encode_line({"journal": FORMAT, **vars(meeting)})


class Writer:
    """Adds to a journal that has these sound bytes. Each call returns once its line is on disk."""

    def __init__(self, path: str, written: bytes) -> None:
        self._path, self.written = path, written

    def answer(self, answer: Answer) -> None:
        self.add(_encode_line({"voter": answer.voter, answer.question: answer.candidate}))

    def undo(self) -> None:
        self.add(_encode_line({"undo": True}))

    def add(self, line: bytes) -> None:
        """With no line, this only makes sure that the journal is still there and whole."""
        try:
            file = open(self._path, "r+b" if self.written else "a+b")  # noqa: SIM115
        except FileNotFoundError:
            if not self.written:
                raise
            raise self._lost("moved or deleted") from None
        with file:
            file.seek(0)
            found = file.read()
            if not found.startswith(self.written) or b"\n" in found[len(self.written) :]:
                raise self._lost("changed by another program")
            file.seek(file.truncate(len(self.written)))
            file.write(line)
            file.flush()
            os.fsync(file.fileno())
        if not self.written and hasattr(os, "O_DIRECTORY"):  # a new file's name must last too
            folder = os.open(os.path.dirname(self._path) or ".", os.O_DIRECTORY)
            os.fsync(folder)
            os.close(folder)
        self.written += line

    def _lost(self, how: str) -> InputError:
        return InputError(
            f"{self._path}: the journal was {how} during the vote, so the last answer is not "
            "recorded. Put the journal back as it was, and run the same command to go on."
        )
