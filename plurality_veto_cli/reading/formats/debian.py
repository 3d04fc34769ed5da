"""A Debian tally sheet: numbered options, then a `V:` line with a rank for each in turn."""

import re

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.sources.text import Text, has_match

_OPTION = re.compile(r"[ \t/|-]*Option +(\w+) *-*>? *:(.*)")
_VOTE = re.compile(r"V: *(\S*)\s*(.*)")


_SHORTEST_HASH = 32


def recognise(text: Text) -> str:
    has_votes = "V: " in text.head and has_match(text.head, r"^V: +[\w-]+(\s|$)")
    if has_votes and has_match(text.head, r"^[ \t/|-]*Option +\w+ *-*>? *:"):
        return "numbered options are followed by lines with V:"
    return ""


def read(text: Text, marked: RawBallots) -> None:
    options: list[str] = []
    before = last = ""  # the last two voters' hashes or logins, which are not kept
    number = 0
    for number, line in text.lines():
        with located(text.place(number)):
            if found := _VOTE.fullmatch(line):
                marked.add(_marks(found[1], options, marked), number)
                before, last = last, found[2]
            elif marked.rows:
                if re.search(r"\w", line):
                    raise Fault('this line is among the votes, but does not start with "V:".')
            elif found := _OPTION.fullmatch(line):
                if found[1].upper() not in (str(len(options) + 1), _digit(len(options) + 1)):
                    raise Fault(f"option {len(options) + 1} should come here.")
                options.append(marked.declare(found[2]))
    if _is_cut_short(last, before):
        raise InputError(f"{text.place(number)}: this vote's line is not whole. Was it cut short?")


def _is_cut_short(voter: str, before: str) -> bool:
    """Every line names its voter if one does, and all hashes are of one length."""
    if not voter:
        return bool(before)
    are_hashes = len(before) >= _SHORTEST_HASH and re.fullmatch("[0-9a-f]+", before + voter)
    return bool(are_hashes) and len(voter) < len(before)


def _digit(number: int) -> str:
    """After 9 come the letters."""
    return str(number) if number < 10 else chr(ord("A") + number - 10)


def _marks(vote: str, options: list[str], marked: RawBallots) -> list[Mark]:
    """Only the order of the ranks counts, and a dash is unranked."""
    if len(vote) != len(options) or not re.fullmatch(r"[-1-9A-Za-z]+", vote):
        raise Fault(
            f"a vote needs a rank or a dash for each of the {len(options)} options. Was it cut "
            "short or edited?"
        )
    tiers: dict[str, list[str]] = {}
    for rank, name in zip(vote.upper(), options, strict=True):
        tiers.setdefault(rank, []).append(name)
    return [marked.mark(*tiers[rank], equal=True) for rank in sorted(tiers) if rank != "-"]
