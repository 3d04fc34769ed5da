"""The report of a count by chain."""

from collections.abc import Iterator

from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.report.count.views.rounds import RoundsView
from plurality_veto_cli.report.count.views.view import ViewClass


class ChainView(RoundsView[RoundsResult]):
    """The view of a count by chain, whose order follows from its starting ballot."""

    rule_description = (
        "The first voter gives up her own vote. She then vetoes, or cancels a vote for, her last "
        "choice among those standing, and the voter who cast it goes next. The last voter's "
        "favourite wins."
    )

    def list_settings(self) -> Iterator[tuple[str, str]]:
        """Give the ballot that the chain starts from, and then the usual settings."""
        yield "Order", f"a chain from ballot {self.describe_voter(self.result.trace.order[0])}"
        yield from super().list_settings()

    def describe_early_eliminations(self) -> str:
        """Say "no score", since a candidate's one first choice may be the vote that is given up."""
        return "Out before round 1, with no score"

    def opening_scores(self) -> list[int]:
        """Return the first choices, less the vote that the starting ballot gives up."""
        scores, rounds = super().opening_scores(), self.result.trace
        scores[rounds.supports[rounds.order[0]]] -= 1
        return scores


VIEW: ViewClass = ChainView
