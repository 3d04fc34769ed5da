"""A risk-limiting audit: which ballots to pull, and what their readings show. No state is kept."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plurality_veto_cli.audit.draw import Draw
from plurality_veto_cli.audit.risk import Test
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.profile import Profile, Ranking
from plurality_veto_cli.reading.readings import Reading

CONFIRMED, CONTINUE, HAND_COUNT = "confirmed", "continue", "hand count"


class Difference(NamedTuple):
    draw: int
    ballot: int
    recorded: Ranking
    found: Ranking | None
    """None if the paper is missing."""


@dataclass(frozen=True)
class Audit:
    """Draws and ballots are numbered from 1."""

    outcome: str
    margin: int
    """The proved margin, less one for each paper ballot that has no record."""
    expected: int
    """The size of the sample if no record is wrong."""
    risks: Sequence[float]
    """Before the first draw, and after each that was examined."""
    differences: Sequence[Difference]
    next: Mapping[int, int]
    """From draw to ballot: those still to be read, enough to finish if they all agree."""
    waiting: int
    """Readings that lie beyond a gap, and so do not count yet."""

    @property
    def examined(self) -> int:
        return len(self.risks) - 1


def run(
    profile: Profile,
    at_least: int,
    paper: int,
    seed: str,
    limit: float,
    readings: Sequence[Reading],
) -> Audit:
    margin = max(0, at_least - max(0, paper - profile.read))
    expected = Test(profile.read, margin).draws_to_reach(limit, {}) if margin else profile.read
    draw = Draw(profile.read, seed, likely=2 * (expected + len(readings)))
    by_draw = _placed(readings, draw, expected)
    differences = {
        number: Difference(number, reading.ballot, recorded, reading.ranking)
        for number, reading in sorted(by_draw.items())
        if _differ(
            profile,
            recorded := profile.rankings[profile.ballots[reading.ballot - 1]],
            reading.ranking,
        )
    }

    test = Test(profile.read, margin)
    risks = [test.risk]
    while test.drawn + 1 in by_draw and not test.has_failed:
        test.add(differs=test.drawn + 1 in differences)
        risks.append(test.risk)
    outcome = HAND_COUNT if test.has_failed else CONFIRMED if test.risk <= limit else CONTINUE
    seen = [difference for number, difference in differences.items() if number <= test.drawn]
    examined, to_read = test.drawn, {}
    if outcome == CONTINUE:
        last = test.draws_to_reach(limit, differences)
        to_read = {n: draw.ballot(n) for n in range(last, examined, -1) if n not in by_draw}
    return Audit(
        outcome,
        margin,
        expected,
        risks,
        seen,
        dict(sorted(to_read.items())),
        len(by_draw) - examined,
    )


def _differ(profile: Profile, recorded: Ranking, found: Ranking | None) -> bool:
    """A last choice means the same whether it is marked or left out."""

    def whole(ranking: Ranking) -> Ranking:
        rest = profile.unranked(ranking)
        return (*ranking, rest) if ranking and rest else ranking

    return found is None or whole(recorded) != whole(found)


def _placed(readings: Sequence[Reading], draw: Draw, expected: int) -> dict[int, Reading]:
    """The readings that are filled in, by draw. Every line must be one of this seed's list."""
    by_draw: dict[int, Reading] = {}
    for reading in readings:
        number = reading.draw or draw.number_of(reading.ballot, within=expected + len(readings))
        if not (number and number <= draw.size and draw.ballot(number) == reading.ballot):
            which = f"is not draw {number}" if number else "was not drawn"
            raise InputError(
                f"{reading.place}: ballot {reading.ballot} {which} under this seed. These readings "
                "are for another seed, or this ballot was not on the list."
            )
        if reading.filled and by_draw.setdefault(number, reading) is not reading:
            raise InputError(
                f"{reading.place}: ballot {reading.ballot} is read twice, first at "
                f"{by_draw[number].place}."
            )
    return by_draw
