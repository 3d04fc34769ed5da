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

_WORDS_IN_A_SENTENCE = 5
"""A last row with one such long name, which nobody else wrote, is likelier a remark."""


def _doubt_rows_set_apart(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt the rows before a table's first empty line, or after its last, if unlike the rest."""
    stop = 0
    for file in statistics.files:
        start, stop = stop, stop + len(file.rows)
        if not (file.rows and _has_a_row_of_names_per_ballot(file)):
            continue
        for cut in _possible_cuts(statistics, file, statistics.profile.rows[stop - 1]):
            if doubt := _doubt_cut(statistics, file, statistics.profile.rows[start:stop], cut):
                yield doubt
                break


def _possible_cuts(statistics: NameStatistics, file: RawBallots, last_ranking: int) -> list[int]:
    """Return the rows that follow the first and the last empty line, or that are a last remark."""
    rows = range(len(file.rows))
    breaks = [*file.breaks[:1], *file.breaks[-1:]] if len(file.breaks) < ENOUGH else []
    cuts = [bisect_left(rows, line, key=file.line) for line in breaks]
    last_names = [statistics.names[c] for c in _candidates_on(statistics, [last_ranking])]
    if len(last_names) == 1 and len(last_names[0].split()) >= _WORDS_IN_A_SENTENCE:
        cuts.append(rows[-1])
    return [cut for cut in cuts if 0 < cut < len(rows)]


def _doubt_cut(
    statistics: NameStatistics, file: RawBallots, rankings: Sequence[int], cut: int
) -> FoundDoubt | None:
    """Return a doubt if the fewer rows, above row `cut` or from it on, are unlike the others."""
    upper, lower = slice(cut), slice(cut, None)
    if 2 * cut < len(rankings):
        odd, usual = upper, lower
        offer = Offer("To count only the lower part", {"rows": f"{file.line(cut)}-"})
    else:
        odd, usual = lower, upper
        offer = Offer("To count only the upper part", {"rows": f"-{file.line(cut - 1)}"})
    names_differ = _each_has_an_unknown_name(statistics, rankings[odd], rankings[usual])
    if not (names_differ or _have_words_for_ids(file.voters[odd], file.voters[usual])):
        return None
    text = (
        f"{file.place(cut)}: the rows from here on are unlike those above, in their names or their "
        "ids, so some of them may be no ballots."
    )
    return FoundDoubt("lines", text, offers=(offer,))


def _each_has_an_unknown_name(
    statistics: NameStatistics, odd: Sequence[int], usual: Sequence[int]
) -> bool:
    """Whether each of some rankings has a name that no roster lists, and no usual ranking has."""
    known = _candidates_on(statistics, usual)
    unknown = set(statistics.unlisted) - known
    marked = [names for ranking in set(odd) if (names := _candidates_on(statistics, [ranking]))]
    return bool(known and marked) and all(names & unknown for names in marked)


def _have_words_for_ids(odd_ids: Sequence[str], usual_ids: Sequence[str]) -> bool:
    """Whether some rows have words, such as "Winner", where the usual ones have numbered ids."""

    def has_a_digit(voter: str) -> bool:
        return any(map(str.isdigit, voter))

    are_words = all(voter and not has_a_digit(voter) for voter in odd_ids)
    return bool(odd_ids and usual_ids) and are_words and all(map(has_a_digit, usual_ids))


def _has_a_row_of_names_per_ballot(file: RawBallots) -> bool:
    """Whether a file is a table in which each row is one ballot, with names written out."""
    return file.plan.traits.has_name_cells and file.plan.traits.row_is_a_ballot


def _candidates_on(statistics: NameStatistics, rankings: Sequence[int]) -> set[int]:
    """Return the candidates that any of some rankings has."""
    return {c for ranking in set(rankings) for c in chain(*statistics.profile.rankings[ranking])}


def _doubt_second_header(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop at a row whose only name is a header's word, such as "ballot" or "ranking"."""
    if len(statistics.names) < 2 or not any(map(_has_a_row_of_names_per_ballot, statistics.files)):
        return
    for c in statistics.unlisted:
        if comparison_key(statistics.names[c]) not in words.RANKING:
            continue
        is_seldom = is_rare(statistics.ballots_ranking(c), statistics.profile.counted)
        if is_seldom and statistics.is_always_the_only_rank(c):
            place = statistics.first_place_of(c)
            yield _stop_at_header(place, "Give joined files as separate arguments.")


def _doubt_header_among_numbers(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop a guess in which one row has several names, and all the other rows have only numbers."""
    worded = [c for c in statistics.unlisted if not statistics.names[c].isdigit()]
    if statistics.guessed and 1 < len(worded) < len(statistics.unlisted):
        rankings = {index for c in worded for index in statistics.rankings_with(c)}
        are_on_one_ballot = len(rankings) == 1 and statistics.ballots_ranking(worded[0]) == 1
        if are_on_one_ballot and statistics.profile.counted > 1:
            yield _stop_at_header(statistics.first_place_of(worded[0]), "Move it to the top.")


def _stop_at_header(place: str, remedy: str) -> FoundDoubt:
    """Return the doubt that stops the count at a header among the ballots."""
    text = f"{place}: this row reads as a header, but is counted as a ballot."
    return FoundDoubt("header", text, stops=True, otherwise=remedy, roster_settles=True)


CHECKS = (_doubt_second_header, _doubt_header_among_numbers, _doubt_rows_set_apart)
