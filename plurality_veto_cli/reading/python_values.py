"""Rankings and counts as Python values, held to the types that can mean only one thing.

Whatever is not known to be a name, a tie, a ranking or a count is refused. A number is no name, so
that a table of ranks is never read as candidates called 1, 2 and 3.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import TypeVar

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.text.names import short_repr
from plurality_veto_cli.text.numerals import Amount, plural, simplify

T = TypeVar("T")
Rank = str | tuple[str, ...]
"""One name, "" for an empty rank, or the names of a tie."""
NamedRanking = tuple[Rank, ...]

_TEXT = (str, bytes, bytearray)
_TIES = (list, tuple, set, frozenset)
_MISSING = ("NAType", "NaTType", "MaskedConstant")
"""The classes of the missing values of pandas and NumPy, neither of which need be installed."""


def place_of(argument: str, number: int) -> str:
    """Return the words that name one entry of an argument in a message. It counts from 1."""
    return f"{argument}, ballot {number}"


def checked_rankings(rankings: object) -> list[NamedRanking]:
    """Return the rankings as tuples of ranks, or raise an error that names the first wrong one."""
    if hasattr(rankings, "columns"):
        raise InputError(
            "rankings cannot be a whole data frame. Give the rows of its columns of names, as in "
            'frame[["Rank 1", "Rank 2"]].to_numpy().'
        )
    if hasattr(rankings, "candidates"):
        raise InputError(
            f"rankings cannot be a whole {type(rankings).__name__}. Give its ballots as lists of "
            "names; docs/guides/working-with-other-tools.md has the lines for VoteKit and "
            "pref_voting."
        )
    if isinstance(rankings, Mapping):
        raise InputError(
            "rankings cannot be a mapping. If it leads from each ranking to its count, give "
            "list(mapping) and counts=list(mapping.values())."
        )
    checked = _check_entries("rankings", rankings, "rankings", _checked_ranking)
    if not checked:
        raise InputError("rankings is empty, so there is nothing to count.")
    return checked


def checked_counts(counts: object, rankings: int) -> list[Amount]:
    """Return an exact count for each of so many rankings. With no counts, each is one ballot."""
    if counts is None:
        return [1] * rankings
    if hasattr(counts, "columns"):  # going through a frame gives its columns' labels
        raise InputError("counts cannot be a whole data frame. Give its one column of counts.")
    checked = _check_entries("counts", counts, "numbers", _checked_count)
    if len(checked) != rankings:
        raise InputError(
            f"counts has {plural(len(checked), 'number')}, for {plural(rankings, 'ranking')}."
        )
    return checked


def _check_entries(
    argument: str, value: object, contents: str, check: Callable[[object], T]
) -> list[T]:
    """Return what `check` makes of each entry of an argument, which must have them in order."""
    is_one_value = isinstance(value, (*_TEXT, Mapping)) or getattr(value, "ndim", 1) == 0
    if is_one_value or not isinstance(value, Iterable):
        raise InputError(f"{argument} cannot be {short_repr(value)}. Give a list of {contents}.")
    if isinstance(value, set | frozenset):
        raise InputError(f"{argument} cannot be a set, which has no order. Give a list.")
    checked = []
    for number, entry in enumerate(value, 1):
        try:
            checked.append(check(entry))
        except Fault as fault:
            raise fault.at(place_of(argument, number)) from None
    return checked


def _checked_ranking(ranking: object) -> NamedRanking:
    """Return one ballot's ranks. It may be a list, a tuple, an iterator or a row of an array."""
    if not isinstance(ranking, list | tuple):
        ranking = _as_list(ranking)
    # A plain string needs no check. That saves over a second on a million ballots.
    return tuple([rank if type(rank) is str else _checked_rank(rank) for rank in ranking])


def _as_list(ranking: object) -> list[object]:
    """Return the items of a ranking that is neither a list nor a tuple."""
    if isinstance(ranking, _TEXT):
        raise Fault(
            f"{short_repr(ranking)} is a string, where a list of names belongs. For a ballot with "
            "one name, put that name in a list; if it has several, split it."
        )
    if isinstance(ranking, Set | Mapping):
        raise Fault(f"{short_repr(ranking)} does not say who is best. Give a list, best first.")
    is_a_row = getattr(ranking, "ndim", None) == 1
    if isinstance(ranking, Sequence | Iterator) or (is_a_row and isinstance(ranking, Iterable)):
        return list(ranking)
    raise Fault(f"{short_repr(ranking)} is no list of names. A blank ballot is an empty list.")


def _checked_rank(rank: object) -> Rank:
    """Return a name, or a tie's names in a fixed order, since a set has none of its own."""
    if not isinstance(rank, _TIES):
        return _checked_name(rank)
    tied = sorted(filter(None, map(_checked_name, rank)))
    return tuple(tied) if len(tied) > 1 else "".join(tied)


def _checked_name(name: object) -> str:
    """Return a name as plain text; or "" for None, NaN and other missing values."""
    if isinstance(name, str):
        return str.__str__(name)  # of an enumeration's member, this is its value
    is_nan = isinstance(name, Real) and name != name
    if name is None or is_nan or type(name).__name__ in _MISSING:
        return ""
    if isinstance(name, _TIES):
        raise Fault(f"{short_repr(name)} is inside a tie, which holds only names.")
    raise Fault(
        f"{short_repr(name)} is no name. A ranking lists names as text, best first. If this does "
        "stand for a candidate, give str() of it. If it is a rank or a count in a table, give read "
        "that table as CSV."
    )


def _exact_value(number: object) -> Amount | None:
    """Return a number's exact value; or None if it has none. A float is taken as it prints."""
    if isinstance(number, bool):
        return None
    if isinstance(number, Integral):
        return int(number)
    if isinstance(number, Rational):
        return Fraction(int(number.numerator), int(number.denominator))
    if isinstance(number, Real | Decimal):
        decimal = Decimal(str(number))
        if decimal.is_finite() and abs(decimal.adjusted()) <= limits.DIGITS:
            return Fraction(decimal)
    return None


def _checked_count(count: object) -> Amount:
    """Return a count or weight exactly, or refuse what is none."""
    amount = _exact_value(count)
    if amount is None or amount < 0 or max(amount, amount.denominator) >= 10**limits.DIGITS:
        raise Fault(
            f"{short_repr(count)} is not a count or weight: that is a number, 0 or more, of up to "
            f"{limits.DIGITS} digits."
        )
    return simplify(amount)
