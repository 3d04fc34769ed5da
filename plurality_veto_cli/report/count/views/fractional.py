"""The report of a count by fractional, which goes by steps of weight."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from plurality_veto_cli.model.result import FractionalResult
from plurality_veto_cli.report.blocks import Block, Paragraph, Table
from plurality_veto_cli.report.count.views.view import (
    CSV_COLUMNS,
    MOST_ROWS_HELD,
    ScoreHistory,
    ViewClass,
    make_widest_cell,
    pick_chart_rounds,
)
from plurality_veto_cli.report.count.views.weighted import WeightedView
from plurality_veto_cli.text.names import to_csv_cell
from plurality_veto_cli.text.numerals import Amount, format_exact, readable


class FractionalView(WeightedView[FractionalResult]):
    """The view of a count by Fractional Veto, in which rows take turns."""

    rule_description = (
        "In turn, each row of the file vetoes its last choices among those standing, who lose as "
        "many points as the row has votes. A candidate at zero is out, and the last one standing "
        "wins."
    )
    round_noun = "step"
    axis_title = "Steps of the count"

    @property
    def turn_count(self) -> int:
        """How many rows the file has."""
        return len(self.profile.rows)

    def show_vetoes(self, *, in_full: bool) -> Iterator[Block]:
        """Describe the rule, and give every step or a summary of the eliminations."""
        steps = self.result.trace.steps
        yield Paragraph(self.rule_description)
        if in_full:
            yield self._build_steps_table()
        else:
            tied = sum(len(step.vetoed) > 1 for step in steps)
            yield from self.summarise_eliminations(
                "row", [step.row for step in steps], len(steps), tied
            )

    def points_left(self, label: int, round_: int) -> Amount:
        """Return a candidate's score after this step."""
        taken = (step.amount for step in self.result.trace.steps[:round_] if label in step.vetoed)
        return self.result.scores[label] - sum(n * amount for amount, n in Counter(taken).items())

    def _build_steps_table(self) -> Table:
        """Return a table with a row for each candidate whom each step takes points from."""
        steps, labels, events = self.result.trace.steps, self.labels, self.describe_eliminations()
        scores: list[Amount] = list(self.result.scores)

        def rows() -> Iterator[Sequence[str]]:
            for number, (row, vetoed, amount) in enumerate(steps, 1):
                for candidate in vetoed:
                    scores[candidate] -= amount
                    note = events.get(number, "") if candidate == vetoed[-1] else ""
                    note = note or (f"tie of {len(vetoed)} split" if len(vetoed) > 1 else "")
                    taken = readable(amount), readable(scores[candidate])
                    yield str(number), self.describe_voter(row), labels[candidate], *taken, note

        number, amount = str(len(steps)), readable(self.profile.weight) + ".0000"
        widest_row = [
            number,
            self.widest_voter(),
            make_widest_cell(labels),
            amount,
            amount,
            "x" * 20,
        ]
        titles = ("Step", "Row", "Vetoes", "By", "Left", "")
        return Table(titles, "nttnnt", rows(), widest_row if len(steps) > MOST_ROWS_HELD else None)

    def csv_lines(self) -> Iterator[str]:
        """Give the trace as CSV, with a line for each candidate in each step.

        `ballot` is a row of the file. It cancels an amount of score, and not one other ballot.
        """
        yield f"{CSV_COLUMNS},tied,amount\n"
        cells, scores = list(map(to_csv_cell, self.labels)), list(self.result.scores)
        for step, (row, vetoed, amount) in enumerate(self.result.trace.steps, 1):
            for c in vetoed:
                scores[c] -= amount
                left, taken = format_exact(scores[c]), format_exact(amount)
                yield f"{step},{row + 1},{cells[c]},,{left},{len(vetoed)},{taken}\n"

    def trace_scores(self, lines: Sequence[int]) -> ScoreHistory:
        """Return these candidates' scores at the start, and after each step that is plotted."""
        steps, scores = self.result.trace.steps, list(map(float, self.result.scores))
        history: ScoreHistory = [(0, [scores[c] for c in lines])]
        for start, stop in pairwise(pick_chart_rounds(self.result.eliminations, len(steps), lines)):
            for _, vetoed, amount in steps[start:stop]:
                for candidate in vetoed:
                    scores[candidate] -= float(amount)
            history.append((stop, [max(scores[c], 0) for c in lines]))
        return history

    def build_matching_table(self) -> Table:
        """Return a table of how much each row cancels of whose score, and why it may."""
        steps = self.result.trace.steps
        reason = self.make_pair_explainer()
        ranking_of = self.profile.rows
        rows = (
            (self.describe_voter(row), readable(amount), self.labels[c], reason(ranking_of[row], c))
            for row, vetoed, amount in steps
            for c in vetoed
        )
        name, most = make_widest_cell(self.labels), readable(self.profile.weight) + ".0000"
        widest_row = [self.widest_voter(), most, name, "x" * 28 + name * 2]
        titles = ("Row", "Cancels", "Of", "Why it holds")
        return Table(titles, "tntt", rows, widest_row if len(steps) > MOST_ROWS_HELD else None)


VIEW: ViewClass = FractionalView
