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
"""The bytes with which every journal begins."""


@dataclass(frozen=True)
class Meeting:
    """The terms of a live vote, as the first line of its journal has them."""

    candidates: list[str]
    voters: list[str]
    order: str
    seed: str | None = None


class VoterAnswer(NamedTuple):
    """A voter's first choice or veto. `question` is "first" or "veto"."""

    question: str
    voter: str
    candidate: str
    line: int = 0


class Journal(NamedTuple):
    """What a journal holds: the meeting, and the answers so far."""

    meeting: Meeting
    answers: list[VoterAnswer]
    """Those that stand, once the undone ones are gone."""
    size: int
    """In bytes, without a last line that was cut short."""


def parse(data: bytes, label: str) -> Journal:
    """Read a journal from its bytes, and ignore a last line that was cut short."""
    size = data.rfind(b"\n") + 1
    if not (data.startswith(START) and size):
        raise InputError(f"{label} line 1: this is not a live journal.")
    answers: list[VoterAnswer] = []
    for number, line in enumerate(data[: size - 1].split(b"\n"), 1):
        try:
            entry = json.loads(line[: limits.LINE])
            if number == 1:
                meeting = _read_meeting(entry)
            elif entry == {"undo": True}:
                answers.pop()
            else:
                answers.append(_read_answer(entry, meeting, number))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise InputError(
                f"{label} line {number}: this line of the journal is damaged, or from a later "
                "release."
            ) from None
    return Journal(meeting, answers, size)


def _read_meeting(entry: Any) -> Meeting:
    """Return the meeting from a journal's first line. Anything amiss raises an error."""
    version = entry.pop("journal")
    meeting = Meeting(**entry)
    if version != FORMAT or meeting.order not in ORDERS:
        raise ValueError
    if not (_are_distinct_names(meeting.candidates) and _are_distinct_names(meeting.voters)):
        raise ValueError
    has_seed, needs_seed = isinstance(meeting.seed, str), meeting.order == "random"
    if has_seed != needs_seed:
        raise ValueError
    return meeting


def _are_distinct_names(people: object) -> bool:
    """Whether this is a list of at least one name, with none twice."""
    if not (isinstance(people, list) and people):
        return False
    return len(set(map(names.comparison_key, people))) == len(people)


def _read_answer(entry: Any, meeting: Meeting, line: int) -> VoterAnswer:
    """Return the answer on a later line of a journal. Anything amiss raises an error."""
    (question,) = entry.keys() - {"voter"}
    if entry[question] not in meeting.candidates:
        raise ValueError
    return VoterAnswer(question, entry["voter"], entry[question], line)


def _encode_line(entry: dict[str, Any]) -> bytes:
    """Return an entry as one line of printable JSON."""
    return names.make_printable(json.dumps(entry, ensure_ascii=False)).encode() + b"\n"


def encode_header(meeting: Meeting) -> bytes:
    """Return the first line of a meeting's journal."""
    return _encode_line({"journal": FORMAT, **vars(meeting)})


class JournalWriter:
    """Appends to a journal, of which `written` is the part already known to be whole.

    Each call returns once its line is on disk.
    """

    def __init__(self, path: str, written: bytes) -> None:
        self._path, self.written = path, written

    def answer(self, answer: VoterAnswer) -> None:
        """Record a voter's answer."""
        self.add(_encode_line({"voter": answer.voter, answer.question: answer.candidate}))

    def undo(self) -> None:
        """Record that the last answer is taken back."""
        self.add(_encode_line({"undo": True}))

    def add(self, line: bytes) -> None:
        """Append a line, over any that was cut short, unless the journal has gone or changed.

        With an empty line, this only makes sure that the journal is still there and whole.
        """
        try:
            file = open(self._path, "r+b" if self.written else "a+b")  # noqa: SIM115
        except FileNotFoundError:
            if not self.written:
                raise
            raise self._lost_error("moved or deleted") from None
        with file:
            file.seek(0)
            on_disk = file.read()
            if not on_disk.startswith(self.written) or b"\n" in on_disk[len(self.written) :]:
                raise self._lost_error("changed by another program")
            file.seek(file.truncate(len(self.written)))
            file.write(line)
            file.flush()
            os.fsync(file.fileno())
        if not self.written and hasattr(os, "O_DIRECTORY"):  # a new file's name must last too
            folder = os.open(os.path.dirname(self._path) or ".", os.O_DIRECTORY)
            os.fsync(folder)
            os.close(folder)
        self.written += line

    def _lost_error(self, how: str) -> InputError:
        """Return the error for a journal that was moved or changed during the vote."""
        return InputError(
            f"{self._path}: the journal was {how} during the vote, so the last answer is not "
            "recorded. Put the journal back as it was, and run the same command to go on."
        )
