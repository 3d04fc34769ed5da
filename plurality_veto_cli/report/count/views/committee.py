"""The report of a count that elects a committee."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from plurality_veto_cli.model.result import CommitteeResult
from plurality_veto_cli.report.blocks import Paragraph
from plurality_veto_cli.report.count.views.rounds import VETO_SENTENCE, RoundsView
from plurality_veto_cli.report.count.views.view import (
    ChartLines,
    ScoreHistory,
    ViewClass,
    pick_chart_rounds,
)
from plurality_veto_cli.text.names import full_listing, listing
from plurality_veto_cli.text.numerals import ordinal, plural


class CommitteeView(RoundsView[CommitteeResult]):
    """The view of a count in which the `labels` are committees, and not single candidates."""

    rule_description = (
        f"{VETO_SENTENCE.replace('who', 'which')} One at zero is out, and the last one standing "
        "wins."
    )
    alternative_noun = "possible committee"
    assumptions_are_about = "committees whose members voters left unranked"

    def write_headline(self) -> str:
        """Return the first line, which names the committee's members."""
        return f"Committee: {full_listing(self.result.winners)}"

    def refer_to(self, label: int) -> str:
        """Return "this committee" for the winner and "that one" for the runner-up."""
        return "this committee" if label in self.result.survivors else "that one"

    def describe_no_rival(self) -> str:
        """Say that all the ballots put the same committee on top."""
        return "Every ballot has these as its top choices."

    def explain_win(self, winner: int, rival: int) -> Iterator[str]:
        """Say how the runner-up differs from this committee, and what points each had."""
        result, names = self.result, self.profile.candidates
        ours, theirs = set(result.sets[winner]), set(result.sets[rival])
        added, lacking = (
            listing(names[c] for c in sorted(s)) for s in (theirs - ours, ours - theirs)
        )
        yield (
            "Each ballot gave a point to the committee of its top choices: this one got "
            f"{result.scores[winner]:,}, and the runner-up, with {added} in place of {lacking}, "
            f"got {result.scores[rival]:,}."
        )
        left = self.points_left(winner, dict(result.eliminations)[rival])
        yield (
            "Each then took a point from the committee it liked least, and this one had "
            f"{plural(left, 'point')} left when the runner-up went out."
        )

    def list_cautions(self) -> Iterator[Paragraph]:
        """Say that the rule is not proportional, and then give the usual warnings."""
        yield Paragraph(
            "This rule seeks a central committee. It is not proportional: a majority can take "
            "every seat."
        )
        yield from self.warn_of_write_in_winners()
        yield from self.warn_of_unfilled_seats(len(self.result.winners))

    @property
    def _deciding_rank(self) -> str:
        """Which member a voter judges a committee by, as in "second best"."""
        q = self.result.options["q"]
        return "best" if q == 1 else f"{ordinal(q)} best"

    def list_settings(self) -> Iterator[tuple[str, str]]:
        """Give the usual settings, and then the seats and how a voter judges a committee."""
        yield from super().list_settings()
        judging = f"each voter judges a committee by the member she likes {self._deciding_rank}"
        if self.profile.has_ties:
            judging += ", and the tie rule fills up any ballot that ranks too few"
        yield "Seats", f"{self.result.options['seats']}; {judging}"

    def chart_lines(self) -> ChartLines:
        """Return a line for each candidate, with the points of all the committees that he is on.

        The committees themselves are too many to draw.
        """
        result, names = self.result, self.profile.candidates
        scores, last_round = [0] * len(names), {}
        for committee, round_ in result.eliminations:
            for member in result.sets[committee]:
                scores[member] += int(result.scores[committee])
                last_round[member] = round_
        members = result.sets[result.survivors[0]]
        caption = (
            "For each candidate, the points of all the committees that include him, as the vetoes "
            "go on. A cross marks where the last of them goes out."
        )
        return ChartLines(names, scores, members, members, list(last_round.items()), caption)

    def trace_scores(self, lines: Sequence[int]) -> ScoreHistory:
        """Return the points of all the committees that each candidate is on, as rounds go by."""
        result, chart = self.result, self.chart_lines()
        scores, vetoed = list(map(float, chart.scores)), result.trace.vetoed
        history: ScoreHistory = [(0, [scores[c] for c in lines])]
        for start, stop in pairwise(pick_chart_rounds(chart.eliminations, len(vetoed), lines)):
            for committee, vetoes in Counter(vetoed[start:stop]).items():
                for member in result.sets[committee]:
                    scores[member] -= vetoes
            history.append((stop, [scores[c] for c in lines]))
        return history

    @property
    def matching_subject(self) -> str:
        """The words "the committee", in place of its members' names."""
        return "the committee"

    def explain_pair(self, ranking: int, cancelled: int, survivors: list[int]) -> str:
        """Return the one reason that holds for every pair that is not assumed."""
        return "likes the committee at least as well"

    def explain_assumption(self, turn: int) -> str:
        """Say that a ballot ranks too few, if this turn's pair is assumed; or return ""."""
        return "assumed: a ballot ranks too few" if self.result.trace.assumed[turn] else ""

    def describe_distance(self) -> str:
        """Say that the bound is on each voter's distance to her q-th favourite member."""
        return f"total distance to the member that each likes {self._deciding_rank}"


VIEW: ViewClass = CommitteeView
