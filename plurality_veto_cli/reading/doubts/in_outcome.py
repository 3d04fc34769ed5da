"""The fourth rule of reading: the outcome must look like an election.

Each of these signs stops a reading that was guessed, and is a doubt on one that was recognised.
"""

import re
from collections.abc import Iterator
from itertools import chain

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.reading.assembly.settling_names import YEAR
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import plural

_MANY_NAMES = 5
"""With fewer, a vote in which everyone marks one name is an ordinary one."""

_ON_PURPOSE = ("duplicate", "not on the roll", "withdrawn")
_SAY_HOW = "Say how the table is laid out, with --header, --columns and --layout."


def _one_candidate(usage: NameStatistics) -> Iterator[FoundDoubt]:
    if len(usage.names) == len(usage.unvouched) == 1 and not usage.profile.reading.withdrawn:
        text = f"{usage.label}: {usage.shown(0)} is the only candidate."
        yield FoundDoubt("one candidate", text, usage.guessed, otherwise=_SAY_HOW, of_names=True)


def _most_set_aside(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Ballots that a flag sets aside on purpose are no sign of anything."""
    profile = usage.profile
    aside = {k: n for k, n in profile.reading.set_aside.items() if k not in _ON_PURPOSE}
    if 2 * sum(aside.values()) > profile.read > FEW and profile.weight:
        why = listing(f"{n:,} {reason}" for reason, n in aside.items())
        text = f"{usage.label}: most of the {profile.read:,} ballots are set aside: {why}."
        if 2 * aside.get("overvote", 0) <= profile.read:  # so many have a sign of their own
            yield FoundDoubt("lost", text, usage.guessed, otherwise=_SAY_HOW)


def _letterless(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """`007` and `2027` are names where voters rank them as they do the others."""
    letterless = [c for c in usage.unlisted if not any(map(str.isalpha, usage.names[c]))]
    if len(letterless) in (0, len(usage.names)):
        return
    alone, tied, ranked = set[int](), set[int](), set[int]()
    for row in usage.written:
        has_several = len(set(chain(*row.ranks))) > 1
        for tier in row.ranks:
            if len(tier) > 1:
                tied.update(tier)
            elif has_several:
                ranked.update(tier)
            else:
                alone.update(tier)
    only_tied = [c for c in letterless if c in tied - alone - ranked]
    if only_tied and not alone and not ranked:
        text = (
            f"{usage.place(only_tied[0])}: {listing(map(usage.shown, only_tied), 3)} would be "
            "candidates, each tied with a name. These look like pairs of a rank and a name."
        )
        yield FoundDoubt("letterless", text, True, otherwise="List only the names.", of_names=True)
        return
    for c in letterless:
        name = usage.names[c]
        is_number = name.isdigit() and usage.ballots(c) < 2
        if c in ranked or not ranked or is_number or re.fullmatch(YEAR, name):
            continue
        text = (
            f"{usage.place(c)}: {usage.shown(c)} is counted as a candidate, though it has no "
            "letters and no ballot ranks it above or below a name."
        )
        offer = Offer("If it is no mark", {"unranked": [name]})
        yield FoundDoubt("letterless", text, usage.guessed, (offer,), of_names=True)


def _no_second_choice(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Each whole ranking may have been taken for one name."""
    rankings, names = usage.profile.rankings, len(usage.unlisted)
    if names >= _MANY_NAMES and all(len(ranking) <= 1 for ranking in rankings):
        text = (
            f"{usage.label}: there are {plural(names, 'name')}, and no ballot has a second "
            "choice. Each whole ranking may have been read as one name."
        )
        otherwise = "Give each rank a column, or put > between the names."
        yield FoundDoubt(
            "no second choice", text, usage.guessed, otherwise=otherwise, of_names=True
        )


SIGNS = (_one_candidate, _most_set_aside, _letterless, _no_second_choice)
