"""The questions of a live vote, on standard error, and their answers."""

from collections.abc import Sequence
from typing import Protocol

from plurality_veto_cli import names
from plurality_veto_cli.ballots.journal import Answer, Meeting
from plurality_veto_cli.cli.room import Room, Stopped
from plurality_veto_cli.rules.live import LiveVote


class Minutes(Protocol):
    def answer(self, answer: Answer) -> None: ...

    def undo(self) -> None: ...


class _Undo(Exception):
    pass


def conduct(vote: LiveVote, meeting: Meeting, journal: Minutes, room: Room) -> None:
    """Ask until the vote is done. Each answer is on disk before the next question."""
    announced = None
    try:
        while question := vote.question:
            if question != announced:
                _announce(room, announced := question, meeting)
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
    except KeyboardInterrupt:
        raise Stopped(130) from None
    room.close()


def _announce(room: Room, question: str, meeting: Meeting) -> None:
    room.say()
    if question == "veto":
        room.say("Stage 2 of 2: each voter names her last choice among those still standing.")
        return
    room.say("Stage 1 of 2: each voter names her favourite.")
    room.say("Type a name or its number, or undo to take back the last answer.")
    for number, name in enumerate(meeting.candidates, 1):
        room.say(f"{number:4}  {name}")


def _next_answer(room: Room, vote: LiveVote, meeting: Meeting, question: str) -> Answer:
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
    if meeting.order == "chair":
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
    room: Room, prompt: str, numbered: Sequence[str], allowed: Sequence[str], why: str = "is out"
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
        if index is not None and numbered[index] in allowed:
            return numbered[index]
        problem = (
            f"{names.quoted(typed)} is not on the list"
            if index is None
            else f"{numbered[index]} {why}"
        )
        room.reject(f"{problem}. Choose from {names.listing(allowed, last='or')}.")
