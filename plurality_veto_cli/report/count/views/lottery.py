"""The report of a lottery over the points that some rounds have left."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from plurality_veto_cli.model.result import LotteryResult
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.count.views.rounds import VETO_SENTENCE, RoundsView
from plurality_veto_cli.report.count.views.view import make_widest_cell
from plurality_veto_cli.report.shares import format_percent
from plurality_veto_cli.text.names import quote_seed
from plurality_veto_cli.text.numerals import plural, readable


class LotteryView(RoundsView[LotteryResult]):
    """The view of a count that stops early, and gives each candidate a chance of winning."""

    rule_description = (
        f"{VETO_SENTENCE} The count stops early, and the points left are the lottery's tickets."
    )
    matching_description = (
        "Each ballot that had a turn cancels the first choice of a different ballot. No ballot "
        "ranks the choice that it cancels above {}."
    )
    matching_heading = "The matching"
    survivors_win = False

    def write_headline(self) -> str:
        """Return the first line: who was drawn, or that nobody has been yet."""
        if self.result.winners:
            return f"Winner, drawn by lot: {self.result.winners[0]}"
        return "A lottery: no winner is drawn yet"

    def explain_win(self, winner: int, rival: int) -> Iterator[str]:
        """Say what two candidates began with, and what chances they end with."""
        result, vetoes = self.result, len(self.result.trace.vetoed)
        yield self.describe_starting_scores(winner, rival)
        ours, theirs = (result.probabilities[self.labels[c]] for c in (winner, rival))
        after = f"After {plural(vetoes, 'ballot')} took a point from a last choice, each point left"
        yield (
            f"{after if vetoes else 'Each point'} is a ticket, which gives {self.labels[winner]} a "
            f"chance of {format_percent(ours)} and {self.labels[rival]} {format_percent(theirs)}."
        )

    def show_after_vetoes(self) -> Iterator[Block]:
        """Give each candidate's tickets and chance, and then the draw or how to make one."""
        result = self.result
        chances = sorted(result.probabilities.items(), key=lambda item: -item[1])
        left = self.profile.counted - len(result.trace.vetoed)
        yield Heading("Chances of winning")
        rows = [
            (
                name,
                readable(chance * left),
                format_percent(chance),
                str(float(chance / chances[0][1])),
            )
            for name, chance in chances
            if chance
        ]
        if rest := [chance for _, chance in chances[self.rows_to_keep(len(rows)) :] if chance]:
            share = sum(rest, Fraction())
            rows[-len(rest) :] = [
                (f"{len(rest):,} others", readable(share * left), format_percent(share), "0")
            ]
        yield Table(("Candidate", "Tickets", "Chance", ""), "tnnb", rows)
        if result.winners:
            text = quote_seed(result.options["seed"])[:-1] + ',draw"'
            yield Paragraph(
                f"The draw: SHA-256 of {text}, modulo the {left:,} points "
                f"left and counted through them in name order, falls on {result.winners[0]}."
            )
        else:
            yield Paragraph("", advice="To draw a winner, add --seed with a text chosen in public.")

    @property
    def matching_subject(self) -> str:
        """Words for everyone who can be drawn, since the matching holds for them all."""
        return "any candidate with a chance"

    def describe_distance(self) -> str:
        """Say that the bound is on the expected distance to whoever is drawn."""
        return "expected total distance to the one drawn"

    def show_after_proof(self, *, in_full: bool) -> Iterator[Block]:
        """Give the flow that `--flow` asked for, with each ballot's cost if `in_full`."""
        flow = self.result.flow
        if flow is None:
            return
        yield Heading(f"The flow to {flow.candidate}")
        text = (
            f"This is the flow of the paper's Theorem 3, with {flow.candidate} supposed best. It "
            "was checked: it follows the voters' preferences, and all of it ends at "
            f"{flow.candidate}. Its cost, the highest for any voter, is {readable(flow.cost)}."
        )
        if flow.assumed_edges:
            text += (
                f" On {plural(flow.assumed_edges, 'edge')} between two unranked candidates it "
                "takes the ties as settled, so the bound that holds regardless is the one above."
            )
        yield Paragraph(text)
        if in_full:
            rows = (
                (self.describe_voter(b), readable(cost))
                for b, cost in enumerate(flow.costs)
                if cost is not None
            )
            cost_texts = [readable(cost) for cost in set(flow.costs) if cost]
            widest_row = [self.widest_voter(), make_widest_cell(cost_texts)]
            yield Table(("Ballot", "Cost"), "tn", rows, widest_row)
        else:
            costs = sorted(Counter(filter(None, flow.costs)).items(), reverse=True)
            yield Table(("Cost", "Voters"), "nn", [(readable(cost), f"{n:,}") for cost, n in costs])
