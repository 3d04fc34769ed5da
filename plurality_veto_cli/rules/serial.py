"""Serial Veto, from Kizilkaya and Kempe's work on the veto core."""

from collections.abc import Sequence

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.rules.engine.conclusion import build_result_of_rounds
from plurality_veto_cli.rules.engine.order import TurnOrder
from plurality_veto_cli.rules.engine.standing import Standing
from plurality_veto_cli.rules.engine.ties import TieRule
from plurality_veto_cli.rules.engine.vetoes import assign_first_choices, follow_order
from plurality_veto_cli.rules.protocol import Rule


class SerialStanding(Standing):
    """The state of a count in which a candidate at zero stays until he is a last choice."""

    def on_zero_score(self, candidate: int, round_: int) -> None:
        """Leave the candidate in, and make each voter look again at who is her last choice."""
        self.clear_cache()

    def find_last_choices(self, ranking: int) -> Sequence[int]:
        """Return a ranking's last choices, after eliminating any of them who are at zero."""
        while True:
            last = super().find_last_choices(ranking)
            at_zero = [candidate for candidate in last if not self.scores[candidate]]
            if not at_zero:
                return last
            for candidate in at_zero:
                self.eliminate(candidate, round_=len(self.vetoed) + 1)


def count(profile: Profile, ties: TieRule, options: RuleOptions) -> RoundsResult:
    """Count by Serial Veto.

    It is Plurality Veto, with the same guarantee for every winner, except that:

    1. A candidate at zero stays in until he is a voter's last choice, alone or tied.
    2. He then goes out, and she vetoes her next-last.
    3. All who stand at the end are tied winners.
    """
    turns = TurnOrder(profile, options.order, options.seed)
    supports, scores = assign_first_choices(profile, ties)
    standing = SerialStanding(profile, profile.candidates, scores)
    rounds = follow_order(standing, turns, ties.make_tie_breaker(turns.taken), supports)
    winners = tuple(sorted(standing.candidates))
    return build_result_of_rounds(
        RoundsResult, standing, rounds, scores, winners, turns.recorded | ties.recorded
    )


RULE: Rule = count
