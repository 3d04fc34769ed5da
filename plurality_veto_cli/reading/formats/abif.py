"""ABIF: {metadata}, =Token:[Name] declarations, and lines such as `3:Ash>Birch=Cedar`."""

import re
from fractions import Fraction

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.ballots.weights import parse_weight, parse_whole_number
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.text.names import comparison_key, escape, quoted

_STRING = r'"(?:[^"\\]|\\.)*"'
_NAME = rf'\[[^\]]*\]|{_STRING}|[^\[\]"=>,/:#]+'
_CHOICE = rf"\s*({_NAME})\s*(?:/\s*(-?\d{{1,9}}(?:\.\d{{1,9}})?)\s*)?([=>,]|#.*|$)"
_DECLARATION = rf"=?\s*({_NAME})\s*:\s*(\[.*?\]|{_NAME})\s*(?:#.*)?"
_OLD_DECLARATION = rf"(\[[^\]]*\])\s*:\s*({_NAME})\s*(?:#.*)?"
_BALLOT = r"([\d.]+)\s*[:*](.*)"
_METADATA = rf"[{{,]\s*({_STRING}|\w+)\s*:\s*({_STRING}|[^,}}]*)"

_Choice = tuple[str, str, str]
"""The sign before a name in a ranking, the name, and its rating or ""."""


class AbifFormat(SingleContestFormat):
    """The Aggregated Ballot Information Format."""

    def recognise(self, text: Text) -> str:
        """Know it by a count and a colon or star, on the first line after any declarations."""
        if "#/" in text.head and has_match(text.head[:SAMPLE_LENGTH], r"^#/\w[\w ]*:"):
            return ""  # these are the Condorcet format's parameters, and to ABIF only comments
        declaration = r'=.*:.*|\[.*\] *:.*|(?:\w+|".*") *: *\[.*\]|\w+:\w+'
        preamble = rf"(?: *(?:\{{.*\}}|{declaration}) *(?:#.*)?\n)*?"
        count = r" *\d+ *[:*](?!\d\d\b)"  # and not a time of day
        if (":" in text.head or "*" in text.head) and text.starts_with(preamble + count):
            return "its lines start with a count and a colon"
        return ""

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the declarations, wherever they stand, and then the ballots that use them."""
        reader = _AbifReader(text, raw_ballots)
        for number, line in text.lines():
            with located(text.place(number)):
                reader.take_line(number, line)
        declares_candidates = bool(raw_ballots.declared)
        total = reader.add_ballots()
        reader.reconcile(total)
        if declares_candidates:
            _admit_undeclared(raw_ballots)


class _AbifReader:
    """One file's declarations, totals and ballot lines, as they are gathered."""

    def __init__(self, text: Text, raw_ballots: RawBallots) -> None:
        self._text, self._raw_ballots = text, raw_ballots
        self._names: dict[str, str] = {}
        """By the tokens that stand for them on ballots."""
        self._ballots: list[tuple[int, str, str]] = []
        """Each ballot line's number, count and ranking."""
        self._totals: dict[str, tuple[int, int]] = {}
        """From a field of the metadata to its line and the number that it declares."""

    def take_line(self, number: int, line: str) -> None:
        """Take in metadata or a declaration, or keep a ballot line for later."""
        may_declare = line.startswith("=") or not self._ballots
        if match := re.fullmatch(_BALLOT, line):
            self._ballots.append((number, match[1], match[2]))
        elif line.startswith("{"):
            self._take_metadata(number, line)
        elif match := re.fullmatch(_OLD_DECLARATION, line):
            self._declare(token=_unquote(match[2]), name=_unquote(match[1]))
        elif may_declare and (match := re.fullmatch(_DECLARATION, line)):
            self._declare(token=_unquote(match[1]), name=_unquote(match[2]))
        elif not line.startswith("#"):
            raise Fault(f"{quoted(line)} is not a ballot line such as 3:Ash>Birch.")

    def _take_metadata(self, number: int, line: str) -> None:
        """Take the title and the numbers of ballots from a line in braces."""
        for pair in re.findall(_METADATA, line):
            field, value = map(_unquote, pair)
            if field == "title":
                self._raw_ballots.title = value
            elif field in ("ballotcount", "emptyballotcount"):
                self._totals[field] = number, parse_whole_number(value, "a ballot count")

    def _declare(self, token: str, name: str) -> None:
        """Declare a candidate under his token, which no other may have."""
        if token in self._names:
            raise Fault(f"{quoted(token)} is declared twice.")
        self._names[token] = self._raw_ballots.declare(name)

    def add_ballots(self) -> Fraction:
        """Add the ballot lines that were kept, and return their total weight."""
        total = Fraction()
        for number, count, ranking in self._ballots:
            with located(self._text.place(number)):
                tiers = _parse_tiers(ranking, self._names)
                marks = [self._raw_ballots.mark(*tier, equal=True) for tier in tiers]
                ballots = parse_weight(count)
                self._raw_ballots.add(marks, number, ballots)
                total += ballots
        return total

    def reconcile(self, total: Fraction) -> None:
        """Refuse a total that is not the declared one, unless declared blanks make it up.

        Those blank ballots, which have no line of their own, are added.
        """
        number, declared = self._totals.get("ballotcount", (0, total))
        if declared == total:
            return
        line_of_blanks, blanks = self._totals.get("emptyballotcount", (0, 0))
        if declared != total + blanks:
            raise InputError(
                f"{self._text.place(number)}: the file declares {declared:,} ballots but holds "
                f"{total}. Was it cut short or edited?"
            )
        self._raw_ballots.add([], line_of_blanks, blanks)


def _unquote(token: str) -> str:
    """Return a token without the "quotes" or [brackets] around it."""
    token = token.strip()
    if token.startswith('"'):
        return re.sub(r'\\(["\\])', r"\1", token[1:-1])
    return token[1:-1] if token.startswith("[") else token


def _admit_undeclared(raw_ballots: RawBallots) -> None:
    """Declare each name that is only ranked, with a note, since it may be a slip."""
    for name in sorted(set(raw_ballots.names_marked())):
        if comparison_key(name) not in raw_ballots.declared:
            raw_ballots.declare(escape(name))
            note = f"{raw_ballots.label}: {quoted(name)} is ranked but not declared."
            raw_ballots.notes.append(note)


def _parse_tiers(ranking: str, names: dict[str, str]) -> list[list[str]]:
    """Return the names at each rank of `Ash>Birch=Cedar`, or of `Ash/5,Birch/3`, best first."""
    if ranking.strip()[:1] in ("", "#"):
        return []
    choices = _split_choices(ranking, names)
    if any(sign == "," for sign, _, _ in choices):
        return _tiers_by_rating(choices)
    tiers: list[list[str]] = []
    for sign, name, _ in choices:
        if sign == ">":
            tiers.append([])
        tiers[-1].append(name)
    return tiers


def _split_choices(ranking: str, names: dict[str, str]) -> list[_Choice]:
    """Return the choices in a ranking as they are written. The first is given the sign >."""
    choices, position, sign = [], 0, ">"
    pattern = re.compile(_CHOICE)
    while sign in ("=", ">", ","):
        match = pattern.match(ranking, position)
        if not match or not (token := _unquote(match[1])).strip():
            raise Fault(f"a candidate should come at {quoted(ranking[position:])}.")
        choices.append((sign, names.get(token, token), match[2] or ""))
        position, sign = match.end(), match[3]
    return choices


def _tiers_by_rating(choices: list[_Choice]) -> list[list[str]]:
    """Return the names grouped by their ratings, highest first."""
    if not all(rating for _, _, rating in choices):
        raise Fault("commas give no order without ratings (Ash/5). Rank with > and =.")
    rated: dict[Fraction, list[str]] = {}
    for _, name, rating in choices:
        rated.setdefault(Fraction(rating), []).append(name)
    return [rated[rating] for rating in sorted(rated, reverse=True)]


FORMAT = AbifFormat()
