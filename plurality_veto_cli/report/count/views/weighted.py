"""The rules that split weights: by steps, or by stages of time."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise
from typing import TypeVar

from plurality_veto_cli.model.result import FractionalResult, Result, SimultaneousResult
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.count.views.view import CSV_COLUMNS, History, View, moments, widest
from plurality_veto_cli.text.names import csv_cell, listing
from plurality_veto_cli.text.numerals import Amount, exact, readable

R = TypeVar("R", bound=Result)


class _Weighted(View[R]):
    splits = True
    pairing = (
        "Each ballot's veto is shared out, so that together they cancel every point exactly. No "
        "ballot ranks a candidate whose points it cancels above {}."
    )
    start = "round 1"

    def before_the_vetoes(self) -> Iterator[Block]:
        if (kind := self.result.options["scores"]) != "plurality":
            yield Heading(
                f"Starting scores ({kind if isinstance(kind, str) else 'as given'}, scaled)"
            )
            kept, result = self.kept(len(self.labels)), self.result
            yield sources.bars(
                ("Candidate", "Score"), self.labels, result.scores, kept, result.winners
            )

    def out_at_the_start(self) -> str:
        lacking = "first choices" if self.result.options["scores"] == "plurality" else "score"
        return f"Out before {self.start}, with no {lacking}"


class Fractional(_Weighted[FractionalResult]):
    title = "Fractional Veto"
    how = (
        "In turn, each row of the file vetoes its last choices among those standing, who lose as "
        "many points as the row has votes. A "
        "candidate at zero is out, and the last one standing wins."
    )
    unit = "step"
    axis = "Steps of the count"

    @property
    def turns(self) -> int:
        return len(self.profile.rows)

    def vetoes(self, whole: bool) -> Iterator[Block]:
        steps = self.result.trace.steps
        yield Paragraph(self.how)
        if whole:
            yield self._steps()
        else:
            tied = sum(len(step.vetoed) > 1 for step in steps)
            yield from self.eliminations("row", [step.row for step in steps], len(steps), tied)

    def points_left(self, label: int, round_: int) -> Amount:
        taken = (step.amount for step in self.result.trace.steps[:round_] if label in step.vetoed)
        return self.result.scores[label] - sum(n * amount for amount, n in Counter(taken).items())

    def _steps(self) -> Table:
        steps, labels, events = self.result.trace.steps, self.labels, self.events()
        scores: list[Amount] = list(self.result.scores)

        def rows() -> Iterator[Sequence[str]]:
            for number, (row, vetoed, amount) in enumerate(steps, 1):
                for candidate in vetoed:
                    scores[candidate] -= amount
                    note = events.get(number, "") if candidate == vetoed[-1] else ""
                    note = note or (f"tie of {len(vetoed)} split" if vetoed[1:] else "")
                    taken = readable(amount), readable(scores[candidate])
                    yield str(number), self.voter(row), labels[candidate], *taken, note

        number, amount = str(len(steps)), readable(self.profile.weight) + ".0000"
        hint = [number, self.widest_voter(), widest(labels), amount, amount, "x" * 20]
        titles = ("Step", "Row", "Vetoes", "By", "Left", "")
        return Table(titles, "nttnnt", rows(), hint if len(number) > 3 else None)

    def csv_lines(self) -> Iterator[str]:
        """`ballot` is a row of the file. It cancels an amount of score, not one other ballot."""
        yield f"{CSV_COLUMNS},tied,amount\n"
        cells, scores = list(map(csv_cell, self.labels)), list(self.result.scores)
        for step, (row, vetoed, amount) in enumerate(self.result.trace.steps, 1):
            for c in vetoed:
                scores[c] -= amount
                left, taken = exact(scores[c]), exact(amount)
                yield f"{step},{row + 1},{cells[c]},,{left},{len(vetoed)},{taken}\n"

    def history(self, drawn: Sequence[int]) -> History:
        steps, scores = self.result.trace.steps, list(map(float, self.result.scores))
        history: History = [(0, [scores[c] for c in drawn])]
        for start, stop in pairwise(moments(self.result.eliminations, len(steps), drawn)):
            for _, vetoed, amount in steps[start:stop]:
                for candidate in vetoed:
                    scores[candidate] -= float(amount)
            history.append((stop, [max(scores[c], 0) for c in drawn]))
        return history

    def matching(self) -> Table:
        steps, reason, held = self.result.trace.steps, self.reasons(), self.profile.rows
        rows = (
            (self.voter(row), readable(amount), self.labels[c], reason(held[row], c))
            for row, vetoed, amount in steps
            for c in vetoed
        )
        name, most = widest(self.labels), readable(self.profile.weight) + ".0000"
        hint = [self.widest_voter(), most, name, "x" * 28 + name * 2]
        titles = ("Row", "Cancels", "Of", "Why it holds")
        return Table(titles, "tntt", rows, hint if len(steps) > 999 else None)


class Simultaneous(_Weighted[SimultaneousResult]):
    title = "Simultaneous Veto"
    how = (
        "All the ballots at once veto their last choices among those standing, whose points wear "
        "down. A candidate "
        "at zero goes out when he is some ballot's last choice. Whoever stands at the end wins."
    )
    axis = "How far the count has gone, in %"
    moments_explained = "A percentage says how far the count had gone. It is no share of the votes."
    start = "the first stage"

    def vetoes(self, whole: bool) -> Iterator[Block]:
        result, stages, events = self.result, self.result.trace.stages, self.events()
        ends = accumulate(stage.duration for stage in stages)
        rows = []
        for number, (stage, end) in enumerate(zip(stages, ends, strict=True), 1):
            event = events.get(number) or "a score reaches zero"
            if number == len(stages):
                event = (
                    f"{listing(result.winners)} {'stand' if result.tie else 'stands'} at the end"
                )
            most = f"{self.labels[stage.leader]} {readable(stage.lead)}" if end < 1 else ""
            rows.append((str(number), sources.percent(end), event, most))
        yield Paragraph(self.how)
        titles = ("Stage", "Ends at", "Then", "Most points left")
        kept = len(rows) if whole else self.kept(len(rows))
        yield Table(titles, "nntt", rows[-kept:])
        if kept < len(rows):
            yield Paragraph(
                f"These are the last {kept}.",
                advice="--trace full shows every stage and candidate.",
            )

    def csv_lines(self) -> Iterator[str]:
        """`round` is a stage. All ballots act at once, so none is named."""
        yield f"{CSV_COLUMNS},amount,duration\n"
        cells, scores = list(map(csv_cell, self.labels)), list(self.result.scores)
        for number, stage in enumerate(self.result.trace.stages, 1):
            length, duration = stage.duration / stage.unit, exact(stage.duration)
            for c, rate in sorted(stage.rates.items()):
                scores[c] -= (taken := rate * length)
                yield f"{number},,{cells[c]},,{exact(scores[c])},{exact(taken)},{duration}\n"

    def history(self, drawn: Sequence[int]) -> History:
        """The scores at the end of each stage, and at every tenth of the count."""
        scores = [float(self.result.scores[c]) for c in drawn]
        history: History = [(0, scores)]
        stages = self.result.trace.stages
        for stage, (start, end) in zip(stages, pairwise(self._stage_ends), strict=True):
            falls = [stage.rates.get(c, 0) / stage.unit / 100 for c in drawn]
            at_the_start = list(zip(history[-1][1], falls, strict=True))
            for moment in [*(tenth for tenth in range(0, 100, 10) if start < tenth < end), end]:
                scores = [max(score - fall * (moment - start), 0) for score, fall in at_the_start]
                history.append((moment, scores))
        return history

    @cached_property
    def _stage_ends(self) -> list[float]:
        """In per cent of the count, with its start first."""
        durations = (stage.duration for stage in self.result.trace.stages)
        return [0, *(float(100 * end) for end in accumulate(durations))]

    def moment(self, round_: int) -> float:
        return self._stage_ends[round_]

    def moment_in_words(self, moment: float) -> str:
        return sources.percent(moment / 100)

    def points_left(self, label: int, round_: int) -> Amount:
        stages = self.result.trace.stages[:round_]
        taken = sum(stage.duration * stage.rates.get(label, 0) / stage.unit for stage in stages)
        return self.result.scores[label] - taken
