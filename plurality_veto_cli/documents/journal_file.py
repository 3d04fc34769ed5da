"""The journal of a live vote on disk: beginning it, or finding that it is this election's."""

import hashlib
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from plurality_veto_cli import limits
from plurality_veto_cli.documents import journal
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import InputDescription, ReadingRecord
from plurality_veto_cli.text import names


class JournalFile(NamedTuple):
    """A journal that is open for more answers."""

    path: str
    meeting: journal.Meeting
    """As the journal has it, and so with any seed that was made for it."""
    earlier_answers: list[journal.VoterAnswer]
    """Those that it held when it was opened."""
    writer: journal.JournalWriter

    def describe_as_input(self) -> ReadingRecord:
        """Return what a result records of the journal, once sure that it is still whole."""
        self.writer.add(b"")
        digest = hashlib.sha256(self.writer.written).hexdigest()
        name = os.path.basename(self.path)
        return ReadingRecord([InputDescription(name, digest, {"format": "live journal"})])


def check_voters(voters: Sequence[str]) -> None:
    """Refuse a meeting with no voters, or with one who is listed twice."""
    _require_distinct_names("--voters", voters)


def check_candidates(candidates: Sequence[str]) -> None:
    """Refuse a meeting with no candidates, with one who is listed twice, or with too many."""
    _require_distinct_names("--candidates", candidates)
    if len(candidates) > limits.CANDIDATES:
        raise InputError(
            f"{len(candidates):,} candidates is over the limit of {limits.CANDIDATES:,}."
        )


def open_journal(path: str, meeting: journal.Meeting, make_seed: Callable[[], str]) -> JournalFile:
    """Open this meeting's journal, or begin it. One from another election is refused.

    A random order with no seed takes the journal's, or one from `make_seed` if the journal is new.
    """
    content = Path(path).read_bytes() if os.path.exists(path) else b""
    lacks_seed = meeting.order == "random" and meeting.seed is None
    header = journal.encode_header(replace(meeting, seed=make_seed()) if lacks_seed else meeting)
    if _is_empty_or_cut_short(content, header):
        journal.JournalWriter(path, b"").add(header)
        content = header
    parsed = journal.parse(content, path)
    expected = replace(meeting, seed=parsed.meeting.seed) if lacks_seed else meeting
    _require_the_same_meeting(parsed.meeting, expected, path)
    writer = journal.JournalWriter(path, content[: parsed.size])
    return JournalFile(path, parsed.meeting, parsed.answers, writer)


def _require_distinct_names(flag: str, people: Sequence[str]) -> None:
    """Refuse a list that is empty, or has two names that compare as equal."""
    if not people or len({names.comparison_key(name) for name in people}) < len(people):
        raise InputError(f"{flag} needs one or more names, all different.")


def _is_empty_or_cut_short(content: bytes, header: bytes) -> bool:
    """Whether a file holds at most an unfinished copy of this first line, with any seed."""
    before_seed = header.rpartition(b'"seed"')[0]
    begins_alike = before_seed.startswith(content) or content.startswith(before_seed)
    return b"\n" not in content and begins_alike


def _require_the_same_meeting(
    recorded: journal.Meeting, expected: journal.Meeting, path: str
) -> None:
    """Refuse a journal that records another meeting, and name the first flag that differs."""
    for field, value in vars(recorded).items():
        if value == getattr(expected, field):
            continue
        if field == "seed" and value:
            shown = names.quote_seed(value)
        else:
            shown = names.quoted(",".join(value) if isinstance(value, list) else str(value))
        raise InputError(
            f"{path} line 1: this journal is from another election, with --{field} "
            f"{shown}. It is untouched. Give the same flags, or a new --journal."
        )
