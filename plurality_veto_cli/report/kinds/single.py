"""The rules that elect one candidate by whole vetoes."""

import shlex
from collections.abc import Iterator, Sequence

from plurality_veto_cli.names import listing
from plurality_veto_cli.options import as_flags
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Command, Heading, Paragraph, Table
from plurality_veto_cli.report.kinds.rounds import POINTS, VETO, RoundsView
from plurality_veto_cli.report.kinds.view import NEEDS_NONE
from plurality_veto_cli.result import ChainResult, LiveResult, OrderCheck, SerialResult, VetoResult

_NO_MAJORITY = "It may: no candidate is the first choice of a majority."


class PluralityVeto(RoundsView[VetoResult]):
    title = "Plurality Veto"
    how = f"{POINTS} {VETO} A candidate at zero is out, and the last one out wins."

    def cautions(self, files: Sequence[str]) -> Iterator[Block]:
        yield from super().cautions(files)
        result, check = self.result, self.result.order_check
        if check is None or result.winners[0] in check.winners:
            return
        yield Paragraph(self._difference(check), warning=True)
        if check.cause == "rule":
            return
        listed = {k: v for k, v in result.options.items() if k == "tie_order" or v == "fewest"}
        listed.pop("seed", None)
        command = ["plurality-veto tabulate", *map(shlex.quote, files)]
        command += as_flags(self.profile.reading.options | listed)
        yield Command(
            [*command, "--order random --seed PUBLIC_SEED" + " --ties lot" * (not listed)]
        )
        yield Command([*command, "--rule simultaneous"])

    def _difference(self, check: OrderCheck) -> str:
        winner, theirs = self.result.winners[0], listing(check.winners)
        elects = f"the order-free rule elects {theirs}, not {winner}".rstrip(".")
        if check.excess:
            return (
                f"The order check was skipped, as there are {check.excess}. The order of the file "
                "may have decided this result. Either command removes the effect:"
            )
        if check.cause == "order":
            return (
                f"The order of the file decides this result: {elects}. Either command removes the "
                "effect:"
            )
        if check.cause == "rule":
            return f"No voter order elects {theirs} by this rule, but {elects}."
        if check.cause == "ties":
            proof = f"{winner} wins in every order" if check.always else f"no order elects {theirs}"
            return (
                f"The tie rule decides this result: {proof}, but with ties split evenly {elects}. "
                "Either command settles ties without favour:"
            )
        return (
            f"The order of the file or the tie rule may have decided this result: {elects}. "
            "Either command removes the effect:"
        )

    def order_may_matter(self) -> Iterator[str]:
        check, winner = self.result.order_check, self.result.winners[0]
        if check and check.always:
            yield f"No. Every order of these ballots was tried, and {winner} wins in each."
            return
        if check and check.cause == "order" and winner not in check.winners:
            yield "Yes, as said at the top. The winners command shows who else could win."
            return
        if check and check.cause == "order":
            yield f"Yes: in another order {check.other or 'somebody else'} wins."
        else:
            yield _NO_MAJORITY
        if check and winner in check.winners:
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
        return "It may: another starting ballot (--start) could elect someone else."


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
        return "It may, unless one candidate is the favourite of a majority."
