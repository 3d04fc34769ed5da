"""The report of a count by simultaneous, which goes by stages of time."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise

from plurality_veto_cli.model.result import SimultaneousResult
from plurality_veto_cli.report.blocks import Block, Paragraph, Table
from plurality_veto_cli.report.count.views.view import CSV_COLUMNS, ScoreHistory, ViewClass
from plurality_veto_cli.report.count.views.weighted import WeightedView
from plurality_veto_cli.report.shares import format_percent
from plurality_veto_cli.text.names import listing, to_csv_cell
from plurality_veto_cli.text.numerals import Amount, format_exact, readable


class SimultaneousView(WeightedView[SimultaneousResult]):
    """The view of a count by Simultaneous Veto. Its rounds are stages, and its axis is time."""

    rule_description = (
        "All the ballots at once veto their last choices among those standing, whose points wear "
        "down. A candidate at zero goes out when he is some ballot's last choice. Whoever stands "
        "at the end wins."
    )
    axis_title = "How far the count has gone, in %"
    axis_note = "A percentage says how far the count had gone. It is no share of the votes."
    first_round_name = "the first stage"

    def show_vetoes(self, *, in_full: bool) -> Iterator[Block]:
        """Describe the rule, and list how the stages end: all if `in_full`, or the last few."""
        result, stages, events = self.result, self.result.trace.stages, self.describe_eliminations()
        ends = accumulate(stage.duration for stage in stages)
        rows = []
        for number, (stage, end) in enumerate(zip(stages, ends, strict=True), 1):
            event = events.get(number) or "a score reaches zero"
            if number == len(stages):
                event = (
                    f"{listing(result.winners)} {'stand' if result.tie else 'stands'} at the end"
                )
            most = f"{self.labels[stage.leader]} {readable(stage.lead)}" if end < 1 else ""
            rows.append((str(number), format_percent(end), event, most))
        yield Paragraph(self.rule_description)
        titles = ("Stage", "Ends at", "Then", "Most points left")
        kept = len(rows) if in_full else self.rows_to_keep(len(rows))
        yield Table(titles, "nntt", rows[-kept:])
        if kept < len(rows):
            yield Paragraph(
                f"These are the last {kept}.",
                advice="--trace full shows every stage and candidate.",
            )

    def csv_lines(self) -> Iterator[str]:
        """Give the trace as CSV, with a line for each candidate who is worn down in each stage.

        `round` is a stage. All ballots act at once, so none is named.
        """
        yield f"{CSV_COLUMNS},amount,duration\n"
        cells, scores = list(map(to_csv_cell, self.labels)), list(self.result.scores)
        for number, stage in enumerate(self.result.trace.stages, 1):
            length, duration = stage.duration / stage.unit, format_exact(stage.duration)
            for c, rate in sorted(stage.rates.items()):
                scores[c] -= (taken := rate * length)
                left, lost = format_exact(scores[c]), format_exact(taken)
                yield f"{number},,{cells[c]},,{left},{lost},{duration}\n"

    def trace_scores(self, lines: Sequence[int]) -> ScoreHistory:
        """Return these candidates' scores after each stage, and at each tenth of the count."""
        scores = [float(self.result.scores[c]) for c in lines]
        history: ScoreHistory = [(0, scores)]
        stages = self.result.trace.stages
        for stage, (start, end) in zip(stages, pairwise(self._stage_ends), strict=True):
            falls = [stage.rates.get(c, 0) / stage.unit / 100 for c in lines]
            at_the_start = list(zip(history[-1][1], falls, strict=True))
            for moment in [*(tenth for tenth in range(0, 100, 10) if start < tenth < end), end]:
                scores = [max(score - fall * (moment - start), 0) for score, fall in at_the_start]
                history.append((moment, scores))
        return history

    @cached_property
    def _stage_ends(self) -> list[float]:
        """When each stage ends, in per cent of the count, after a 0 for its start."""
        durations = (stage.duration for stage in self.result.trace.stages)
        return [0, *(float(100 * end) for end in accumulate(durations))]

    def moment_of_round(self, round_: int) -> float:
        """Return how far the count has gone when a stage ends, in per cent."""
        return self._stage_ends[round_]

    def describe_moment(self, moment: float) -> str:
        """Write a moment as a percentage of the count."""
        return format_percent(moment / 100)

    def points_left(self, label: int, round_: int) -> Amount:
        """Return a candidate's score at the end of this stage."""
        stages = self.result.trace.stages[:round_]
        taken = sum(stage.duration * stage.rates.get(label, 0) / stage.unit for stage in stages)
        return self.result.scores[label] - taken


VIEW: ViewClass = SimultaneousView
