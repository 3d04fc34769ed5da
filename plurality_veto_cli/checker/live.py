"""The check for a live vote, against its journal."""

from collections import deque

from plurality_veto_cli.catalogue import LIVE_RULE
from plurality_veto_cli.checker.core import matching
from plurality_veto_cli.checker.core.claims import ClaimedFields, require
from plurality_veto_cli.checker.core.election import named_order
from plurality_veto_cli.documents.journal import Journal
from plurality_veto_cli.text import names


def check_live_vote(journal: Journal, claims: ClaimedFields, options: ClaimedFields) -> None:
    """Replay a journal's answers, and check the result against them.

    A pair holds because its voter named that candidate as her last while the winner stood.
    """
    meeting, n = journal.meeting, len(journal.meeting.voters)
    firsts, vetoes = journal.answers[:n], journal.answers[n:]
    claims.expect("rule", LIVE_RULE)
    options.expect("live", True)
    options.expect("order", meeting.order)
    if meeting.seed is not None:
        options.expect("seed", meeting.seed)
    _check_turns(journal, options)

    votes: dict[str, deque[int]] = {
        c: deque() for c in sorted(meeting.candidates, key=names.comparison_key)
    }
    for number, answer in enumerate(firsts, 1):
        votes[answer.candidate].append(number)
    claims.expect("ballots", {"read": n, "counted": n, "set_aside": {}})
    claims.expect("first_choices", {name: len(left) for name, left in votes.items()})

    out = [{"candidate": name, "round": 0} for name, left in votes.items() if not left]
    partner, bits = {}, {}
    for round_, (_, voter, candidate, line) in enumerate(vetoes, 1):
        require(votes[candidate], f"journal line {line}: {voter} vetoes {candidate}, who is out.")
        bits[voter] = (len(votes) - 1).bit_length() + (len(votes) - len(out) - 1).bit_length()
        partner[voter] = votes[candidate].popleft()
        if not votes[candidate]:
            out.append({"candidate": candidate, "round": round_})
    claims.expect("winners", [vetoes[-1].candidate])
    claims.expect("matching", [partner[voter] for voter in meeting.voters])
    claims.expect("eliminations", out)
    claims.expect("guarantee", matching.guarantee_as_json(0, n, peers=False))
    claims.expect("bits", bits)


def _check_turns(journal: Journal, options: ClaimedFields) -> None:
    """Check that every voter gave a first choice and then a veto, each in her turn."""
    meeting, n = journal.meeting, len(journal.meeting.voters)
    firsts, vetoes = journal.answers[:n], journal.answers[n:]
    require(
        [answer.question for answer in journal.answers] == ["first"] * n + ["veto"] * n,
        "the journal does not hold a first choice and then a veto from every voter.",
    )

    spoke = [answer.voter for answer in vetoes]
    if meeting.order == "chair":
        in_turn = sorted(map(repr, spoke)) == sorted(map(repr, meeting.voters))
    else:
        in_turn = spoke == [meeting.voters[voter] for voter in named_order(options, range(n))]
    require(in_turn, "the journal has a veto out of turn.")
    named = [answer.voter for answer in firsts]
    require(named == meeting.voters, "the journal has a first choice out of turn.")
