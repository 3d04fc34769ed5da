"""The rules that elect one candidate by whole vetoes."""

import shlex
from collections.abc import Iterator, Sequence

from plurality_veto_cli.names import listing
from plurality_veto_cli.options import as_flags
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Command, Heading, Paragraph, Table
from plurality_veto_cli.report.kinds.rounds import POINTS, VETO, RoundsView
from plurality_veto_cli.report.kinds.view import NEEDS_NONE
from plurality_veto_cli.result import ChainResult, LiveResult, SerialResult, VetoResult

_NO_MAJORITY = "Yes, it can: no candidate is the first choice of a majority."


class PluralityVeto(RoundsView[VetoResult]):
    title = "Plurality Veto"
    how = f"{POINTS} {VETO} A candidate at zero is out, and the last one out wins."

    def cautions(self, files: Sequence[str]) -> Iterator[Block]:
        yield from super().cautions(files)
        result, check = self.result, self.result.order_check
        if check is None or result.winners[0] in check.winners:
            return
        if check.winners:
            problem = (
                f"The order of the file decides this result: the order-free rule elects "
                f"{listing(check.winners)}, not {result.winners[0]}."
            )
        else:
            problem = (
                f"The order check was skipped, as there are {check.excess}. The order of the file "
                "may have decided this result."
            )
        yield Paragraph(f"{problem} Either command removes the effect:", warning=True)
        recorded = {k: v for k, v in result.options.items() if k.startswith("tie")}
        kept = {k: v for k, v in recorded.items() if v not in ("share", "order")}
        command = ["plurality-veto tabulate", *map(shlex.quote, files)]
        command += as_flags(self.profile.reading.options | kept)
        yield Command([*command, "--order random --seed PUBLIC_SEED"])
        yield Command([*command, "--rule simultaneous"])

    def order_may_matter(self) -> Iterator[str]:
        yield _NO_MAJORITY
        check = self.result.order_check
        if check and self.result.winners[0] in check.winners:
            tie = ", in a tie" * (len(check.winners) > 1)
            yield f"Here the order-free rule also elects {listing(check.winners)}{tie}."
        yield from (self.fair_order(), NEEDS_NONE)


class Serial(RoundsView[SerialResult]):
    title = "Serial Veto"
    how = (
        f"{POINTS} {VETO} A candidate at zero stays in until he is some ballot's last choice. "
        "Whoever stands at the end wins."
    )

    def events(self) -> dict[int, str]:
        return {round_: f"{event} before this veto" for round_, event in super().events().items()}

    def order_may_matter(self) -> Iterator[str]:
        yield from (_NO_MAJORITY, self.fair_order(), NEEDS_NONE)


class Chain(RoundsView[ChainResult]):
    title = "Plurality Veto as a chain"
    how = (
        "The first voter gives up her own vote. She then cancels a vote for her last choice among "
        "those standing, and the voter who cast it goes next. The last voter's favourite wins."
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

    def can_order_matter(self) -> str:
        return "Yes: another starting ballot (--start) can elect someone else."


class Live(RoundsView[LiveResult]):
    title, how = PluralityVeto.title, PluralityVeto.how
    order_names = sources.ORDERS | {"file": "as the voters are listed"}

    def why(self, ranking: int, cancelled: int, rivals: list[int]) -> str:
        return f"named it last while {self.labels[rivals[0]]} stood"

    def after_the_proof(self, whole: bool) -> Iterator[Block]:
        yield Paragraph("This takes each voter's two answers to be sincere.")
        yield Heading("What each voter was asked")
        yield Table(("Voter", "Bits"), "tn", [(v, str(n)) for v, n in self.result.bits.items()])

    def can_order_matter(self) -> str:
        return "Yes, unless one candidate is the favourite of a majority."
