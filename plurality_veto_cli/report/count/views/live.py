"""The report of a live vote."""

from collections.abc import Iterator

from plurality_veto_cli.model.result import LiveResult
from plurality_veto_cli.report import count_settings
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.count.views.plurality_veto import PluralityVetoView
from plurality_veto_cli.report.count.views.rounds import RoundsView
from plurality_veto_cli.report.count.views.view import ViewClass


class LiveView(RoundsView[LiveResult]):
    """The view of a live vote, in which voters are named and no ranking is known."""

    rule_description = PluralityVetoView.rule_description
    shows_voters = True
    order_names = count_settings.ORDER_NAMES | {"file": "as the voters are listed"}

    def explain_pair(self, ranking: int, cancelled: int, survivors: list[int]) -> str:
        """Say that the voter named the cancelled candidate last while the winner stood."""
        return f"named it last while {self.labels[survivors[0]]} stood"

    def show_after_proof(self, *, in_full: bool) -> Iterator[Block]:
        """Say what the proof takes on trust, and list how many bits each voter was asked for."""
        yield Paragraph("This takes each voter's two answers to be sincere.")
        yield Heading("What each voter was asked")
        yield Paragraph("A bit is as much as one answer of yes or no.")
        yield Table(("Voter", "Bits"), "tn", [(v, str(n)) for v, n in self.result.bits.items()])


VIEW: ViewClass = LiveView
