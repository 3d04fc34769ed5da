"""`View`, the base class through which a rule puts its own words and tables into a report.

A new rule whose result is a `RoundsResult` subclasses `RoundsView`, and need only set
`rule_description`. One that splits weights starts from `WeightedView`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import starts_from_first_choices
from plurality_veto_cli.report import count_settings
from plurality_veto_cli.report.blocks import Block, Paragraph, Table
from plurality_veto_cli.text.names import full_listing, is_generic_write_in, listing, quoted
from plurality_veto_cli.text.numerals import Amount, plural, readable

R = TypeVar("R", bound=Result)
ScoreHistory = list[tuple[float, list[float]]]
"""Moments along a chart's axis, each with the score of every line that the chart draws."""

DEFAULT_TRACE = "auto"
MOST_TURNS_SHOWN = 50
"""Up to this many turns, a report shows every one."""
MOST_ROWS_HELD = 999
"""A longer table is streamed, with its columns sized by `Table.widest`."""
CSV_COLUMNS = "round,ballot,vetoes,cancels,score_left"
"""The first columns of every rule's CSV trace."""


class ChartLines(NamedTuple):
    """What the chart of the scores can draw a line for. The numbers are indices of `names`."""

    names: Sequence[str]
    scores: Sequence[Amount]
    """Where each line starts."""
    survivors: Sequence[int]
    """Those who last to the end."""
    winners: Sequence[int]
    """Those who are marked as winning."""
    eliminations: Sequence[tuple[int, int]]
    """Who goes out, and in which round."""
    caption: str = (
        "Each line is a candidate's points. It falls as the ballots veto that candidate, and a "
        "cross marks who goes out."
    )


def make_widest_cell(texts: Sequence[str] | None, extra: int = 0) -> str:
    """Return filler as wide as the longest text and `extra` more, for `Table.widest`."""
    return "x" * (max(map(len, texts or [""])) + extra)


class View(ABC, Generic[R]):
    """The words and tables of one rule's report. Its file ends with `VIEW: ViewClass = ...`.

    A subclass must supply the six abstract members, and may override any other. The report calls
    them in about the order in which they stand here. Candidates are given as indices of `labels`.
    Ballots and turns count from 0, and rounds from 1: round 0 is before any veto.
    """

    round_noun = "round"
    """What one entry of the trace is called, in the singular."""
    axis_title = "Rounds: ballots that have had their veto"
    """What runs along the bottom of the chart of the scores."""
    axis_note = ""
    """A sentence under that chart, for readers who could mistake what `describe_moment` gives."""
    assumptions_are_about = "candidates whom voters left unranked"
    """Ends the sentence "13% of the proof rests on ..."."""
    matching_heading = "The perfect matching"
    """The heading of the section that shows the matching."""
    alternative_noun = "candidate"
    """What the winner is compared with. It ends "3 times what it would be for the best ..."."""
    order_names = count_settings.ORDER_NAMES
    """The words for each value of a result's `order` option."""
    most_rows: float = 10
    """A longer table of candidates is cut to its chief rows. The report sets it from `--trace`."""
    survivors_win = True
    """Whether the chart marks those who stand at the end as winners. In a lottery it does not."""
    shows_voters = False
    """Whether a ballot's number comes with its voter id. `--show-voters` and peers turn it on."""

    def __init__(self, result: R) -> None:
        """Keep one count's `result`, its `profile`, and the `labels` of those who can be vetoed."""
        self.result, self.profile, self.labels = result, result.profile, result.labels

    @property
    @abstractmethod
    def rule_description(self) -> str:
        """How the rule counts, in a few plain sentences. They open the section on the vetoes."""

    @property
    @abstractmethod
    def matching_description(self) -> str:
        """What the matching shows, in a few sentences, with {} for `matching_subject`."""

    @property
    def title(self) -> str:
        """The name of the rule, as a report gives it."""
        return self.result.traits.title

    @property
    def turn_count(self) -> int:
        """How many take a turn to veto, which decides whether the trace is short enough to show."""
        return self.profile.counted

    def shows_every_turn(self, detail: str) -> bool:
        """Whether the report lists every veto and pair. `detail` is the value of `--trace`."""
        return detail == "full" or (detail == DEFAULT_TRACE and self.turn_count <= MOST_TURNS_SHOWN)

    def rows_to_keep(self, rows: int) -> int:
        """Return how many of a table's rows to show: all, or a few fewer than `most_rows`."""
        return rows if rows <= self.most_rows else int(self.most_rows) - 3

    # The winner

    def write_headline(self) -> str:
        """Return the report's first line, as in "Winner: Birch"."""
        winners = full_listing(self.result.winners)
        return f"Tied winners: {winners}" if self.result.tie else f"Winner: {winners}"

    def refer_to(self, label: int) -> str:
        """Return what to call the winner or the runner-up in "15 ballots prefer ..."."""
        return self.labels[label]

    def describe_no_rival(self) -> str:
        """Return the sentence that stands in for `explain_win` where there is no runner-up."""
        return "There was no other candidate."

    def explain_win(self, winner: int, rival: int) -> Iterator[str]:
        """Give sentences on what the winner and the runner-up began with, and how they ended."""
        result, winner_name, rival_name = self.result, self.labels[winner], self.labels[rival]
        yield self.describe_starting_scores(winner, rival)
        if result.tie:
            yield (
                "Each ballot then took a point from its last choice, and "
                f"{listing(result.winners)} lasted to the very end together."
            )
        elif round_ := dict(result.eliminations).get(rival):
            yield (
                f"Each ballot then took a point from its last choice, and {winner_name} had "
                f"{readable(self.points_left(winner, round_))} left when the last rival, "
                f"{rival_name}, went out."
            )
        else:
            yield "Every rival was out before any ballot took a point from its last choice."

    def describe_starting_scores(self, winner: int, rival: int) -> str:
        """Return a sentence with the starting scores of the two, and of anyone who led both."""
        scores, labels = self.result.scores, self.labels
        are_firsts = starts_from_first_choices(self.result.options)
        text = (
            f"{labels[winner]} began with "
            f"{plural(scores[winner], 'first choice' if are_firsts else 'point')} to "
            f"{labels[rival]}'s {readable(scores[rival])}"
        )
        leader = max(range(len(scores)), key=scores.__getitem__)
        if scores[leader] > max(scores[winner], scores[rival]):
            text += f" and {labels[leader]}'s {readable(scores[leader])}"
        return f"{text}, each worth a point." if are_firsts else f"{text}."

    @abstractmethod
    def points_left(self, label: int, round_: int) -> Amount:
        """Return a candidate's score at the moment when those who go out in this round do so."""

    def list_cautions(self) -> Iterator[Paragraph]:
        """Give the paragraphs that this rule puts beside the winner, whatever the format."""
        yield from self.warn_of_write_in_winners()
        yield from self.warn_of_unfilled_seats("one")

    def warn_of_write_in_winners(self) -> Iterator[Paragraph]:
        """Give a warning for each winner whose name is only a label, such as "Write-in"."""
        winners = [name for count in self.result.counts for name in count.winners]
        for label in filter(is_generic_write_in, winners):
            yield Paragraph(
                f"{quoted(label)} is a label for whoever was written in, and no one person.",
                warning=True,
                advice="Have the write-ins named, and count again; or leave them out with "
                "--withdraw.",
            )

    def warn_of_unfilled_seats(self, elects: object) -> Iterator[Paragraph]:
        """Warn if the file names several seats, and the count `elects` another number, or "one"."""
        seats = self.profile.reading.seats
        if seats > 1 and seats != elects and "places" not in self.result.options:
            yield Paragraph(
                f"The file names {seats} seats, and this count elects {elects}.",
                warning=True,
                advice=f"To fill them all, use --places {seats} or --rule committee --seats "
                f"{seats}. Neither is proportional.",
            )

    def list_settings(self) -> Iterator[tuple[str, str]]:
        """Give a label and a text for each setting of the count, such as its order and tie rule."""
        options = self.result.options
        if "order" in options:
            yield "Order", count_settings.describe_order(options, self.order_names)
        if "ties" in options:
            splits = self.result.traits.splits_weights
            yield "Ties", count_settings.describe_tie_rule(options, splits_weights=splits)

    # How

    def describe_early_eliminations(self) -> str:
        """Return the words that stand before the list of those who go out in round 0."""
        return "Out before round 1, with no first choices"

    def show_before_vetoes(self) -> Iterator[Block]:
        """Give any blocks of the rule's own that go before the vetoes. By default, none."""
        return iter(())

    @abstractmethod
    def show_vetoes(self, *, in_full: bool) -> Iterator[Block]:
        """Give the section on the vetoes, less its heading: all if `in_full`, or a summary.

        The first block must be a paragraph, usually `rule_description`. A page always shows that
        one, and folds a summary away under it.
        """

    def show_after_vetoes(self) -> Iterator[Block]:
        """Give any blocks of the rule's own that go after the vetoes. By default, none."""
        return iter(())

    @abstractmethod
    def csv_lines(self) -> Iterator[str]:
        """Give the trace for `--format csv`, with a newline on each line.

        Its header starts with `CSV_COLUMNS`. Where the rule has a voter order, the file can be
        given back as an order file.
        """

    @abstractmethod
    def trace_scores(self, lines: Sequence[int]) -> ScoreHistory:
        """Return the scores of some of `chart_lines`, at moments from 0 to the end of the count.

        Each moment has a score for each of `lines`, in that order. Include every moment at which
        one of them goes out, as `pick_chart_rounds` does. With moment 0 alone there is no chart.
        """

    def chart_lines(self) -> ChartLines:
        """Return what the chart of the scores can draw a line for: by default, each of `labels`."""
        result = self.result
        winners = result.survivors if self.survivors_win else ()
        return ChartLines(
            self.labels, result.scores, result.survivors, winners, result.eliminations
        )

    def moment_of_round(self, round_: int) -> float:
        """Return where on the chart's axis a round ends."""
        return round_

    def describe_moment(self, moment: float) -> str:
        """Name a place on the chart's axis, as in "round 12"."""
        return f"{self.round_noun} {round(moment):,}"

    def describe_voter(self, index: int) -> str:
        """Return the number of a ballot or row, with any voter id that is shown and differs."""
        if not self.shows_voters:
            return str(index + 1)
        by_row = self.result.traits.splits_weights
        ids = self.profile.voters if by_row else self.profile.ballot_voters
        number, id_ = str(index + 1), ids[index] if ids else ""
        if id_ in ("", number):
            return number
        return f"{number} (id {id_})" if id_.isdigit() else f"{number} ({id_})"

    def widest_voter(self) -> str:
        """Return a text as wide as any that `describe_voter` gives, for `Table.widest`."""
        ids = self.profile.voters if self.shows_voters else None
        return str(self.profile.read) + (make_widest_cell(ids, len(" (id )")) if ids else "")

    def describe_eliminations(self) -> dict[int, str]:
        """Return a note such as "Ash is out" for each round in which somebody goes out."""
        out: dict[int, list[int]] = {}
        for candidate, round_ in self.result.eliminations:
            out.setdefault(round_, []).append(candidate)
        events = {}
        for round_, gone in out.items():
            if gone[0] not in self.result.survivors:
                verb = "is out" if len(gone) == 1 else "are out"
            elif len(gone) == 1:
                verb = "is the last one standing, and wins"
            else:
                verb = "are the last standing, and win"
            events[round_] = f"{listing(self.labels[c] for c in gone)} {verb}"
        return events

    def summarise_eliminations(
        self, voter_noun: str, voter_by_round: Sequence[int], round_count: int, tied_rounds: int
    ) -> Iterator[Block]:
        """Give the summary of a long trace: who went out when, and how many rounds had a tie.

        This is a helper for `show_vetoes`. `voter_by_round` has the ballot or row that acts in each
        round, and `voter_noun` says which of the two it is.
        """
        out = [(candidate, round_) for candidate, round_ in self.result.eliminations if round_]
        unit, most = self.round_noun, self.rows_to_keep(len(out))
        rows = [
            (
                f"{round_:,}",
                self.describe_voter(voter_by_round[round_ - 1]),
                f"{self.labels[c]} (wins)" if c in self.result.survivors else self.labels[c],
            )
            for c, round_ in out[-most:]
        ]
        if rows:
            yield Table((unit.title(), f"By {voter_noun}", "Goes out"), "ntt", rows)
        shown = "only the eliminations"
        if len(out) > most:
            shown = f"the last {most} of {len(out):,} eliminations"
        yield Paragraph(
            f"Of {plural(round_count, unit)}, {tied_rounds:,} settled a tie for last choice. "
            + (f"This shows {shown}." if rows else "Nobody went out."),
            advice=f"--trace full shows every {unit} and candidate.",
        )

    # Why it can be trusted

    @property
    def matching_subject(self) -> str:
        """Whom the matching is for, in words that fill the {} of `matching_description`."""
        return "any of the winners" if self.result.tie else self.result.winners[0]

    def build_matching_table(self) -> Table | None:
        """Return a table with a row for each pair; or None, to show only the matching's sums."""
        return None

    def make_pair_explainer(self) -> Callable[[int, int], str]:
        """Return a function that says why a pair holds, from its ranking and whom it cancels.

        This is a helper for `build_matching_table`. To change the words, override `explain_pair`.
        """

        @lru_cache(maxsize=50_000)  # real ballots repeat: this saves a second on a million
        def reason(ranking: int, cancelled: int) -> str:
            if survivors := [c for c in self.result.survivors if c != cancelled]:
                return self.explain_pair(ranking, cancelled, survivors)
            return "cancels a vote for the winner"

        return reason

    def explain_pair(self, ranking: int, cancelled: int, survivors: list[int]) -> str:
        """Say why the ranking with this id may cancel a candidate, as in "ranks Ash above Birch".

        `survivors` are those whom the matching is for, less the cancelled one. There is at least
        one.
        """
        tiers = enumerate(self.profile.rankings[ranking])
        places = {c: place for place, tier in tiers for c in tier}
        weakest = max(survivors, key=lambda c: places.get(c, len(self.labels)))
        winner, other = self.labels[weakest], self.labels[cancelled]
        if weakest not in places:
            return f"assumed: ranks neither {winner} nor {other}"
        winner = "all who may win" if len(survivors) > 1 else winner
        if cancelled not in places:
            return f"ranks {winner}, and not {other}"
        relation = "above" if places[weakest] < places[cancelled] else "no lower than"
        return f"ranks {winner} {relation} {other}"

    def describe_distance(self) -> str:
        """Return what the bound limits, as in "total distance to Birch"."""
        return f"total distance to {listing(self.result.winners, last='or')}"

    def show_after_proof(self, *, in_full: bool) -> Iterator[Block]:
        """Give any blocks of the rule's own that go after the proof. `in_full` is as for vetoes."""
        return iter(())


ViewClass = type[View[Any]]
"""A subclass of `View` that lacks no abstract method."""


def pick_chart_rounds(
    eliminations: Sequence[tuple[int, int]], round_count: int, lines: Sequence[int]
) -> list[int]:
    """Return the rounds to plot: evenly spaced ones, and each in which one of `lines` goes out."""
    spaced = {round_count * i // 160 for i in range(161)}
    return sorted(spaced | {round_ for c, round_ in eliminations if c in lines})
