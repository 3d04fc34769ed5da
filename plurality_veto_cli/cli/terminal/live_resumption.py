"""Going on with a live vote that was cut short, from its journal and perhaps from a pipe."""

from contextlib import suppress

from plurality_veto_cli.cli.terminal.answer_sources import (
    MeetingStopped,
    PipedAnswers,
    read_standard_input,
)
from plurality_veto_cli.cli.terminal.live_questions import conduct_vote
from plurality_veto_cli.documents.journal import Meeting, VoterAnswer
from plurality_veto_cli.documents.journal_file import JournalFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.rules.live import LiveVote


def replay_journal(journal: JournalFile) -> LiveVote:
    """Return the vote as it stands after the journal's answers, which must follow each other."""
    vote = LiveVote(**vars(journal.meeting))
    for question, voter, candidate, line in journal.earlier_answers:
        if (
            question != vote.question
            or voter not in vote.next_voters
            or candidate not in vote.choices
        ):
            raise InputError(
                f"{journal.path} line {line}: this answer cannot follow the ones before it."
            )
        vote.answer(voter, candidate)
    return vote


def resume_from_all_answers(vote: LiveVote, journal: JournalFile) -> None:
    """Finish the vote from piped lines that begin by repeating the journal's answers."""
    rehearsal = _Rehearsal()
    rehearsal.finishes_vote(journal.meeting, list(read_standard_input()))
    _add_new_answers(rehearsal, vote, journal)


def resume_from_rest_or_all(vote: LiveVote, journal: JournalFile) -> None:
    """Finish the vote from piped lines that either follow the journal's answers or repeat them.

    Both are rehearsed. Only one way can end the vote, and if neither does, the user must say.
    """
    lines, meeting = list(read_standard_input()), journal.meeting
    earlier = [answer._replace(line=0) for answer in journal.earlier_answers]
    with suppress(InputError):
        if not any(lines) or _Rehearsal(earlier).finishes_vote(meeting, lines):
            conduct_vote(vote, meeting, journal.writer, PipedAnswers(lines))
            return
    from_the_start = _Rehearsal()
    try:
        is_finished = from_the_start.finishes_vote(meeting, lines)
    except InputError:
        repeats_the_journal = from_the_start[: len(earlier)] == earlier
        if repeats_the_journal:
            raise
        is_finished = False
    if not is_finished:
        raise InputError(
            f"standard input: these answers do not finish the vote, so they could follow the "
            f"{len(earlier):,} in {journal.path} or repeat them. Say which, with --piped rest or "
            "--piped all."
        )
    _add_new_answers(from_the_start, vote, journal)


def _add_new_answers(all_answers: list[VoterAnswer], vote: LiveVote, journal: JournalFile) -> None:
    """Require the answers to begin as the journal does, and add the rest to it and to the vote."""
    for old, new in zip(journal.earlier_answers, all_answers, strict=False):
        if (old.question, old.voter, old.candidate) != (new.question, new.voter, new.candidate):
            raise InputError(
                f"{journal.path} line {old.line}: the journal has {old.candidate} from "
                f"{old.voter}, where the piped answers have {new.candidate} from {new.voter}. It "
                "is untouched. To start again, give a new --journal."
            )
    for answer in all_answers[len(journal.earlier_answers) :]:
        journal.writer.answer(answer)
        vote.answer(answer.voter, answer.candidate)
    if vote.question:
        raise MeetingStopped


class _Rehearsal(list[VoterAnswer]):
    """The answers that some lines would give. It stands in for the journal, and writes nothing."""

    def answer(self, answer: VoterAnswer) -> None:
        """Add an answer to the list."""
        self.append(answer)

    def undo(self) -> None:
        """Drop the last answer."""
        self.pop()

    def finishes_vote(self, meeting: Meeting, lines: list[str]) -> bool:
        """Add the answers that these lines give, and return whether the vote is then finished."""
        vote = LiveVote(**vars(meeting))
        for answer in self:
            vote.answer(answer.voter, answer.candidate)
        with suppress(MeetingStopped):
            conduct_vote(vote, meeting, self, PipedAnswers(lines, quiet=True))
        return vote.question is None
