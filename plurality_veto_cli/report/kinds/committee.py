"""A committee."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.names import listing
from plurality_veto_cli.report.blocks import Block, Paragraph
from plurality_veto_cli.report.kinds.rounds import VETO, RoundsView
from plurality_veto_cli.result import CommitteeResult


class Committee(RoundsView[CommitteeResult]):
    title = "Plurality Veto over committees"
    how = (
        f"Each ballot gives a point to the set of its top choices. {VETO} A set at zero is out, "
        "and the last one out is the committee."
    )
    best = "possible committee"

    def headline(self) -> str:
        return f"Committee: {listing(self.result.winners, len(self.result.winners) + 1)}"

    def cautions(self, files: Sequence[str]) -> Iterator[Block]:
        yield Paragraph(
            "This rule seeks a central committee. It is not proportional: a majority can take "
            "every seat."
        )
        yield from self.seats_unfilled(len(self.result.winners))

    def settings(self) -> Iterator[tuple[str, str]]:
        yield from super().settings()
        seats, q = self.result.options["seats"], self.result.options["q"]
        yield "Seats", f"{seats}; a voter judges a set by her favourite number {q}"

    @property
    def winner(self) -> str:
        return "the committee"

    def why(self, ranking: int, cancelled: int, rivals: list[int]) -> str:
        return "likes the committee at least as well"

    def assumption(self, turn: int) -> str:
        return "assumed: a ballot ranks too few" * self.result.trace.assumed[turn]

    def why_assumed(self) -> str:
        return "one of the two ballots ranks too few candidates to compare the sets"

    def distance(self) -> str:
        return (
            f"total distance to their favourite number {self.result.options['q']} on the committee"
        )
