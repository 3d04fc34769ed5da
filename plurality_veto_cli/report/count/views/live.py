"""The report of a live vote."""

from collections.abc import Iterator

from plurality_veto_cli.model.result import LiveResult
from plurality_veto_cli.report import count_settings
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.count.views.plurality_veto import PluralityVeto
from plurality_veto_cli.report.count.views.rounds import RoundsView
from plurality_veto_cli.report.count.views.view import ViewClass


class Live(RoundsView[LiveResult]):
    how = PluralityVeto.how
    shows_voters = True
    order_names = count_settings.ORDERS | {"file": "as the voters are listed"}

    def why(self, ranking: int, cancelled: int, rivals: list[int]) -> str:
        return f"named it last while {self.labels[rivals[0]]} stood"

    def after_the_proof(self, whole: bool) -> Iterator[Block]:
        yield Paragraph("This takes each voter's two answers to be sincere.")
        yield Heading("What each voter was asked")
        yield Paragraph("A bit is as much as one answer of yes or no.")
        yield Table(("Voter", "Bits"), "tn", [(v, str(n)) for v, n in self.result.bits.items()])


VIEW: ViewClass = Live
