"""Signs that a name is no candidate. Odd names are common, so each is judged by its use."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, combinations, pairwise
from typing import NamedTuple

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.reading.assembly.profile import SampledRows
from plurality_veto_cli.reading.assembly.settling_names import TICKET_RATIO, YEAR
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.cells import rank_in_cell
from plurality_veto_cli.reading.thresholds import FEW, MANY, NEARLY_ALL, SLIPS, SOME
from plurality_veto_cli.text.names import (
    EMAIL_ADDRESS,
    comparison_key,
    is_write_in,
    listing,
    quoted,
)
from plurality_veto_cli.text.numerals import plural

_JOINING_SIGNS = ("|", "/", "\\", ";", ",", ">", "=")
_JOINING_WORDS = (" and ", "&", "+", " or ", " - ", " ")
_WITH_A_COUNT = r"(?:\d+ ?(?:[*×:]|x ) ?(.+)|(.+?)(?: ?[*×^]| x) ?\d+)"
"""Such as `3 x Ash` or `Ash*3`."""
_WITH_A_PLACE = r"\d{1,3}[.)] (.+)"
"""Such as `1. Ash`."""
_WITH_A_CODE = r"(?:(.+?) ?[(\[#](\d+|\d+(?:\.\d+)? ?%|\d+ votes?)[)\]]?|(.+) (\d{4,}))"
"""Such as `Ash (1234)`, `Ash [12%]` or `Ash 1234`."""
_NO_MARK = (
    r"none|null|nil|n\.?a\.?|nan|blank|empty|0|skip(ped)?|exhausted|void|invalid|"
    r"(\w+ )?(abstain(s|ed)?|abstention)|\W*redacted\b.*|"
    r"spoil(t|ed)|under|under.?vot\w+|un(marked|ranked|voted)|[-?.*_]+|"
    r"not (ranked|voted|applicable)|"
    r"no (choice|preference|vote|selection|mark|answer|opinion|response|rank(ing)?)"
)
_OVERVOTE = r"over|ov|\W*over.?vot.*|multiple( marks| votes)?"
_BOOKKEEPING = r"^# |\d[-/.]\d\d?[-/.]\d|\d:\d\d|^(page \d|(grand )?totals?\W*$|exported|generated)"
"""A comment, a date, a time or a footer."""
_SYNTAX = (
    r'^choice_\d+_\d+:|\w!!\w|^="|^#/|^# alternative name|^\{".*":'
    r"|\w ?> ?\w.* ?> ?\w|^\d+( \d+){2,}$"
)
"""Pieces of other formats: an export's header, a formula, JSON, or a whole ranking."""
_DECORATION = r"[\u0300-\u036f'’]|</?\w+[^<>]*>|&#?\w+;|\x1b\[[\d;]*m"
"""Accents, apostrophes, HTML and a terminal's colour codes."""

_LONGEST = 300
"""A longer name is prose, and too slow to take apart."""
_LARGEST_YEAR = 9999
_EXPECTED_TOGETHER = 5
"""Where so many ballots should have two names, that none has is chance once in 150 times."""
_FILLS = 1 / 4
"""A word for no mark comes twice on at least this share of its ballots. No candidate does."""
_MOST_WITH_ONE_FORM, _MOST_LOOK_ALIKES = 5, 20
"""Limits on the names and the pairs that are compared, so that many write-ins take little time."""


def _are_indices(statistics: NameStatistics) -> bool:
    """Whether a Python program has numbered its candidates 0, 1, 2 and so on.

    A table of ranks, ticks or scores may have those numbers too, but then some row repeats one.
    """
    has_repeats = "repeated candidate" in statistics.profile.reading.irregular
    if not statistics.is_from_python or has_repeats:
        return False
    return set(statistics.names) == set(map(str, range(len(statistics.names))))


def _doubt_numbers_as_names(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt candidates whose names are ticks, ranks or a vendor's ids. Years are ordinary."""
    names = [
        statistics.names[c] for c in statistics.unlisted if not is_write_in(statistics.names[c])
    ]
    plans = [file.plan for file in statistics.files if file.rows]
    is_stated = statistics.options.layout and all(plan.traits.has_rank_columns for plan in plans)
    if len(names) < 2 or is_stated or _are_indices(statistics):
        return
    label, examples = statistics.label, listing(map(quoted, names), 4)
    if _are_ticks(names):
        text = f"{label}: the only marks are 0 and 1, as ticks are, and they name nobody."
        otherwise = "Ticks need headers with a candidate and a rank, such as Ash(1)."
        yield FoundDoubt("numbers", text, stops=True, otherwise=otherwise, explains_all=True)
    elif _are_vendors_ids(names, plans):
        text = (
            f"{label}: the marks are candidates' ids ({examples}), not names. Give the table of "
            "their names, which is published beside the ballots, as one more file."
        )
        yield FoundDoubt("numbers", text, stops=True, explains_all=True)
    elif _are_ranks(names):
        text = (
            f"{label}: the candidates are called {examples}. If those are ranks, each column "
            "needs its candidate's name as its header."
        )
        are_in_one_cell = any(plan.between == "," for plan in plans)
        yield FoundDoubt("numbers", text, stops=are_in_one_cell, roster_settles=True)


def _numbers_among(names: list[str]) -> list[int]:
    """Return the value of each name that is a whole number."""
    return [int(name) for name in names if name.isascii() and name.isdigit() and len(name) < 20]


def _are_ticks(names: list[str]) -> bool:
    """Whether the only names are 0 and 1."""
    return len(names) == 2 and sorted(_numbers_among(names)) == [0, 1]


def _are_vendors_ids(names: list[str], plans: list[Plan]) -> bool:
    """Whether most names are numbers too large for years, in a voting system's export."""
    ids = sum(number > _LARGEST_YEAR for number in _numbers_among(names))
    return 2 * ids > len(names) and any(plan.empty_is_absent for plan in plans)


def _are_ranks(names: list[str]) -> bool:
    """Whether every name is a small number, or a rank in words such as "2nd"."""
    numbers = _numbers_among(names)
    in_words = sum(not name.isdigit() and rank_in_cell(name) is not None for name in names)
    return len(numbers) + in_words == len(names) and max(numbers, default=0) <= len(names) + 1


def _doubt_joined_names(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt names that seem to be two candidates' marks in one cell, such as "Ash/Birch"."""
    joined_by_sign: dict[str, list[int]] = defaultdict(list)
    for candidate in statistics.unlisted:
        if sign := _sign_that_joins(statistics, candidate):
            joined_by_sign[sign].append(candidate)
    for sign, joined in joined_by_sign.items():
        names = listing(map(statistics.quoted_name, joined), 3)
        text = (
            f"{statistics.first_place_of(joined[0])}: {names} "
            f"{'join' if len(joined) > 1 else 'joins'} other candidates' names, and no ballot has "
            "both the whole and all its parts."
        )
        offer = Offer("If that is an overvote", {"overvote_separator": sign})
        if sign == " ":
            offer = Offer(offer.when, {"overvote_label": [statistics.names[c] for c in joined]})
        yield FoundDoubt(
            "joined",
            text,
            stops=sign in _JOINING_SIGNS and len(joined) > 1,
            offers=(offer,),
            otherwise="If that is an overvote, write overvote in its place.",
            roster_settles=True,
        )


def _sign_that_joins(statistics: NameStatistics, candidate: int) -> str:
    """Return the sign with which a name joins other candidates' names; or "" if it is its own.

    A joint ticket is its own: it is far commoner than its parts, or is ranked beside them.
    """
    ballots_ranking = statistics.ballots_ranking
    for sign in (*_JOINING_SIGNS, *_JOINING_WORDS):
        parts = _candidates_within(statistics, statistics.names[candidate], sign)
        if not parts or ballots_ranking(candidate) > TICKET_RATIO * max(
            map(ballots_ranking, parts)
        ):
            continue
        if sign in _JOINING_WORDS and any(ballots_ranking(candidate, part) for part in parts):
            return ""
        return "" if ballots_ranking(candidate, *parts) else sign
    return ""


def _candidates_within(statistics: NameStatistics, name: str, sign: str) -> list[int]:
    """Return the candidates whose names, joined by a sign, make this one; or else [].

    Their own names may have the sign in them.
    """
    if sign not in name or len(name) > _LONGEST:
        return []
    pieces, by_key = name.split(sign), statistics.candidate_by_key
    spelt_by: dict[int, list[int]] = {0: []}  # the candidates that spell the first so many pieces
    for start, stop in combinations(range(len(pieces) + 1), 2):
        if start in spelt_by and stop - start < len(pieces):
            candidate = by_key.get(comparison_key(sign.join(pieces[start:stop])))
            if candidate is not None:
                spelt_by.setdefault(stop, [*spelt_by[start], candidate])
    if sign == "|" and len(pieces) not in spelt_by:  # the other may be marked nowhere else
        return [by_key[key] for key in map(comparison_key, pieces) if key in by_key]
    return spelt_by.get(len(pieces), [])


class _NumberedName(NamedTuple):
    """A name that is another name with a number added."""

    stem: str
    """The key of the name without the number."""
    is_surely_added: bool
    """Whether the number is a count, a place or a vendor's code, as against a year or the like."""


def _split_off_number(name: str) -> _NumberedName | None:
    """Return a name without its count, place or code; or None if it has none."""
    if not re.search(r"\d", name) or is_write_in(name) or len(name) > _LONGEST:
        return None
    counted, placed = re.fullmatch(_WITH_A_COUNT, name), re.fullmatch(_WITH_A_PLACE, name)
    match = counted or re.fullmatch(_WITH_A_CODE, name) or placed
    if not match:
        return None
    stem, *codes = filter(None, match.groups())
    has_vendors_code = any(len(code) > 2 and not re.fullmatch(YEAR, code) for code in codes)
    return _NumberedName(comparison_key(stem), bool(counted or placed or has_vendors_code))


def _find_numbered_twins(statistics: NameStatistics) -> tuple[dict[int, int], list[int]]:
    """Return each candidate who seems to be another with a number added, with that other.

    Also return those of them whose number is surely added.
    """
    twins: dict[int, int] = {}
    sure: list[int] = []
    by_stem = dict(statistics.candidate_by_key)
    for c in statistics.unlisted:
        numbered = _split_off_number(statistics.names[c])
        if numbered is None:
            continue
        if numbered.is_surely_added:  # then two such names are twins, even with no bare one
            by_stem.setdefault(numbered.stem, c)
        other = by_stem.get(numbered.stem, c)
        if other == c:
            continue
        if statistics.ballots_ranking(c, other) < (1 - NEARLY_ALL) * statistics.ballots_ranking(c):
            twins[c] = other
            if numbered.is_surely_added:
                sure.append(c)
    return twins, sure


def _doubt_numbered_twins(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a candidate who is counted as two: with a vendor's code or a count, and without."""
    twins, sure = _find_numbered_twins(statistics)
    if not twins:
        return
    first, twin = next(iter(twins.items()))
    text = (
        f"{statistics.first_place_of(first)}: {statistics.quoted_name(first)} is "
        f"{statistics.quoted_name(twin)} with a code or a count, and voters do not rank the two "
        "together."
    )
    if len(twins) > 1:
        text += f" So it is with {plural(len(twins) - 1, 'more name')}."
    stops = len(sure) > 1 or any(statistics.ballots_ranking(c) >= MANY for c in sure)
    aliases = {statistics.names[c]: statistics.names[other] for c, other in twins.items()}
    if any(re.fullmatch(_WITH_A_COUNT, name) for name in aliases):
        otherwise = "A count needs a column of its own, headed count."
        yield FoundDoubt("coded", text, stops=stops, otherwise=otherwise, roster_settles=True)
    else:
        offer = Offer("If they are one", {"alias": aliases})
        yield FoundDoubt("coded", text, stops=stops, offers=(offer,), roster_settles=True)


def _doubt_twins_by_one_word(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a candidate who is counted as two: with a party or a title, and without."""
    for c in statistics.unlisted:
        name = statistics.names[c]
        words = comparison_key(name).split()
        if is_write_in(name) or "no" in words or "not" in words or re.search(r"\d", str(words)):
            continue
        for stem in dict.fromkeys([" ".join(words[1:]), " ".join(words[:-1])]):
            other = statistics.candidate_by_key.get(stem)
            if other is None or statistics.ballots_ranking(c, other):
                continue
            if _expected_together(statistics, c, other) >= _EXPECTED_TOGETHER:
                text = (
                    f"{statistics.first_place_of(c)}: {statistics.quoted_name(c)} is "
                    f"{statistics.quoted_name(other)} with one more word, and no voter ranks the "
                    "two together."
                )
                offer = Offer("If they are one", {"alias": {name: statistics.names[other]}})
                yield FoundDoubt("coded", text, offers=(offer,))


def _expected_together(statistics: NameStatistics, one: int, other: int) -> float:
    """Return about how many sampled rows would have both names, if they were two candidates."""
    rows = [row for row in statistics.name_rows if any(one in tier for tier in row.ranks)]
    marks_beside_one = sum(row.rows * (sum(map(len, row.ranks)) - 1) for row in rows)
    rows_naming = statistics.rows_naming
    marks_for_others = max(1, rows_naming.total() - rows_naming[one])
    return marks_beside_one * rows_naming[other] / marks_for_others


class _NamePositions:
    """Where on the sampled ballots each name stands, which shows whether it only pads them out."""

    def __init__(self, statistics: NameStatistics) -> None:
        self._statistics = statistics
        self._longest = max((len(row.ranks) for row in statistics.name_rows), default=0)
        # For each candidate, the number of rows on which he...
        self._leads = Counter[int]()  # is first, and is not the one name over and over
        self._is_followed = Counter[int]()  # has another name after him
        self._fills = Counter[int]()  # is last and comes again, below another name
        self._ending_short_rows: set[int] = set()
        for row in statistics.name_rows:
            self._count_row(row)

    def _count_row(self, row: SampledRows) -> None:
        """Add the positions of one sampled row's names to the counts."""
        marks = list(chain(*row.ranks))
        first, last = marks[0], marks[-1]
        if len(set(marks)) > 1 or len(marks) == 1:
            self._leads[first] += row.rows
        for candidate in {c for c, following in pairwise(marks) if c != following}:
            self._is_followed[candidate] += row.rows
        if marks.count(last) > 1 and first != last:
            self._fills[last] += row.rows
        if len(row.ranks) < self._longest:
            self._ending_short_rows.update(row.ranks[-1])

    def _may_pad(self, c: int) -> bool:
        """Whether a name is common, never first, seldom followed, and runs to the last rank."""
        if c in self._ending_short_rows or self._leads[c] or is_write_in(self._statistics.names[c]):
            return False
        rows = self._statistics.rows_naming[c]
        return rows >= SLIPS * self._statistics.sample_size and self._is_followed[c] <= SOME * rows

    def surely_pads(self, c: int, *, is_known_word: bool) -> bool:
        """Whether a name stands only where padding would, and many ballots have it repeatedly."""
        least_rows = FEW - 1 if is_known_word else FEW
        least_fills = max(least_rows, _FILLS * self._statistics.rows_naming[c])
        return self._may_pad(c) and self._fills[c] >= least_fills

    def likely_pads(self, c: int) -> bool:
        """Whether a name is never followed, and is repeated or else oddly common at the end."""
        if not self._may_pad(c) or self._is_followed[c]:
            return False
        rows_naming = self._statistics.rows_naming
        has_more_names_than_ranks = self._longest > 1 and len(rows_naming) > self._longest
        return self._fills[c] > 0 or (rows_naming[c] > FEW + 1 and has_more_names_than_ranks)

    def is_used_as_a_name(self, c: int) -> bool:
        """Whether voters put a name first, and above others, and never fill a ballot with it."""
        return self._is_followed[c] >= FEW and self._leads[c] > 0 and not self._fills[c]


def _doubt_words_as_names(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt each candidate who may be a word for no mark or an overvote, such as "skipped"."""
    positions, unlisted = _NamePositions(statistics), set(statistics.unlisted)
    for candidate in statistics.unvouched:
        if candidate in unlisted:
            yield from _doubt_unlisted_word(statistics, candidate, positions)
        else:
            yield from _doubt_listed_word(statistics, candidate)


def _doubt_listed_word(statistics: NameStatistics, candidate: int) -> Iterator[FoundDoubt]:
    """Doubt a name on a file's own roster, if it is marked and is a word such as "undervote"."""
    name = statistics.names[candidate]
    is_word = _means_overvote(name) or _means_no_mark(name, statistics)
    is_unmistakable = is_word and re.search("vot|skip|exhaust", comparison_key(name))
    if is_unmistakable and statistics.ballots_ranking(candidate):
        text = _counted_as_a_candidate(statistics, candidate)
        yield FoundDoubt("word", text, offers=(_offer_for_word(name),))


def _doubt_unlisted_word(
    statistics: NameStatistics, candidate: int, positions: _NamePositions
) -> Iterator[FoundDoubt]:
    """Doubt a name on no roster, if it pads out ballots or is spelt like a word for no vote."""
    name = statistics.names[candidate]
    means_overvote, means_no_mark = _means_overvote(name), _means_no_mark(name, statistics)
    has_vote = "vot" in comparison_key(name)
    surely_pads = positions.surely_pads(candidate, is_known_word=means_no_mark)
    is_suspect_word = (means_overvote or means_no_mark) and (
        has_vote or not positions.is_used_as_a_name(candidate)
    )
    if surely_pads or positions.likely_pads(candidate):
        why = ", though it fills the last ranks of ballots"
    elif is_suspect_word:
        why = ""
    else:
        return
    yield FoundDoubt(
        "word",
        _counted_as_a_candidate(statistics, candidate, why),
        stops=surely_pads or (means_overvote and has_vote and len(statistics.names) > 1),
        offers=(_offer_for_word(name),),
        roster_settles=True,
    )


def _means_overvote(name: str) -> bool:
    """Whether a name is spelt like a word for an overvote."""
    return bool(re.fullmatch(_OVERVOTE, comparison_key(name)))


def _means_no_mark(name: str, statistics: NameStatistics) -> bool:
    """Whether a name is spelt like a word for no mark. "0" is not, among candidates 0, 1 and 2."""
    return bool(re.fullmatch(_NO_MARK, comparison_key(name))) and not _are_indices(statistics)


def _offer_for_word(name: str) -> Offer:
    """Return the offer to read a name as an overvote, if it is spelt like one, or as no mark."""
    if _means_overvote(name):
        return Offer("If it is an overvote", {"overvote_label": [name]})
    return Offer("If it is no mark", {"unranked": [name]})


def _counted_as_a_candidate(statistics: NameStatistics, candidate: int, why: str = "") -> str:
    """Return the sentence which says that a name is counted as a candidate, and where."""
    place, name = statistics.first_place_of(candidate), statistics.quoted_name(candidate)
    return f"{place}: {name} is counted as a candidate{why}."


def _doubt_bookkeeping(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt names that look like a format's syntax, an e-mail address, a footer or a comment."""
    if syntax := _with_names_like(_SYNTAX, statistics.unvouched, statistics):
        text = _counted_as_a_candidate(
            statistics, syntax[0], ", though it looks like a format's syntax"
        )
        stops = len(set(syntax) & set(statistics.unlisted)) > max(1, len(statistics.names) // 2)
        otherwise = "This may be an export that is not known. Save it with a column per rank."
        yield FoundDoubt("syntax", text, stops=stops, otherwise=otherwise, roster_settles=True)
    if addresses := _strays_like(EMAIL_ADDRESS, statistics):
        text = _counted_as_a_candidate(statistics, addresses[0])
        otherwise = "Remove the addresses, or head the ranking's columns Rank 1, Rank 2."
        yield FoundDoubt("bookkeeping", text, stops=True, otherwise=otherwise, roster_settles=True)
    for c in _strays_like(_BOOKKEEPING, statistics):
        when = "If its row is no ballot, remove the row. If it is no mark"
        offer = Offer(when, {"unranked": [statistics.names[c]]})
        yield FoundDoubt("bookkeeping", _counted_as_a_candidate(statistics, c), offers=(offer,))


def _with_names_like(pattern: str, candidates: list[int], statistics: NameStatistics) -> list[int]:
    """Return those of some candidates whose names have a pattern in them."""
    names = statistics.names
    return [c for c in candidates if re.search(pattern, comparison_key(names[c])[:_LONGEST])]


def _strays_like(pattern: str, statistics: NameStatistics) -> list[int]:
    """Return the unlisted names with a pattern that are on one ballot, or always stand alone."""
    matching = _with_names_like(pattern, statistics.unlisted, statistics)
    if len(matching) == len(statistics.names):
        return []  # a vote among dates, or among addresses
    return [
        c
        for c in matching[:MANY]
        if statistics.is_always_the_only_rank(c) or statistics.ballots_ranking(c) == 1
    ]


def _doubt_look_alikes(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt two names that look alike, if few of the ballots with the rarer one have both."""
    declared = {
        statistics.candidate_by_key.get(key) for f in statistics.files for key in f.declared
    }
    suspects = set(statistics.unlisted) - declared
    pairs = [pair for pair in _look_alike_pairs(statistics.names) if not suspects.isdisjoint(pair)]
    for pair in pairs[:_MOST_LOOK_ALIKES]:
        rare, common = sorted(
            pair, key=lambda c: (c not in suspects, statistics.ballots_ranking(c))
        )
        if 2 * statistics.ballots_ranking(*pair) < statistics.ballots_ranking(rare):
            text = (
                f"{statistics.quoted_name(rare)} and {statistics.quoted_name(common)} look alike, "
                "and are counted as two."
            )
            offer = Offer(
                "If they are one", {"alias": {statistics.names[rare]: statistics.names[common]}}
            )
            may_be_an_address = "@" in statistics.names[rare]
            yield FoundDoubt("look-alike", text, offers=() if may_be_an_address else (offer,))


def _look_alike_pairs(names: Sequence[str]) -> list[tuple[int, int]]:
    """Return the pairs that differ by accents, punctuation, markup, word order or one letter."""
    with_form: dict[tuple[str, str], list[int]] = defaultdict(list)
    for candidate, name in enumerate(names):
        for form in _loose_forms(name):
            with_form[form].append(candidate)
    groups = (group[:_MOST_WITH_ONE_FORM] for group in with_form.values())
    return sorted({pair for group in groups for pair in combinations(group, 2)})


def _loose_forms(name: str) -> set[tuple[str, str]]:
    """Return the forms of a name, of which it shares at least one with any name that looks like it.

    Each comes after the name's numbers and last initial, since "Candidate A" and "Write-in 2"
    differ from their neighbours on purpose.
    """
    bare = comparison_key(name)[:100]
    if not (bare.isascii() and bare.replace(" ", "").isalnum()):
        bare = re.sub(_DECORATION, "", unicodedata.normalize("NFKD", bare))
    words = re.findall(r"\w+", bare)
    letters = "".join(words)
    forms = {letters, " ".join(sorted(words))} - {""}
    if len(letters) > 3:
        forms |= {letters[:i] + letters[i + 1 :] for i in range(len(letters))}
    tag = " ".join(re.findall(r"\d+|\b\w$", bare))
    return {(tag, form) for form in forms}


CHECKS = (
    _doubt_numbers_as_names,
    _doubt_joined_names,
    _doubt_numbered_twins,
    _doubt_twins_by_one_word,
    _doubt_words_as_names,
    _doubt_bookkeeping,
    _doubt_look_alikes,
)
