"""A Debian tally sheet: numbered options, then a `V:` line with a rank for each in turn."""

import re

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.marks import Mark, Marked
from plurality_veto_cli.errors import Fault, InputError, located

_OPTION = re.compile(r"[ \t/|-]*Option +(\w+) *-*>? *:(.*)")
_VOTE = re.compile(r"V: *(\S*)\s*(.*)")


def read(text: Text, marked: Marked) -> None:
    options: list[str] = []
    voters: list[int] = []  # how long the last two voters' hashes or logins are, which are not kept
    number = 0
    for number, line in text.lines():
        with located(text.place(number)):
            if found := _VOTE.fullmatch(line):
                marked.add(_marks(found[1], options, marked), number)
                is_hash = re.fullmatch("[0-9a-f]*", found[2])
                voters = [*voters[-1:], len(found[2]) if is_hash else -1]
            elif marked.rows:
                if re.search(r"\w", line):
                    raise Fault('this line is among the votes, but does not start with "V:".')
            elif found := _OPTION.fullmatch(line):
                if found[1].upper() not in (str(len(options) + 1), _digit(len(options) + 1)):
                    raise Fault(f"option {len(options) + 1} should come here.")
                options.append(marked.declare(found[2]))
    if voters[1:] and voters[0] and 0 <= voters[1] < (voters[0] if voters[0] > 31 else 1):
        raise InputError(f"{text.place(number)}: this vote's line is not whole. Was it cut short?")


def _digit(number: int) -> str:
    """After 9 come the letters."""
    return str(number) if number < 10 else chr(ord("A") + number - 10)


def _marks(vote: str, options: list[str], marked: Marked) -> list[Mark]:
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
