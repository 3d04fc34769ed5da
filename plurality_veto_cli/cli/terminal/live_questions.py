"""The questions of a live vote, on standard error, and their answers."""

from collections.abc import Sequence
from typing import Protocol

from plurality_veto_cli.cli.terminal.answer_sources import AnswerSource, MeetingStopped
from plurality_veto_cli.documents.journal import Answer, Meeting
from plurality_veto_cli.rules.live import LiveVote
from plurality_veto_cli.text import names


class AnswerLog(Protocol):
    def answer(self, answer: Answer) -> None: ...

    def undo(self) -> None: ...


class _Undo(Exception):
    pass


def conduct_vote(vote: LiveVote, meeting: Meeting, journal: AnswerLog, room: AnswerSource) -> None:
    """Ask until the vote is done. Each answer is on disk before the next question."""
    announced = None
    try:
        while question := vote.question:
            if question != announced:
                _announce(room, announced := question, meeting, vote)
            if room.has_people and len(vote.choices) == 1:
                _finish(vote, journal, room)
                break
            try:
                answer = _next_answer(room, vote, meeting, question)
            except _Undo:
                if (question, vote.position) == ("first", 1):
                    room.reject("There is no answer to take back.")
                    continue
                journal.undo()
                vote.undo()
                room.say("The last answer is taken back.")
            else:
                journal.answer(answer)
                vote.answer(answer.voter, answer.candidate)
                if question == "veto" and not vote.scores[answer.candidate] and vote.question:
                    room.say(f"{answer.candidate} is out.")
    except KeyboardInterrupt:
        raise MeetingStopped(130) from None
    room.close()


def _finish(vote: LiveVote, journal: AnswerLog, room: AnswerSource) -> None:
    """Every question that is left has one answer. The journal gets them all the same."""
    (winner,) = vote.choices
    while question := vote.question:
        journal.answer(answer := Answer(question, vote.next_voters[0], winner))
        vote.answer(answer.voter, answer.candidate)
    room.say(f"{winner} is the last one standing, and wins. Nobody else needs to answer.")


def _announce(room: AnswerSource, question: str, meeting: Meeting, vote: LiveVote) -> None:
    room.say()
    if question == "veto":
        room.say("Stage 2 of 2: each voter names her last choice among those still standing.")
        if out := [name for name in meeting.candidates if not vote.scores[name]]:
            room.say(f"{names.full_listing(out)} {'are' if out[1:] else 'is'} out.")
        return
    room.say("Stage 1 of 2: each voter names her favourite.")
    room.say("Type a name, the start of one, or its number. Type undo to take back an answer.")
    for number, name in enumerate(meeting.candidates, 1):
        room.say(f"{number:4}  {name}")


def _next_answer(room: AnswerSource, vote: LiveVote, meeting: Meeting, question: str) -> Answer:
    """No score is shown in the first stage, where it could sway the later voters."""
    voters, step = vote.next_voters, f"{vote.position}/{len(meeting.voters)}"
    if question == "first":
        return Answer(
            question,
            voters[0],
            _ask(room, f"[{step}] {voters[0]}, your favourite? ", meeting.candidates, vote.choices),
        )
    room.say()
    room.say("Standing, with their scores:")
    width = max(map(len, vote.choices))
    for number, name in enumerate(meeting.candidates, 1):
        if vote.scores[name]:
            room.say(f"{number:4}  {name:{width}}  {vote.scores[name]}")
    voter = voters[0]
    if meeting.order == "chair" and (voters[1:] or not room.has_people):
        waiting = (f"{meeting.voters.index(name) + 1} {name}" for name in voters)
        room.say(f"Yet to veto: {', '.join(waiting)}")
        voter = _ask(
            room, f"[{step}] Chair, who goes next? ", meeting.voters, voters, "has had her turn"
        )
    return Answer(
        question,
        voter,
        _ask(room, f"[{step}] {voter}, your last choice? ", meeting.candidates, vote.choices),
    )


def _ask(
    room: AnswerSource,
    prompt: str,
    numbered: Sequence[str],
    allowed: Sequence[str],
    why: str = "is out",
) -> str:
    """A name counts before a number or the word undo, since a candidate may be called either."""
    find = names.Lookup(numbered)
    while True:
        room.say(prompt, end="")
        typed = room.answer()
        index = find.get(typed)
        if index is None and typed.lower() in ("undo", "/undo"):
            raise _Undo
        if index is None and typed in map(str, range(1, len(numbered) + 1)):
            index = int(typed) - 1
        if index is None and room.has_people and typed:
            fits = [
                name
                for name in numbered
                if names.comparison_key(name).startswith(names.comparison_key(typed))
            ]
            if fits[1:]:
                room.reject(f"{names.quoted(typed)} could be {names.listing(fits, last='or')}.")
                continue
            if fits:
                index = numbered.index(fits[0])
                room.say(f"Taken as {fits[0]}")
        if index is not None and numbered[index] in allowed:
            return numbered[index]
        problem = (
            f"{names.quoted(typed)} is not on the list"
            if index is None
            else f"{numbered[index]} {why}"
        )
        room.reject(f"{problem}. Choose from {names.listing(allowed, last='or')}.")
