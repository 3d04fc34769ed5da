"""What the reports of the rules that split weights share."""

from collections.abc import Iterator
from typing import TypeVar

from plurality_veto_cli.model.result import Result
from plurality_veto_cli.report.blocks import Block, Heading
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.report.shares import build_bar_table

R = TypeVar("R", bound=Result)


class WeightedView(View[R]):
    """The view of a rule that splits weights, and may start from other scores than plurality."""

    matching_description = (
        "Each ballot's veto is shared out, so that together they cancel every point exactly. No "
        "ballot ranks a candidate whose points it cancels above {}."
    )
    first_round_name = "round 1"
    """Ends the words "Out before ..."."""

    def show_before_vetoes(self) -> Iterator[Block]:
        """Give the table of starting scores, unless they are the first choices."""
        if (kind := self.result.options["scores"]) != "plurality":
            yield Heading(
                f"Starting scores ({kind if isinstance(kind, str) else 'as given'}, scaled)"
            )
            kept, result = self.rows_to_keep(len(self.labels)), self.result
            yield build_bar_table(
                ("Candidate", "Score"), self.labels, result.scores, kept, result.winners
            )

    def describe_early_eliminations(self) -> str:
        """Say that some are out at the start, for lack of first choices or of any other score."""
        lacking = "first choices" if self.result.options["scores"] == "plurality" else "score"
        return f"Out before {self.first_round_name}, with no {lacking}"
