import hashlib
import os
import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import click

from plurality_veto_cli import limits
from plurality_veto_cli.cli import count_output, flags
from plurality_veto_cli.cli.output import print_note
from plurality_veto_cli.cli.terminal.answer_sources import (
    AnswerSource,
    MeetingStopped,
    PipedAnswers,
    read_standard_input,
)
from plurality_veto_cli.cli.terminal.live_questions import conduct_vote
from plurality_veto_cli.documents import journal
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import InputDescription, ReadingRecord
from plurality_veto_cli.rules.engine.order import new_seed
from plurality_veto_cli.rules.live import LiveVote
from plurality_veto_cli.text import names, shell
from plurality_veto_cli.text.numerals import plural


@click.command()
@flags.text("--candidates", "A,B,C", "Who stands.", required=True)
@flags.text("--voters", "X,Y,Z", "Who votes, in order.", required=True)
@flags.option(
    "--journal", "path", metavar="FILE", type=click.Path(), required=True, help="Keeps each answer."
)
@flags.choice(
    "--order", journal.ORDERS, "Of the vetoes. Default: file (as listed).", default="file"
)
@flags.text("--seed", "TEXT", "The public seed of a random order.")
@flags.choice(
    "--piped", ("rest", "all"), "Whether piped answers follow the journal's or repeat them."
)
@count_output.flags
def live(
    candidates: str,
    voters: str,
    path: str,
    order: str,
    seed: str | None,
    piped: str | None,
    output_format: str,
    brief: bool,
    trace: str,
    output: str | None,
    certificate: str | None,
) -> None:
    """Run the two-question vote with voters in the room.

    Each voter names a favourite. Then each names her last choice among those still standing.
    Answer with a name or its number, or take the last answer back with undo. If the vote is cut
    short, the same command resumes it.

    \b
    Example:
      plurality-veto live --candidates Ash,Birch --voters X,Y,Z --journal vote.jsonl
    """
    if seed is not None and order != "random":
        raise InputError("--seed does not apply to this voter order. Add --order random.")
    people = _people("candidates", candidates), _people("voters", voters)
    wanted = count_output.OutputOptions(output_format, brief, trace, output, certificate)
    with count_output.open_result_writer(wanted, path, "-") as publish:
        kept, written = _opened(path, journal.Meeting(*people, order, seed))
        vote, writer = _resumed(kept, path), journal.Writer(path, written)
        try:
            if sys.stdin.isatty():
                conduct_vote(vote, kept.meeting, writer, AnswerSource(read_standard_input()))
            elif not kept.answers or piped == "rest":
                conduct_vote(vote, kept.meeting, writer, PipedAnswers(read_standard_input()))
            else:
                _resume_from_a_pipe(vote, kept, writer, path, known=piped == "all")
        except MeetingStopped as stopped:
            print_note(
                f"the vote is not finished. Every answer so far is in {path}: run the same "
                "command to go on.",
                prefix="\nStopped: ",
            )
            raise SystemExit(stopped.status) from None
        writer.add(b"")
        digest = hashlib.sha256(writer.written).hexdigest()
        source = InputDescription(os.path.basename(path), digest, {"format": "live journal"})
        publish(vote.result(ReadingRecord([source])), [path])


class _Rehearsal(list[journal.Answer]):
    """The answers that some lines would give. Nothing is written."""

    def answer(self, answer: journal.Answer) -> None:
        self.append(answer)

    def undo(self) -> None:
        self.pop()

    def finishes(self, meeting: journal.Meeting, lines: list[str]) -> bool:
        vote = LiveVote(**vars(meeting))
        for answer in self:
            vote.answer(answer.voter, answer.candidate)
        with suppress(MeetingStopped):
            conduct_vote(vote, meeting, self, PipedAnswers(lines, quiet=True))
        return vote.question is None


def _resume_from_a_pipe(
    vote: LiveVote, kept: journal.Journal, writer: journal.Writer, path: str, known: bool
) -> None:
    """The lines are the rest of the answers, or all of them. Only one way can end the vote."""
    lines, meeting = list(read_standard_input()), kept.meeting
    before = [answer._replace(line=0) for answer in kept.answers]
    with suppress(InputError):
        if not known and (not any(lines) or _Rehearsal(before).finishes(meeting, lines)):
            return conduct_vote(vote, meeting, writer, PipedAnswers(lines))
    again = _Rehearsal()
    try:
        finished = again.finishes(meeting, lines)
    except InputError as error:
        if known or again[: len(before)] == before:
            raise error
        finished = False
    if not (finished or known):
        raise InputError(
            f"standard input: these answers do not finish the vote, so they could follow the "
            f"{len(before):,} in {path} or repeat them. Say which, with --piped rest or "
            "--piped all."
        )
    for old, new in zip(kept.answers, again, strict=False):
        if old[:3] != new[:3]:
            raise InputError(
                f"{path} line {old.line}: the journal has {old.candidate} from {old.voter}, where "
                f"the piped answers have {new.candidate} from {new.voter}. It is untouched. To "
                "start again, give a new --journal."
            )
    for answer in again[len(before) :]:
        writer.answer(answer)
        vote.answer(answer.voter, answer.candidate)
    if vote.question:
        raise MeetingStopped(2)


def _people(flag: str, typed: str) -> list[str]:
    people = flags.parse_list(f"--{flag}", typed)
    if not people or len({names.comparison_key(name) for name in people}) < len(people):
        raise InputError(f"--{flag} needs one or more names, all different.")
    if flag == "candidates" and len(people) > limits.CANDIDATES:
        raise InputError(f"{len(people):,} candidates is over the limit of {limits.CANDIDATES:,}.")
    return people


def _opened(path: str, meeting: journal.Meeting) -> tuple[journal.Journal, bytes]:
    """This election's journal, begun if need be, and its sound bytes."""
    data = Path(path).read_bytes() if os.path.exists(path) else b""
    make_seed = meeting.order == "random" and meeting.seed is None
    header = journal.header(replace(meeting, seed=new_seed()) if make_seed else meeting)
    common = header.rpartition(b'"seed"')[0]
    if b"\n" not in data and (common.startswith(data) or data.startswith(common)):
        journal.Writer(path, b"").add(data := header)  # new, or killed within its first line
    kept = journal.parse(data, path)
    for field, value in vars(meeting).items():
        theirs = getattr(kept.meeting, field)
        if value != theirs and not (field == "seed" and make_seed):
            shown = names.quoted(",".join(theirs) if isinstance(theirs, list) else str(theirs))
            shown = names.unmistakable_seed(theirs) if field == "seed" and theirs else shown
            raise InputError(
                f"{path} line 1: this journal is from another election, with --{field} "
                f"{shown}. It is untouched. Give the same flags, or a new --journal."
            )
    if make_seed:
        seed = shell.seed(kept.meeting.seed or "")
        print_note(f"the order's seed is {seed}, which the journal records.")
    return kept, data[: kept.size]


def _resumed(kept: journal.Journal, path: str) -> LiveVote:
    vote = LiveVote(**vars(kept.meeting))
    for question, voter, candidate, line in kept.answers:
        if (
            question != vote.question
            or voter not in vote.next_voters
            or candidate not in vote.choices
        ):
            raise InputError(f"{path} line {line}: this answer cannot follow the ones before it.")
        vote.answer(voter, candidate)
    if kept.answers:
        print_note(f"resuming from {path}, which holds {plural(len(kept.answers), 'answer')}.")
    return vote
