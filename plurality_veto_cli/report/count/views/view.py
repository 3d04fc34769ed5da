"""The sections of a report, as they are unless a kind of result has its own."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import starts_from_first_choices
from plurality_veto_cli.report import count_settings
from plurality_veto_cli.report.blocks import Block, Paragraph, Table
from plurality_veto_cli.text.names import full_listing, is_label_for_many, listing, quoted
from plurality_veto_cli.text.numerals import Amount, plural, readable

R = TypeVar("R", bound=Result)
ScoreHistory = list[tuple[float, list[float]]]
"""Moments, each with the scores of the candidates that a chart draws."""

SMALL = 50
"""Up to this many turns, a report shows every one."""


class ChartLines(NamedTuple):
    names: Sequence[str]
    scores: Sequence[Amount]
    survivors: Sequence[int]
    winners: Sequence[int]
    eliminations: Sequence[tuple[int, int]]
    caption: str = (
        "Each line is a candidate's points. It falls as the ballots veto that candidate, and a "
        "cross marks who goes out."
    )


def make_widest_cell(texts: Sequence[str] | None, extra: int = 0) -> str:
    return "x" * (max(map(len, texts or [""])) + extra)


class View(ABC, Generic[R]):
    """The words and tables of one rule's report. Its file ends with `VIEW: ViewClass = ...`."""

    round_noun = "round"
    axis_title = "Rounds: ballots that have had their veto"
    """What runs along the bottom of the chart."""
    axis_note = ""
    """A sentence for readers who could mistake what `moment_in_words` gives."""
    assumptions_are_about = "candidates whom voters left unranked"
    matching_heading = "The perfect matching"
    alternative_noun = "candidate"
    order_names = count_settings.ORDER_NAMES
    most_rows: float = 10
    """A longer table of candidates is cut to its chief rows."""
    survivors_win = True
    """Whether those who stand at the end have won."""
    shows_voters = False

    def __init__(self, result: R) -> None:
        self.result, self.profile, self.labels = result, result.profile, result.labels

    @property
    @abstractmethod
    def rule_description(self) -> str:
        """The rule in a few sentences."""

    @property
    @abstractmethod
    def matching_description(self) -> str:
        """What the matching shows, in a few sentences, with {} for the winner."""

    @property
    def title(self) -> str:
        """The name of the rule, as a report gives it."""
        return self.result.traits.title

    @property
    def turn_count(self) -> int:
        return self.profile.counted

    def shows_every_turn(self, detail: str) -> bool:
        """`detail` is `--trace`."""
        return detail == "full" or (detail == "auto" and self.turn_count <= SMALL)

    def rows_to_keep(self, rows: int) -> int:
        return rows if rows <= self.most_rows else int(self.most_rows) - 3

    # The winner

    def write_headline(self) -> str:
        winners = full_listing(self.result.winners)
        return f"Tied winners: {winners}" if self.result.tie else f"Winner: {winners}"

    def refer_to(self, label: int) -> str:
        return self.labels[label]

    def describe_no_rival(self) -> str:
        return "There was no other candidate."

    def explain_win(self, winner: int, rival: int) -> Iterator[str]:
        """What the two began with, and what decided it."""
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
        """When whoever goes out in this round does so."""

    def list_cautions(self) -> Iterator[Block]:
        yield from self.warn_of_write_in_winners()
        yield from self.warn_of_unfilled_seats("one")

    def warn_of_write_in_winners(self) -> Iterator[Block]:
        winners = [name for count in self.result.counts for name in count.winners]
        for label in filter(is_label_for_many, winners):
            yield Paragraph(
                f"{quoted(label)} is a label for whoever was written in, and no one person.",
                warning=True,
                advice="Have the write-ins named, and count again; or leave them out with "
                "--withdraw.",
            )

    def warn_of_unfilled_seats(self, elects: object) -> Iterator[Block]:
        seats = self.profile.reading.seats
        if seats > 1 and seats != elects and "places" not in self.result.options:
            yield Paragraph(
                f"The file names {seats} seats, and this count elects {elects}.",
                warning=True,
                advice=f"To fill them all, use --places {seats} or --rule committee --seats "
                f"{seats}. Neither is proportional.",
            )

    def list_settings(self) -> Iterator[tuple[str, str]]:
        options = self.result.options
        if "order" in options:
            yield "Order", count_settings.describe_order(options, self.order_names)
        if "ties" in options:
            yield (
                "Ties",
                count_settings.describe_tie_rule(options, self.result.traits.splits_weights),
            )

    # How

    def introduce_those_never_in(self) -> str:
        return "Out before round 1, with no first choices"

    def show_before_vetoes(self) -> Iterator[Block]:
        return iter(())

    @abstractmethod
    def show_vetoes(self, in_full: bool) -> Iterator[Block]: ...

    def show_after_vetoes(self) -> Iterator[Block]:
        return iter(())

    @abstractmethod
    def csv_lines(self) -> Iterator[str]:
        """The trace, which can be given back as an order file."""

    @abstractmethod
    def trace_scores(self, drawn: Sequence[int]) -> ScoreHistory: ...

    def chart_lines(self) -> ChartLines:
        """What the chart of the scores has a line for."""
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
        """A ballot, or a row: by number, with its id where the id says more."""
        if not self.shows_voters:
            return str(index + 1)
        ids = (
            self.profile.voters if self.result.traits.splits_weights else self.profile.ballot_voters
        )
        number, id_ = str(index + 1), ids[index] if ids else ""
        if id_ in ("", number):
            return number
        return f"{number} (id {id_})" if id_.isdigit() else f"{number} ({id_})"

    def widest_voter(self) -> str:
        ids = self.profile.voters if self.shows_voters else None
        return str(self.profile.read) + (make_widest_cell(ids, len(" (id )")) if ids else "")

    def describe_eliminations(self) -> dict[int, str]:
        """What to say of each round in which somebody goes out."""
        out: dict[int, list[int]] = {}
        for candidate, round_ in self.result.eliminations:
            out.setdefault(round_, []).append(candidate)
        events = {}
        for round_, gone in out.items():
            verb = "is out" if len(gone) == 1 else "are out"
            if gone[0] in self.result.survivors:
                verb = "are the last standing, and win"
                verb = "is the last one standing, and wins" if len(gone) == 1 else verb
            events[round_] = f"{listing(self.labels[c] for c in gone)} {verb}"
        return events

    def summarise_eliminations(
        self, voter_noun: str, voter_by_round: Sequence[int], round_count: int, tied_rounds: int
    ) -> Iterator[Block]:
        """The summary of a long trace. `by` has the ballot or row that acts in each round."""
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
        """Whom the matching is for."""
        return "any of the winners" if self.result.tie else self.result.winners[0]

    def build_matching_table(self) -> Table | None:
        """Pair by pair, where it has such pairs."""
        return None

    def make_pair_explainer(self) -> Callable[[int, int], str]:
        """From a ranking and the candidate it cancels, to why that pair holds."""

        @lru_cache(maxsize=50_000)
        def reason(ranking: int, cancelled: int) -> str:
            rivals = [c for c in self.result.survivors if c != cancelled]
            return (
                self.explain_pair(ranking, cancelled, rivals)
                if rivals
                else "cancels a vote for the winner"
            )

        return reason

    def explain_pair(self, ranking: int, cancelled: int, rivals: list[int]) -> str:
        tiers = enumerate(self.profile.rankings[ranking])
        places = {c: place for place, tier in tiers for c in tier}
        weakest = max(rivals, key=lambda c: places.get(c, len(self.labels)))
        winner, other = self.labels[weakest], self.labels[cancelled]
        if weakest not in places:
            return f"assumed: ranks neither {winner} nor {other}"
        winner = "all who may win" if rivals[1:] else winner
        if cancelled not in places:
            return f"ranks {winner}, and not {other}"
        relation = "above" if places[weakest] < places[cancelled] else "no lower than"
        return f"ranks {winner} {relation} {other}"

    def describe_distance(self) -> str:
        """What the bound is about."""
        return f"total distance to {listing(self.result.winners, last='or')}"

    def show_after_proof(self, in_full: bool) -> Iterator[Block]:
        return iter(())


ViewClass = type[View[Any]]
"""A subclass of `View` that lacks no abstract method."""

CSV_COLUMNS = "round,ballot,vetoes,cancels,score_left"


def pick_chart_rounds(
    eliminations: Sequence[tuple[int, int]], length: int, drawn: Sequence[int]
) -> list[int]:
    """Evenly spaced rounds, and each in which a drawn candidate goes out."""
    spaced = {length * i // 160 for i in range(161)}
    return sorted(spaced | {round_ for c, round_ in eliminations if c in drawn})
