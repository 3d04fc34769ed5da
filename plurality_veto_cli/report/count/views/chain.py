"""The report of a count by chain."""

from collections.abc import Iterator

from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.report.count.views.rounds import RoundsView
from plurality_veto_cli.report.count.views.view import ViewClass


class ChainView(RoundsView[RoundsResult]):
    rule_description = (
        "The first voter gives up her own vote. She then vetoes, or cancels a vote for, her last "
        "choice among those standing, and the voter who cast it goes next. The last voter's "
        "favourite wins."
    )

    def list_settings(self) -> Iterator[tuple[str, str]]:
        yield "Order", f"a chain from ballot {self.describe_voter(self.result.trace.order[0])}"
        yield from super().list_settings()

    def introduce_those_never_in(self) -> str:
        return "Out before round 1, with no score"

    def opening_scores(self) -> list[int]:
        scores, rounds = super().opening_scores(), self.result.trace
        scores[rounds.supports[rounds.order[0]]] -= 1
        return scores


VIEW: ViewClass = ChainView
