"""Signs that some lines of a table are no ballots: a key, a remark, or another table."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import chain

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.thresholds import ENOUGH, is_rare
from plurality_veto_cli.text.names import comparison_key

_SENTENCE = 5
"""Words. A last row with one such name, which nobody else wrote, is likelier a remark."""


def _rows_set_apart(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt the rows before a table's first empty line, or after its last, if unlike the rest."""
    offset = 0
    for file in usage.files:
        rankings = (
            usage.profile.rows[offset : offset + len(file.rows)]
            if _has_a_row_of_names_per_ballot(file)
            else []
        )
        offset += len(file.rows)
        for cut in _cuts(usage, file, rankings) if rankings else ():
            is_upper_odd = 2 * cut < len(rankings)
            parts = slice(cut), slice(cut, None)
            odd, usual = parts if is_upper_odd else parts[::-1]
            names_differ = _each_has_an_unknown_name(usage, rankings[odd], rankings[usual])
            if names_differ or _have_words_for_ids(file.voters[odd], file.voters[usual]):
                rows = f"{file.line(cut)}-" if is_upper_odd else f"-{file.line(cut - 1)}"
                text = (
                    f"{file.place(cut)}: the rows from here on are unlike those above, in their "
                    "names or their ids, so some of them may be no ballots."
                )
                when = f"To count only the {'lower' if is_upper_odd else 'upper'} part"
                yield FoundDoubt("lines", text, offers=(Offer(when, {"rows": rows}),))
                break


def _each_has_an_unknown_name(
    usage: NameStatistics, odd: Sequence[int], usual: Sequence[int]
) -> bool:
    """Whether each of some rankings has a name that no roster lists, and no usual ranking has."""
    known = _names_on(usage, usual)
    strangers = set(usage.unlisted) - known
    marked = [names for ranking in set(odd) if (names := _names_on(usage, [ranking]))]
    return bool(known and marked) and all(names & strangers for names in marked)


def _have_words_for_ids(odd_ids: Sequence[str], usual_ids: Sequence[str]) -> bool:
    """Whether some rows have words, such as "Winner", where the usual ones have numbered ids."""

    def has_a_digit(voter: str) -> bool:
        return any(map(str.isdigit, voter))

    are_words = all(voter and not has_a_digit(voter) for voter in odd_ids)
    return bool(odd_ids and usual_ids) and are_words and all(map(has_a_digit, usual_ids))


def _has_a_row_of_names_per_ballot(file: RawBallots) -> bool:
    return file.plan.traits.has_name_cells and file.plan.traits.row_is_a_ballot


def _cuts(usage: NameStatistics, file: RawBallots, rankings: Sequence[int]) -> list[int]:
    """Return the rows that follow the first and the last empty line, or that are a last remark."""
    rows = range(len(file.rows))
    breaks = [*file.breaks[:1], *file.breaks[-1:]] if len(file.breaks) < ENOUGH else []
    cuts = [bisect_left(rows, line, key=file.line) for line in breaks]
    last = [usage.names[c] for c in _names_on(usage, rankings[-1:])]
    if len(last) == 1 and len(last[0].split()) >= _SENTENCE:
        cuts.append(rows[-1])
    return [cut for cut in cuts if 0 < cut < len(rows)]


def _names_on(usage: NameStatistics, rankings: Sequence[int]) -> set[int]:
    return {c for ranking in set(rankings) for c in chain(*usage.profile.rankings[ranking])}


def _second_header(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop at a row whose only name is a header's word, such as "ballot" or "ranking"."""
    for c in usage.unlisted if any(map(_has_a_row_of_names_per_ballot, usage.files)) else ():
        if comparison_key(usage.names[c]) in words.RANKING and is_rare(
            usage.ballots(c), usage.profile.counted
        ):
            is_alone = all(len(usage.profile.rankings[index]) == 1 for index in usage.holding(c))
            if is_alone and len(usage.names) > 1:
                yield _stop_at_header(usage.place(c), "Give joined files as separate arguments.")


def _header_among_numbers(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop a guess in which one row has several names, and all the other rows have only numbers."""
    worded = [c for c in usage.unlisted if not usage.names[c].isdigit()]
    if usage.guessed and 1 < len(worded) < len(usage.unlisted):
        rankings = {index for c in worded for index in usage.holding(c)}
        are_on_one_ballot = len(rankings) == 1 and usage.ballots(worded[0]) == 1
        if are_on_one_ballot and usage.profile.counted > 1:
            yield _stop_at_header(usage.place(worded[0]), "Move it to the top.")


def _stop_at_header(place: str, remedy: str) -> FoundDoubt:
    """Return the sign that stops the count at a header among the ballots."""
    text = f"{place}: this row reads as a header, but is counted as a ballot."
    return FoundDoubt("header", text, True, otherwise=remedy, of_names=True)


SIGNS = (_second_header, _header_among_numbers, _rows_set_apart)
