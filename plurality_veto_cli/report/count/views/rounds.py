"""What the rules that go ballot by ballot share: a row for each round, and one for each pair."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from plurality_veto_cli.model.result import RoundsResult
from plurality_veto_cli.report.blocks import Block, Paragraph, Table
from plurality_veto_cli.report.count.views.view import (
    CSV_COLUMNS,
    MOST_ROWS_HELD,
    ScoreHistory,
    View,
    make_widest_cell,
    pick_chart_rounds,
)
from plurality_veto_cli.text.names import to_csv_cell

R = TypeVar("R", bound=RoundsResult)
VETO_SENTENCE = (
    "In turn, each ballot vetoes its last choice among those standing, who loses a point."
)
"""The sentence with which most of these rules' descriptions begin."""


class RoundsView(View[R]):
    """The view of a rule that goes ballot by ballot. A subclass sets `rule_description`."""

    matching_description = (
        "Each ballot cancels the first choice of one ballot, and each is cancelled once. No ballot "
        "ranks the choice that it cancels above {}."
    )

    def opening_scores(self) -> list[int]:
        """Return a new list of the scores as they are before round 1."""
        return list(map(int, self.result.scores))

    def points_left(self, label: int, round_: int) -> int:
        """Return a candidate's score after this round's veto."""
        return self.opening_scores()[label] - self.result.trace.vetoed[:round_].count(label)

    def show_vetoes(self, *, in_full: bool) -> Iterator[Block]:
        """Describe the rule, and give every round or a summary of the eliminations."""
        rounds = self.result.trace
        if not rounds.vetoed:
            yield Paragraph("There are none: the first choices decide.")
            return
        yield Paragraph(self.rule_description)
        if in_full:
            yield self._build_rounds_table()
        else:
            sizes = rounds.tie_sizes
            tied = len(sizes) - sizes.count(1)
            yield from self.summarise_eliminations("ballot", rounds.order, len(rounds.vetoed), tied)

    def _build_rounds_table(self) -> Table:
        """Return a table with each round's ballot, its veto, the scores left and any event."""
        rounds, labels, events = self.result.trace, self.labels, self.describe_eliminations()
        scores = self.opening_scores()
        scored = [c for c, score in enumerate(scores) if score]
        # Every score gets a column if they fit; otherwise a row shows the one that changed.
        shown = scored if sum(len(labels[c]) + 2 for c in scored) <= 28 else []

        def rows() -> Iterator[Sequence[str]]:
            for turn, vetoed in enumerate(rounds.vetoed):
                scores[vetoed] -= 1
                note = events.get(turn + 1, "")
                if (tied := rounds.tie_sizes[turn]) > 1:
                    note = f"tie of {tied} settled" + (f"; {note}" if note else "")
                left = [str(scores[c]) for c in shown or [vetoed]]
                yield (
                    str(turn + 1),
                    self.describe_voter(rounds.order[turn]),
                    labels[vetoed],
                    *left,
                    note,
                )

        left = [labels[c] for c in shown] or ["Left"]
        titles, kinds = ("Round", "Ballot", "Vetoes", *left, ""), "ntt" + "n" * len(left) + "t"
        number = str(len(rounds.vetoed))
        widest_row = [
            number,
            self.widest_voter(),
            make_widest_cell(labels),
            *[number] * len(left),
            "x" * 34,
        ]
        return Table(
            titles, kinds, rows(), widest_row if len(rounds.vetoed) > MOST_ROWS_HELD else None
        )

    def csv_lines(self) -> Iterator[str]:
        """Give the trace as CSV, with a line for each round."""
        yield f"{CSV_COLUMNS},tied\n"
        rounds, scores = self.result.trace, self.opening_scores()
        cells = list(map(to_csv_cell, self.labels))
        turns = zip(rounds.vetoed, rounds.order, rounds.cancels, rounds.tie_sizes, strict=False)
        for round_, (vetoed, ballot, partner, tied) in enumerate(turns, 1):
            scores[vetoed] = left = scores[vetoed] - 1
            yield f"{round_},{ballot + 1},{cells[vetoed]},{partner + 1},{left},{tied}\n"

    def trace_scores(self, lines: Sequence[int]) -> ScoreHistory:
        """Return these candidates' scores at the start, and after each round that is plotted."""
        vetoed, scores = self.result.trace.vetoed, list(map(float, self.opening_scores()))
        history: ScoreHistory = [(0, [scores[c] for c in lines])]
        for start, stop in pairwise(
            pick_chart_rounds(self.result.eliminations, len(vetoed), lines)
        ):
            for candidate, vetoes in Counter(vetoed[start:stop]).items():
                scores[candidate] -= vetoes
            history.append((stop, [scores[c] for c in lines]))
        return history

    def build_matching_table(self) -> Table:
        """Return a table of whose vote each ballot cancels and why it may, in ballot order."""
        rounds = self.result.trace
        reason = self.make_pair_explainer()
        ranking_of = self.profile.ballots

        def rows() -> Iterator[Sequence[str]]:
            for turn in sorted(range(len(rounds.order)), key=rounds.order.__getitem__):
                ballot, partner = rounds.order[turn], rounds.cancels[turn]
                cancelled = rounds.supports[partner]
                why = self.explain_assumption(turn) or reason(ranking_of[ballot], cancelled)
                yield (
                    self.describe_voter(ballot),
                    self.describe_voter(partner),
                    self.labels[cancelled],
                    why,
                )

        name = make_widest_cell(self.labels)
        widest_row = [self.widest_voter()] * 2 + [name, "assumed: ranks neither  nor " + name * 2]
        titles = ("Ballot", "Cancels", "A vote for", "Why it holds")
        return Table(
            titles, "tttt", rows(), widest_row if len(rounds.order) > MOST_ROWS_HELD else None
        )

    def explain_assumption(self, turn: int) -> str:
        """Say why a turn's pair is assumed, where `explain_pair` cannot tell; or return ""."""
        return ""
