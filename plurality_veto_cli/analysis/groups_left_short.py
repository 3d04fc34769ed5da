"""The groups of voters to whom any proportional rule would have given another seat.

With n ballots and K seats, the Droop quota is n / (K + 1). A group is the ballots that rank exactly
some set of candidates above everyone else. With more than k quotas it is due k seats, if the set
has so many members. It is left short if fewer of them are elected.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from math import ceil

from plurality_veto_cli.analysis.matchings import from_bits
from plurality_veto_cli.model.profile import Profile, as_bits
from plurality_veto_cli.model.result import GroupLeftShort, Result
from plurality_veto_cli.text.numerals import Amount


def find_groups_left_short(result: Result) -> list[GroupLeftShort]:
    """Return every group that a result leaves short, the worst first. One seat leaves none.

    Seats that stay empty are not counted. An unfinished tie is taken to go the group's way.
    """
    profile = result.profile

    def bits_of(names: Iterable[str | None]) -> int:
        return as_bits(profile.candidates.index(name) for name in names if name is not None)

    seats_to_fill = result.seating.seats if result.seating else len(result.elected)
    seats = min(seats_to_fill, len(result.elected) + len(result.undecided))
    if seats < 2:
        return []
    elected, undecided = bits_of(result.elected), bits_of(result.undecided)
    none_of_the_above = bits_of([result.seating.none_of_the_above] if result.seating else [])
    quota, seats_open = Fraction(profile.weight, seats + 1), seats - len(result.elected)
    whole_quota = int(quota)

    groups = []
    for favourites, weight in _support_for_each_set(
        profile, none_of_the_above, elected | undecided
    ).items():
        if weight < whole_quota:  # most sets end here, before any arithmetic in fractions
            continue
        due = min(ceil(weight / quota) - 1, favourites.bit_count())
        won = (favourites & elected).bit_count()
        may_win = min((favourites & undecided).bit_count(), seats_open)
        if due > won + may_win:
            names = tuple(profile.candidates[c] for c in from_bits(favourites))
            groups.append(GroupLeftShort(names, weight, seats, due, won, may_win))
    return sorted(groups, key=lambda g: (g.won + g.may_win - g.due, -g.weight, len(g.favourites)))


def _support_for_each_set(
    profile: Profile, none_of_the_above: int, winners: int
) -> dict[int, Amount]:
    """Add up, for each set, the ballots that rank exactly that set above everyone else.

    Sets are bits. A ballot supports nobody from none of the above downwards. A set that has all
    the `winners` cannot be short, so it is left out.
    """
    support: dict[int, Amount] = defaultdict(int)
    bits = cache(as_bits)
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        favourites = 0
        for tier in ranking:
            favourites |= bits(tier)
            if favourites & none_of_the_above or favourites & winners == winners:
                break
            support[favourites] += weight
    return support
