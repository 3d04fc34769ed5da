"""Signs that the outcome of a reading does not look like an election.

As a rule, such a sign stops a reading that was guessed, and is a doubt on one that was recognised.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.reading.assembly.profile import SampledRows
from plurality_veto_cli.reading.assembly.settling_names import YEAR
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import plural

_MANY_NAMES = 5
"""With fewer, a vote in which everyone marks one name is an ordinary one."""

_SET_ASIDE_ON_PURPOSE = ("duplicate", "not on the roll", "withdrawn")
_SAY_HOW = "Say how the table is laid out, with --header, --columns and --layout."


def _doubt_one_candidate(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt an election with one candidate, unless the user named him or others withdrew."""
    has_one_unvouched = len(statistics.names) == len(statistics.unvouched) == 1
    if has_one_unvouched and not statistics.profile.reading.withdrawn:
        text = f"{statistics.label}: {statistics.quoted_name(0)} is the only candidate."
        yield FoundDoubt(
            "one candidate", text, stops=statistics.guessed, otherwise=_SAY_HOW, roster_settles=True
        )


def _doubt_most_set_aside(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a reading that sets aside most ballots, beyond those that a flag sets aside."""
    profile = statistics.profile
    set_aside = profile.reading.set_aside
    lost = {reason: n for reason, n in set_aside.items() if reason not in _SET_ASIDE_ON_PURPOSE}
    most_are_lost = 2 * sum(lost.values()) > profile.read
    most_are_overvotes = 2 * lost.get("overvote", 0) > profile.read  # that has a doubt of its own
    if most_are_lost and not most_are_overvotes and profile.read > FEW and profile.weight:
        reasons = listing(f"{n:,} {reason}" for reason, n in lost.items())
        text = f"{statistics.label}: most of the {profile.read:,} ballots are set aside: {reasons}."
        yield FoundDoubt("lost", text, stops=statistics.guessed, otherwise=_SAY_HOW)


def _doubt_letterless_names(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt each name without letters, unless voters rank it as they do the others, as `007`."""
    letterless = [c for c in statistics.unlisted if not any(map(str.isalpha, statistics.names[c]))]
    if len(letterless) in (0, len(statistics.names)):
        return
    alone, tied, ranked = _candidates_by_use(statistics.name_rows)
    if ranked:
        for candidate in letterless:
            if candidate not in ranked:
                yield from _doubt_unranked_letterless_name(statistics, candidate)
    elif not alone and (suspects := [c for c in letterless if c in tied]):
        names = listing(map(statistics.quoted_name, suspects), 3)
        text = (
            f"{statistics.first_place_of(suspects[0])}: {names} would be candidates, each tied "
            "with a name. These look like pairs of a rank and a name."
        )
        yield FoundDoubt(
            "letterless", text, stops=True, otherwise="List only the names.", roster_settles=True
        )


def _candidates_by_use(rows: Iterable[SampledRows]) -> tuple[set[int], set[int], set[int]]:
    """Return the candidates that some row has alone; in a tie; and above or below another."""
    alone, tied, ranked = set[int](), set[int](), set[int]()
    for row in rows:
        has_several = len(set(chain(*row.ranks))) > 1
        for tier in row.ranks:
            if len(tier) > 1:
                tied.update(tier)
            elif has_several:
                ranked.update(tier)
            else:
                alone.update(tier)
    return alone, tied, ranked


def _doubt_unranked_letterless_name(
    statistics: NameStatistics, candidate: int
) -> Iterator[FoundDoubt]:
    """Doubt a letterless name that is never ranked with others, unless a year or a rare number."""
    name = statistics.names[candidate]
    is_a_stray_number = name.isdigit() and statistics.ballots_ranking(candidate) < 2
    if is_a_stray_number or re.fullmatch(YEAR, name):
        return
    text = (
        f"{statistics.first_place_of(candidate)}: {statistics.quoted_name(candidate)} is counted "
        "as a candidate, though it has no letters and no ballot ranks it above or below a name."
    )
    offer = Offer("If it is no mark", {"unranked": [name]})
    yield FoundDoubt(
        "letterless", text, stops=statistics.guessed, offers=(offer,), roster_settles=True
    )


def _doubt_no_second_choice(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt many names with no second choice anywhere, as when each ranking is read as one name."""
    rankings, names = statistics.profile.rankings, len(statistics.unlisted)
    if names >= _MANY_NAMES and all(len(ranking) <= 1 for ranking in rankings):
        text = (
            f"{statistics.label}: there are {plural(names, 'name')}, and no ballot has a second "
            "choice. Each whole ranking may have been read as one name."
        )
        otherwise = "Give each rank a column, or put > between the names."
        yield FoundDoubt(
            "no second choice",
            text,
            stops=statistics.guessed,
            otherwise=otherwise,
            roster_settles=True,
        )


CHECKS = (
    _doubt_one_candidate,
    _doubt_most_set_aside,
    _doubt_letterless_names,
    _doubt_no_second_choice,
)
