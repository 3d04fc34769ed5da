"""The questions of a live vote, on standard error, and their answers."""

from collections.abc import Sequence
from typing import Protocol

from plurality_veto_cli.cli.terminal import process
from plurality_veto_cli.cli.terminal.answer_sources import AnswerSource, MeetingStopped
from plurality_veto_cli.documents.journal import Meeting, VoterAnswer
from plurality_veto_cli.rules.live import LiveVote
from plurality_veto_cli.text import names


class AnswerLog(Protocol):
    """Where answers are recorded: the journal, or a list for a rehearsal."""

    def answer(self, answer: VoterAnswer) -> None:
        """Record an answer."""

    def undo(self) -> None:
        """Record that the last answer is taken back."""


class _UndoRequested(Exception):
    """Someone typed undo in place of an answer."""


def conduct_vote(vote: LiveVote, meeting: Meeting, log: AnswerLog, source: AnswerSource) -> None:
    """Ask questions until the vote is finished, logging each answer before the next question."""
    announced = None
    try:
        while question := vote.question:
            if question != announced:
                _announce_stage(vote, meeting, source)
                announced = question
            if source.is_interactive and len(vote.choices) == 1:
                _finish_without_asking(vote, log, source)
                break
            try:
                answer = _ASK[question](vote, meeting, source)
            except _UndoRequested:
                _undo(vote, log, source)
            else:
                log.answer(answer)
                vote.answer(answer.voter, answer.candidate)
                if question == "veto" and not vote.scores[answer.candidate] and vote.question:
                    source.say(f"{answer.candidate} is out.")
    except KeyboardInterrupt:
        raise MeetingStopped(process.INTERRUPTED) from None
    source.close()


def _undo(vote: LiveVote, log: AnswerLog, source: AnswerSource) -> None:
    """Take back the last answer, or reject the request if there is none."""
    if vote.question == "first" and vote.position == 1:
        source.reject("There is no answer to take back.")
        return
    log.undo()
    vote.undo()
    source.say("The last answer is taken back.")


def _finish_without_asking(vote: LiveVote, log: AnswerLog, source: AnswerSource) -> None:
    """Answer and log every remaining question with the only candidate who is left."""
    (winner,) = vote.choices
    while question := vote.question:
        answer = VoterAnswer(question, vote.next_voters[0], winner)
        log.answer(answer)
        vote.answer(answer.voter, answer.candidate)
    source.say(f"{winner} is the last one standing, and wins. Nobody else needs to answer.")


def _announce_stage(vote: LiveVote, meeting: Meeting, source: AnswerSource) -> None:
    """Say which stage begins, and then list the candidates, or those who are already out."""
    source.say()
    if vote.question == "veto":
        source.say("Stage 2 of 2: each voter names her last choice among those still standing.")
        if out := [name for name in meeting.candidates if not vote.scores[name]]:
            source.say(f"{names.full_listing(out)} {'are' if len(out) > 1 else 'is'} out.")
        return
    source.say("Stage 1 of 2: each voter names her favourite.")
    source.say("Type a name, the start of one, or its number. Type undo to take back an answer.")
    for number, name in enumerate(meeting.candidates, 1):
        source.say(f"{number:4}  {name}")


def _ask_for_favourite(vote: LiveVote, meeting: Meeting, source: AnswerSource) -> VoterAnswer:
    """Ask the next voter for her first choice. No score is shown, as it could sway her."""
    voter = vote.next_voters[0]
    prompt = f"[{vote.position}/{len(meeting.voters)}] {voter}, your favourite? "
    return VoterAnswer(
        "first", voter, _ask_for_name(source, prompt, meeting.candidates, vote.choices)
    )


def _ask_for_veto(vote: LiveVote, meeting: Meeting, source: AnswerSource) -> VoterAnswer:
    """Show the scores, and ask the next voter, whom the chair may pick, for her last choice."""
    source.say()
    source.say("Standing, with their scores:")
    width = max(map(len, vote.choices))
    for number, name in enumerate(meeting.candidates, 1):
        if vote.scores[name]:
            source.say(f"{number:4}  {name:{width}}  {vote.scores[name]}")
    step = f"[{vote.position}/{len(meeting.voters)}]"
    waiting = vote.next_voters
    voter = waiting[0]
    if meeting.order == "chair" and (len(waiting) > 1 or not source.is_interactive):
        numbered = (f"{meeting.voters.index(name) + 1} {name}" for name in waiting)
        source.say(f"Yet to veto: {', '.join(numbered)}")
        prompt = f"{step} Chair, who goes next? "
        voter = _ask_for_name(source, prompt, meeting.voters, waiting, "has had her turn")
    prompt = f"{step} {voter}, your last choice? "
    return VoterAnswer(
        "veto", voter, _ask_for_name(source, prompt, meeting.candidates, vote.choices)
    )


_ASK = {"first": _ask_for_favourite, "veto": _ask_for_veto}


def _ask_for_name(
    source: AnswerSource,
    prompt: str,
    everyone: Sequence[str],
    allowed: Sequence[str],
    why_not_allowed: str = "is out",
) -> str:
    """Ask until the answer picks one of `everyone` who is `allowed`, and return that name."""
    choose_again = f"Choose from {names.listing(allowed, last='or')}."
    while True:
        source.say(prompt, end="")
        typed = source.read_answer()
        matches = _match_name_or_number(typed, everyone)
        if not matches and typed and source.is_interactive:
            start = names.comparison_key(typed)
            matches = [name for name in everyone if names.comparison_key(name).startswith(start)]
            if len(matches) == 1:
                source.say(f"Taken as {matches[0]}")
        if len(matches) > 1:
            source.reject(f"{names.quoted(typed)} could be {names.listing(matches, last='or')}.")
        elif not matches:
            source.reject(f"{names.quoted(typed)} is not on the list. {choose_again}")
        elif matches[0] not in allowed:
            source.reject(f"{matches[0]} {why_not_allowed}. {choose_again}")
        else:
            return matches[0]


def _match_name_or_number(typed: str, everyone: Sequence[str]) -> list[str]:
    """Return the one whose name or number was typed, if any; or raise a request to undo.

    A name counts before a number or the word undo, since a candidate may be called either.
    """
    index = names.NameLookup(everyone).get(typed)
    if index is not None:
        return [everyone[index]]
    if typed.lower() in ("undo", "/undo"):
        raise _UndoRequested
    return [name for number, name in enumerate(everyone, 1) if typed == str(number)]
