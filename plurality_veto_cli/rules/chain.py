"""The chain of cancelled votes, from the paper's last section."""

from collections.abc import Iterator

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.model.traces import Rounds
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules.engine.conclusion import build_result_of_rounds
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices, give_turns
from plurality_veto_cli.rules.protocol import Rule
from plurality_veto_cli.text import names


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> RoundsResult:
    """Count by a chain, in which the voter whose vote is cancelled vetoes next.

    The guarantee is Plurality Veto's.

    1. The starting ballot's own vote is cancelled, and it vetoes first.
    2. The voter whose vote a veto cancels goes next.
    3. The last voter's first choice wins, and she is matched to the starting ballot.
    """
    start = _find_starting_ballot(profile, options.start)
    supports, scores = assign_first_choices(profile, ties)
    standing = Standing(profile, profile.candidates, scores)
    standing.scores[supports[start]] -= 1

    uncancelled: list[list[int]] = [[] for _ in scores]
    for ballot in reversed(profile.counted_ballots):
        if ballot != start:
            uncancelled[supports[ballot]].append(ballot)
    order = [start]

    def turns() -> Iterator[int]:
        for _ in range(profile.counted - 1):
            yield order[-1]
            order.append(uncancelled[standing.vetoed[-1]].pop())

    give_turns(standing, turns(), ties.make_tie_breaker(order))
    rounds = Rounds(order, standing.vetoed, standing.tie_sizes, supports, chained=True)
    winner = supports[order[-1]]
    return build_result_of_rounds(
        RoundsResult, standing, rounds, scores, (winner,), {"start": start + 1} | ties.recorded
    )


def _find_starting_ballot(profile: Profile, number_or_id: int | str | None) -> int:
    """Return the ballot (from 0) that `--start` names; by default, the first that is counted."""
    if number_or_id is None:
        return profile.counted_ballots[0]
    text = str(number_or_id).strip()
    is_a_number = text.isascii() and text.isdigit() and len(text) < 20
    ballot = int(text) - 1 if is_a_number else _find_ballot_of_voter(profile, text)
    if ballot is None or ballot not in profile.counted_ballots:
        raise InputError(
            f"--start: {names.quoted(text)} is not the number or id of a counted ballot."
        )
    return ballot


def _find_ballot_of_voter(profile: Profile, voter_id: str) -> int | None:
    """Return the first ballot (from 0) that has this voter id; or None if none has."""
    wanted = names.comparison_key(voter_id)
    for ballot, voter in enumerate(profile.ballot_voters or ()):
        if names.comparison_key(voter) == wanted:
            return ballot
    return None


RULE: Rule = count
