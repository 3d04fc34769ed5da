"""ABIF: {metadata}, =Token:[Name] declarations, and lines such as `3:Ash>Birch=Cedar`."""

import re
from fractions import Fraction

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.ballots.weights import weight, whole
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.text.names import comparison_key, escape, quoted

_STRING = r'"(?:[^"\\]|\\.)*"'
_NAME = rf'\[[^\]]*\]|{_STRING}|[^\[\]"=>,/:#]+'
_CHOICE = rf"\s*({_NAME})\s*(?:/\s*(-?\d{{1,9}}(?:\.\d{{1,9}})?)\s*)?([=>,]|#.*|$)"
_DECLARATION = rf"=?\s*({_NAME})\s*:\s*(\[.*?\]|{_NAME})\s*(?:#.*)?"
_OLD_DECLARATION = rf"(\[[^\]]*\])\s*:\s*({_NAME})\s*(?:#.*)?"
_BALLOT = r"([\d.]+)\s*[:*](.*)"
_METADATA = rf"[{{,]\s*({_STRING}|\w+)\s*:\s*({_STRING}|[^,}}]*)"


def recognise(text: Text) -> str:
    declaration = r'=.*:.*|\[.*\] *:.*|(?:\w+|".*") *: *\[.*\]|\w+:\w+'
    preamble = rf"(?: *(?:\{{.*\}}|{declaration}) *(?:#.*)?\n)*?"
    count = r" *\d+ *[:*](?!\d\d\b)"  # and not a time of day
    if "#/" in text.head and has_match(text.head[:SAMPLE_LENGTH], r"^#/\w[\w ]*:"):
        return ""  # these are the Condorcet format's parameters, and to ABIF only comments
    if (":" in text.head or "*" in text.head) and text.starts_with(preamble + count):
        return "its lines start with a count and a colon"
    return ""


def read(text: Text, marked: RawBallots) -> None:
    tokens: dict[str, str] = {}
    ballots: list[tuple[int, str, str]] = []
    totals: dict[str, tuple[int, int]] = {}
    for number, line in text.lines():
        with located(text.place(number)):
            if found := re.fullmatch(_BALLOT, line):
                ballots.append((number, found[1], found[2]))
            elif line.startswith("{"):
                for field, value in re.findall(_METADATA, line):
                    if _bare(field) == "title":
                        marked.title = _bare(value)
                    elif _bare(field) in ("ballotcount", "emptyballotcount"):
                        totals[_bare(field)] = number, whole(_bare(value), "a ballot count")
            elif found := re.fullmatch(_OLD_DECLARATION, line):
                _declare(marked, tokens, found[2], found[1])
            elif (found := re.fullmatch(_DECLARATION, line)) and (line[0] == "=" or not ballots):
                _declare(marked, tokens, found[1], found[2])
            elif not line.startswith("#"):
                raise Fault(f"{quoted(line)} is not a ballot line such as 3:Ash>Birch.")

    listed = set(marked.declared)
    total = Fraction()
    for number, count, ranking in ballots:
        with located(text.place(number)):
            marked.add(_marks(ranking, tokens, marked), number, weight(count))
            total += weight(count)
    number, declared = totals.get("ballotcount", (0, total))
    if declared != total and declared == total + totals.get("emptyballotcount", (0, 0))[1]:
        marked.add([], totals["emptyballotcount"][0], int(declared - total))
    elif declared != total:
        raise InputError(
            f"{text.place(number)}: the file declares {declared:,} ballots but holds {total}. Was "
            "it cut short or edited?"
        )
    if listed:
        _admit_undeclared(marked)


def _bare(token: str) -> str:
    token = token.strip()
    if token.startswith('"'):
        return re.sub(r'\\(["\\])', r"\1", token[1:-1])
    return token[1:-1] if token.startswith("[") else token


def _declare(marked: RawBallots, tokens: dict[str, str], token: str, name: str) -> None:
    if _bare(token) in tokens:
        raise Fault(f"{quoted(_bare(token))} is declared twice.")
    tokens[_bare(token)] = marked.declare(_bare(name))


def _admit_undeclared(marked: RawBallots) -> None:
    """ABIF need not declare everyone, but in a file that declares some it may be a slip."""
    for name in sorted(set(marked.names_marked())):
        if comparison_key(name) not in marked.declared:
            marked.declare(escape(name))
            marked.notes.append(f"{marked.label}: {quoted(name)} is ranked but not declared.")


def _marks(ranking: str, tokens: dict[str, str], marked: RawBallots) -> list[Mark]:
    if ranking.strip()[:1] in ("", "#"):
        return []
    choices, position, sign = [], 0, ">"
    while sign in ("=", ">", ","):
        found = re.compile(_CHOICE).match(ranking, position)
        if not found or not _bare(found[1]).strip():
            raise Fault(f"a candidate should come at {quoted(ranking[position:])}.")
        choices.append((sign, tokens.get(_bare(found[1]), _bare(found[1])), found[2]))
        position, sign = found.end(), found[3]

    tiers: list[list[str]] = []
    if any(sign == "," for sign, _, _ in choices):
        if not all(rating for _, _, rating in choices):
            raise Fault("commas give no order without ratings (Ash/5). Rank with > and =.")
        rated: dict[Fraction, list[str]] = {}
        for _, name, rating in choices:
            rated.setdefault(Fraction(rating), []).append(name)
        tiers = [rated[rating] for rating in sorted(rated, reverse=True)]
    else:
        for sign, name, _ in choices:
            if sign == ">":
                tiers.append([])
            tiers[-1].append(name)
    return [marked.mark(*tier, equal=True) for tier in tiers]
