"""Signs that a name is no candidate. Odd names are common, so each is judged by its use."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, combinations, pairwise

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.reading.assembly.settling_names import TICKET, YEAR
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.tables.cells import rank_in_cell
from plurality_veto_cli.reading.thresholds import FEW, MANY, NEARLY_ALL, SLIPS, SOME
from plurality_veto_cli.text.names import ADDRESS, comparison_key, is_write_in, listing, quoted
from plurality_veto_cli.text.numerals import plural

_SIGNS, _WORDS = ("|", "/", "\\", ";", ",", ">", "="), (" and ", "&", "+", " or ", " - ", " ")
_COUNT = r"(?:\d+ ?(?:[*×:]|x ) ?(.+)|(.+?)(?: ?[*×^]| x) ?\d+)"
_PLACED = r"\d{1,3}[.)] (.+)"
_CODE = r"(?:(.+?) ?[(\[#](\d+|\d+(?:\.\d+)? ?%|\d+ votes?)[)\]]?|(.+) (\d{4,}))"
_NO_MARK = (
    r"none|null|nil|n\.?a\.?|nan|blank|empty|0|skip(ped)?|exhausted|void|invalid|"
    r"(\w+ )?(abstain(s|ed)?|abstention)|\W*redacted\b.*|"
    r"spoil(t|ed)|under|under.?vot\w+|un(marked|ranked|voted)|[-?.*_]+|"
    r"not (ranked|voted|applicable)|"
    r"no (choice|preference|vote|selection|mark|answer|opinion|response|rank(ing)?)"
)
_OVERVOTE = r"over|ov|\W*over.?vot.*|multiple( marks| votes)?"
_BOOKKEEPING = r"^# |\d[-/.]\d\d?[-/.]\d|\d:\d\d|^(page \d|(grand )?totals?\W*$|exported|generated)"
_SYNTAX = (
    r'^choice_\d+_\d+:|\w!!\w|^="|^#/|^# alternative name|^\{".*":'
    r"|\w ?> ?\w.* ?> ?\w|^\d+( \d+){2,}$"
)
_DECORATION = r"[\u0300-\u036f'’]|</?\w+[^<>]*>|&#?\w+;|\x1b\[[\d;]*m"


_LONGEST = 300
"""A longer name is prose, and too slow to take apart."""
_LARGEST_YEAR = 9999
_EXPECTED_TOGETHER = 5
"""Where so many ballots should have two names, that none has is chance once in 150 times."""
_FILLS = 1 / 4
"""A word for no mark comes twice on at least this share of its ballots. No candidate does."""


def _are_indices(usage: NameStatistics) -> bool:
    """Whether a Python program has numbered its candidates 0, 1, 2 and so on.

    A table of ranks, ticks or scores may have those numbers too, but then some row repeats one.
    """
    if not usage.is_from_python or "repeated candidate" in usage.profile.reading.irregular:
        return False
    return set(usage.names) == set(map(str, range(len(usage.names))))


def _numbers(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Years are ordinary. Ticks, ranks and a vendor's ids are not."""
    names = [usage.names[c] for c in usage.unlisted if not is_write_in(usage.names[c])]
    numbers = [int(name) for name in names if name.isascii() and name.isdigit() and len(name) < 20]
    some = listing(map(quoted, names), 4)
    plans = [file.plan for file in usage.files if file.rows]
    worded = sum(not name.isdigit() and rank_in_cell(name) is not None for name in names)
    is_stated = usage.options.layout and all(plan.traits.has_rank_columns for plan in plans)
    if len(names) < 2 or is_stated or _are_indices(usage):
        return
    if sorted(numbers) == [0, 1] and len(names) == 2:
        text = f"{usage.label}: the only marks are 0 and 1, as ticks are, and they name nobody."
        otherwise = "Ticks need headers with a candidate and a rank, such as Ash(1)."
        yield FoundDoubt("numbers", text, True, otherwise=otherwise, explains_all=True)
    elif 2 * sum(n > _LARGEST_YEAR for n in numbers) > len(names) and any(
        p.empty_is_absent for p in plans
    ):
        text = (
            f"{usage.label}: the marks are candidates' ids ({some}), not names. Give the table of "
            "their names, which is published beside the ballots, as one more file."
        )
        yield FoundDoubt("numbers", text, True, explains_all=True)
    elif len(numbers) + worded == len(names) and max(numbers, default=0) <= len(names) + 1:
        text = (
            f"{usage.label}: the candidates are called {some}. If those are ranks, each column "
            "needs its candidate's name as its header."
        )
        yield FoundDoubt("numbers", text, any(p.between == "," for p in plans), of_names=True)


def _joined(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Two marks in one cell. A joint ticket is commoner than its parts, or ranked beside them."""
    found: dict[str, list[int]] = defaultdict(list)
    for c in usage.unlisted:
        for sign in (*_SIGNS, *_WORDS):
            parts = _parts(usage, usage.names[c], sign)
            if parts and usage.ballots(c) <= TICKET * max(map(usage.ballots, parts)):
                beside = [usage.ballots(c, part) for part in parts]
                if not (usage.ballots(c, *parts) or (any(beside) and sign in _WORDS)):
                    found[sign].append(c)
                break
    for sign, joined in found.items():
        text = (
            f"{usage.place(joined[0])}: {listing(map(usage.shown, joined), 3)} "
            f"{'join' if joined[1:] else 'joins'} other candidates' names, and no ballot has "
            "both the whole and all its parts."
        )
        offer = Offer("If that is an overvote", {"overvote_separator": sign})
        if sign == " ":
            offer = Offer(offer.when, {"overvote_label": [usage.names[c] for c in joined]})
        stops = sign in _SIGNS and len(joined) > 1
        otherwise = "If that is an overvote, write overvote in its place."
        yield FoundDoubt("joined", text, stops, (offer,), otherwise, of_names=True)


def _parts(usage: NameStatistics, name: str, sign: str) -> list[int]:
    """The candidates that a name is made of. Their own names may have the sign in them."""
    if sign not in name or len(name) > _LONGEST:
        return []
    pieces = name.split(sign)
    ways: dict[int, list[int]] = {0: []}  # from a number of pieces to the candidates they spell
    for start, stop in combinations(range(len(pieces) + 1), 2):
        if start in ways and stop - start < len(pieces):
            found = usage.index.get(comparison_key(sign.join(pieces[start:stop])))
            if found is not None:
                ways.setdefault(stop, [*ways[start], found])
    if sign == "|" and len(pieces) not in ways:  # the other may be marked nowhere else
        return [
            usage.index[comparison_key(piece)]
            for piece in pieces
            if comparison_key(piece) in usage.index
        ]
    return ways.get(len(pieces), [])


def _coded(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """One candidate as two: with a vendor's code or a count, and without."""
    twins: dict[int, int] = {}
    telling: list[int] = []  # those whose number is a count or a vendor's code, and no year
    stems: dict[str, int] = dict(usage.index)
    for c in usage.unlisted:
        name = usage.names[c]
        if not re.search(r"\d", name) or is_write_in(name) or len(name) > _LONGEST:
            continue
        counted, coded = re.fullmatch(_COUNT, name), re.fullmatch(_CODE, name)
        placed = re.fullmatch(_PLACED, name)
        found = counted or coded or placed
        if not found:
            continue
        stem, *code = filter(None, found.groups())
        vendors = bool(placed or (code and len(code[0]) > 2 and not re.fullmatch(YEAR, code[0])))
        other = (
            stems.setdefault(comparison_key(stem), c)
            if counted or vendors
            else stems.get(comparison_key(stem), c)
        )
        if other != c and usage.ballots(c, other) < (1 - NEARLY_ALL) * usage.ballots(c):
            twins[c] = other
            if counted or vendors:
                telling.append(c)
    if not twins:
        return
    c, other = next(iter(twins.items()))
    text = (
        f"{usage.place(c)}: {usage.shown(c)} is {usage.shown(other)} with a code or a count, "
        "and voters do not rank the two together."
    )
    if len(twins) > 1:
        text += f" So it is with {plural(len(twins) - 1, 'more name')}."
    stops = len(telling) > 1 or any(usage.ballots(c) >= MANY for c in telling)
    aliases = {usage.names[c]: usage.names[other] for c, other in twins.items()}
    if any(re.fullmatch(_COUNT, name) for name in aliases):
        otherwise = "A count needs a column of its own, headed count."
        yield FoundDoubt("coded", text, stops, otherwise=otherwise, of_names=True)
    else:
        offer = Offer("If they are one", {"alias": aliases})
        yield FoundDoubt("coded", text, stops, (offer,), of_names=True)


def _tagged(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """One candidate as two: with a party or a title before or after the name, and without."""
    for c in usage.unlisted:
        words = comparison_key(usage.names[c]).split()
        if is_write_in(usage.names[c]) or {"no", "not"} & {*words} or re.search(r"\d", str(words)):
            continue
        for stem in dict.fromkeys([" ".join(words[1:]), " ".join(words[:-1])]):
            other = usage.index.get(stem)
            if other is None or usage.ballots(c, other):
                continue
            if _by_chance(usage, c, other) >= _EXPECTED_TOGETHER:
                text = (
                    f"{usage.place(c)}: {usage.shown(c)} is {usage.shown(other)} with one more "
                    "word, and no voter ranks the two together."
                )
                offer = Offer("If they are one", {"alias": {usage.names[c]: usage.names[other]}})
                yield FoundDoubt("coded", text, offers=(offer,))


def _by_chance(usage: NameStatistics, one: int, other: int) -> float:
    """About how many of the sampled rows would have both, if they were two candidates."""
    rows = [row for row in usage.written if any(one in tier for tier in row.ranks)]
    places = sum(row.rows * (sum(map(len, row.ranks)) - 1) for row in rows)
    return places * usage.held[other] / max(1, usage.held.total() - usage.held[one])


class _Places:
    """Where on the sampled ballots each name stands."""

    def __init__(self, usage: NameStatistics) -> None:
        self._usage = usage
        self.fills, self.followed, self.leads = Counter[int](), Counter[int](), Counter[int]()
        self._longest = max((len(row.ranks) for row in usage.written), default=0)
        self._ends_short: set[int] = set()
        for row in usage.written:
            marks = list(chain(*row.ranks))
            first, last = marks[0], marks[-1]
            for c in {c for c, after in pairwise(marks) if c != after}:
                self.followed[c] += row.rows
            if marks.count(last) > 1 and first != last:
                self.fills[last] += row.rows
            if len(set(marks)) > 1 or len(marks) == 1:
                self.leads[first] += row.rows
            if len(row.ranks) < self._longest:
                self._ends_short.update(row.ranks[-1])

    def _only_pads(self, c: int) -> bool:
        """It is common, never first, seldom followed by a name, and runs to the last column."""
        held = self._usage.held[c]
        if c in self._ends_short or self.leads[c] or is_write_in(self._usage.names[c]):
            return False
        return held >= SLIPS * self._usage.rows and self.followed[c] <= SOME * held

    def surely_pads(self, c: int, is_known_word: bool) -> bool:
        least = FEW - 1 if is_known_word else FEW
        return self._only_pads(c) and self.fills[c] >= max(least, _FILLS * self._usage.held[c])

    def likely_pads(self, c: int) -> bool:
        if not self._only_pads(c) or self.followed[c]:
            return False
        has_rivals_to_spare = len(self._usage.held) > self._longest > 1
        return self.fills[c] > 0 or (self._usage.held[c] > FEW + 1 and has_rivals_to_spare)

    def is_used_as_a_name(self, c: int) -> bool:
        return self.followed[c] >= FEW and self.leads[c] > 0 and not self.fills[c]


def _no_marks(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """A word for no mark fills the end of a ballot, often twice over, and no name follows it."""
    places, unlisted = _Places(usage), set(usage.unlisted)
    for c in usage.unvouched:
        name = usage.names[c]
        means_overvote = bool(re.fullmatch(_OVERVOTE, comparison_key(name)))
        means_no_mark = bool(re.fullmatch(_NO_MARK, comparison_key(name))) and not _are_indices(
            usage
        )
        is_word, has_vote = means_overvote or means_no_mark, "vot" in comparison_key(name)
        offer = Offer("If it is no mark", {"unranked": [name]})
        if means_overvote:
            offer = Offer("If it is an overvote", {"overvote_label": [name]})
        if c not in unlisted:
            if is_word and re.search("vot|skip|exhaust", comparison_key(name)) and usage.ballots(c):
                yield FoundDoubt("word", _counted(usage, c), offers=(offer,))
            continue
        sure = places.surely_pads(c, means_no_mark)
        stops = sure or (means_overvote and has_vote and len(usage.names) > 1)
        if sure or places.likely_pads(c):
            text = _counted(usage, c, ", though it fills the last ranks of ballots")
            yield FoundDoubt("word", text, stops, (offer,), of_names=True)
        elif is_word and (has_vote or not places.is_used_as_a_name(c)):
            yield FoundDoubt("word", _counted(usage, c), stops, (offer,), of_names=True)


def _counted(usage: NameStatistics, candidate: int, why: str = "") -> str:
    return f"{usage.place(candidate)}: {usage.shown(candidate)} is counted as a candidate{why}."


def _bookkeeping(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """A footer, a comment, an address, or a header's own syntax."""
    syntax = [
        c for c in usage.unvouched if re.search(_SYNTAX, comparison_key(usage.names[c])[:300])
    ]
    if syntax:
        text = _counted(usage, syntax[0], ", though it looks like a format's syntax")
        stops = len(set(syntax) & set(usage.unlisted)) > max(1, len(usage.names) // 2)
        otherwise = "This may be an export that is not known. Save it with a column per rank."
        yield FoundDoubt("syntax", text, stops, otherwise=otherwise, of_names=True)
    for pattern in (ADDRESS, _BOOKKEEPING):
        odd = [
            c for c in usage.unlisted if re.search(pattern, comparison_key(usage.names[c])[:300])
        ]
        if len(odd) == len(usage.names):
            continue  # a vote among dates, or among addresses
        for c in odd[:MANY]:
            lone = all(len(usage.profile.rankings[r]) == 1 for r in usage.holding(c))
            if pattern == ADDRESS and (lone or usage.ballots(c) == 1):
                otherwise = "Remove the addresses, or head the ranking's columns Rank 1, Rank 2."
                yield FoundDoubt(
                    "bookkeeping", _counted(usage, c), True, otherwise=otherwise, of_names=True
                )
                break
            if lone or usage.ballots(c) == 1:
                offer = Offer(
                    "If its row is no ballot, remove the row. If it is no mark",
                    {"unranked": [usage.names[c]]},
                )
                yield FoundDoubt("bookkeeping", _counted(usage, c), offers=(offer,))


def _look_alike(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Pairs that differ by accents, punctuation, markup, word order or one slip of a key."""
    near: dict[tuple[str, str], list[int]] = defaultdict(list)
    for c, name in enumerate(usage.names):
        bare = comparison_key(name)[:100]
        if not bare.replace(" ", "").isalnum() or not bare.isascii():
            bare = re.sub(_DECORATION, "", unicodedata.normalize("NFKD", bare))
        words = re.findall(r"\w+", bare)
        letters = "".join(words)
        # "Candidate A" and "Write-in 2" differ from their neighbours on purpose.
        tag = " ".join(re.findall(r"\d+|\b\w$", bare))
        forms = {letters, " ".join(sorted(words))} - {""}
        if len(letters) > 3:
            forms |= {letters[:i] + letters[i + 1 :] for i in range(len(letters))}
        for form in forms:
            near[tag, form].append(c)
    declared = {usage.index.get(name) for file in usage.files for name in file.declared}
    free = set(usage.unlisted) - declared
    pairs = {pair for group in near.values() for pair in combinations(group[:5], 2)}
    for pair in sorted(pair for pair in pairs if not free.isdisjoint(pair))[:20]:
        rare, common = sorted(pair, key=lambda c: (c not in free, usage.ballots(c)))
        if 2 * usage.ballots(*pair) < usage.ballots(rare):
            text = (
                f"{usage.shown(rare)} and {usage.shown(common)} look alike, and are counted as two."
            )
            offer = Offer("If they are one", {"alias": {usage.names[rare]: usage.names[common]}})
            yield FoundDoubt(
                "look-alike", text, offers=() if "@" in usage.names[rare] else (offer,)
            )


SIGNS = (_numbers, _joined, _coded, _tagged, _no_marks, _bookkeeping, _look_alike)
