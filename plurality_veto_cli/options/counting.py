"""The options that say how ballots are counted."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, NamedTuple

from plurality_veto_cli.model.profile import ListedOrder
from plurality_veto_cli.options.declaring import Kind, choice, declared_in, option
from plurality_veto_cli.options.sections import COMMON, FOR_RULES, SEATS, TIES
from plurality_veto_cli.text.numerals import Amount

DEFAULT_ORDER = "file"
DEFAULT_TIES = "share"
DEFAULT_SCORES = "plurality"
DEFAULT_DEAD_HEAT = "report"


class Turn(NamedTuple):
    """What a function that chooses the next voter is told."""

    round: int
    scores: Mapping[str, int]
    """Of those who still stand."""
    waiting: Set[int]
    """The numbers of the ballots that have not had their turn."""


VoterOrder = str | ListedOrder | Sequence[int] | Callable[[Turn], int] | None
Scores = str | Mapping[str, Amount | str] | None


# fmt: off
@dataclass(frozen=True, eq=False, repr=False)
class RuleOptions:
    """How ballots are counted. None means that one was not given."""

    order: VoterOrder = choice(
        ("file", "reverse", "random"), COMMON, f"The voter order. Default: {DEFAULT_ORDER}.")
    seed: str | None = option(
        Kind.TEXT, "TEXT", COMMON,
        "The public seed of a random order, of lots, and of a lottery's draw.")
    ties: str | None = choice(
        ("share", "fewest", "lot"), TIES,
        f"Who is vetoed among tied last choices. Default: {DEFAULT_TIES}.")
    tie_order: Sequence[str] | None = option(
        Kind.RECORD, "A,B,C", TIES, "Settle ties by this list of all candidates, best first.")
    scores: Scores = option(
        Kind.TEXT, "KIND", FOR_RULES,
        "fractional, simultaneous: plurality, uniform, borda or NAME=W,...")
    rounds: int | str | None = option(
        Kind.TEXT, "K", FOR_RULES,
        "k-round: the vetoes to run, as a number or a share such as 50%.")
    flow: str | None = option(
        Kind.TEXT, "NAME", FOR_RULES, "k-round: add Theorem 3's flow to this candidate.")
    seats: int | None = option(
        Kind.NUMBER, "K", FOR_RULES, "committee: its size. Other rules take --places.")
    q: int | None = option(
        Kind.NUMBER, "Q", FOR_RULES, "committee: voters judge by their Q-th favourite.")
    start: int | str | None = option(
        Kind.TEXT, "B", FOR_RULES, "chain: the ballot that starts. Default: the first counted.")
    places: int | None = option(
        Kind.NUMBER, "K", COMMON, "Fill K seats, by counting again without each winner.", least=1)
    none_of_the_above: str | None = option(
        Kind.TEXT, "NAME", SEATS, "This choice takes no seat. Once it wins, no more are filled.")
    dead_heat: str | None = choice(
        ("report", "lot"), SEATS,
        f"Leave tied winners undecided, or draw lots from --seed. Default: {DEFAULT_DEAD_HEAT}.")
    # fmt: on

    @staticmethod
    def as_recorded(recorded: Mapping[str, Any]) -> RuleOptions:
        """Return the options under which a count records what a verified result has."""
        given = {name: recorded[name] for name in COUNTING if name in recorded}
        if given.get("order") == "listed":
            given["order"] = ListedOrder(recorded["order_list"], recorded.get("vetoes"))
        if given["ties"] == "order":
            del given["ties"]
        return RuleOptions(**given)

    @property
    def needs_seed(self) -> bool:
        """Whether the order or the tie rule is random, so that a count must have a seed."""
        return self.order == "random" or self.ties == "lot"

    @property
    def can_use_seed(self) -> bool:
        """Whether a seed may play a part. Lots between winners need one only if there is a tie."""
        return self.needs_seed or self.dead_heat == "lot"

    @property
    def says_who_is_seated(self) -> bool:
        """Whether any option is about who takes a seat, so that the result lists those who do."""
        return any(getattr(self, name) is not None for name in SEATING)


COUNTING = declared_in(RuleOptions)
SEATING = ("places", "none_of_the_above", "dead_heat")
"""The options about who takes a seat. A result with any of them says who is elected."""


def starts_from_first_choices(recorded: Mapping[str, Any]) -> bool:
    """Whether a result's options say that each candidate's starting score is his first choices."""
    return bool(recorded.get("scores", DEFAULT_SCORES) == "plurality")
