"""The rules that elect one candidate by whole vetoes."""

from collections.abc import Iterator

from plurality_veto_cli.model.result import ChainResult, LiveResult, SerialResult, VetoResult
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.count.views.rounds import VETO, RoundsView


class PluralityVeto(RoundsView[VetoResult]):
    title = "Plurality Veto"
    how = f"{VETO} A candidate at zero is out, and the last one standing wins."


class Serial(RoundsView[SerialResult]):
    title = "Serial Veto"
    how = (
        f"{VETO} A candidate at zero stays in until he is some ballot's last choice. "
        "Whoever stands at the end wins."
    )

    def events(self) -> dict[int, str]:
        return {round_: f"{event} before this veto" for round_, event in super().events().items()}

    def points_left(self, label: int, round_: int) -> int:
        return super().points_left(label, round_ - 1)  # a rival goes out before the round's veto


class Chain(RoundsView[ChainResult]):
    title = "Plurality Veto as a chain"
    how = (
        "The first voter gives up her own vote. She then vetoes, or cancels a vote for, her last "
        "choice among those standing, and the voter who cast it goes next. The last voter's "
        "favourite wins."
    )

    def settings(self) -> Iterator[tuple[str, str]]:
        yield "Order", f"a chain from ballot {self.voter(self.result.trace.order[0])}"
        yield from super().settings()

    def out_at_the_start(self) -> str:
        return "Out before round 1, with no score"

    def opening_scores(self) -> list[int]:
        scores, rounds = super().opening_scores(), self.result.trace
        scores[rounds.supports[rounds.order[0]]] -= 1
        return scores


class Live(RoundsView[LiveResult]):
    title, how = PluralityVeto.title, PluralityVeto.how
    shows_voters = True
    order_names = sources.ORDERS | {"file": "as the voters are listed"}

    def why(self, ranking: int, cancelled: int, rivals: list[int]) -> str:
        return f"named it last while {self.labels[rivals[0]]} stood"

    def after_the_proof(self, whole: bool) -> Iterator[Block]:
        yield Paragraph("This takes each voter's two answers to be sincere.")
        yield Heading("What each voter was asked")
        yield Paragraph("A bit is as much as one answer of yes or no.")
        yield Table(("Voter", "Bits"), "tn", [(v, str(n)) for v, n in self.result.bits.items()])
