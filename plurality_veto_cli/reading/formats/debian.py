"""A Debian tally sheet: numbered options, then a `V:` line with a rank for each in turn."""

import re

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.sources.text import Text, has_match

_OPTION = r"[ \t/|-]*Option +(\w+) *-*>? *:(.*)"
_VOTE = r"V: *(\S*)\s*(.*)"
_SHORTEST_HASH = 32


class DebianFormat(SingleContestFormat):
    """The tally sheet of a Debian vote."""

    def recognise(self, text: Text) -> str:
        """Know it by having both `Option 1:` lines and `V:` lines."""
        has_votes = "V: " in text.head and has_match(text.head, r"^V: +[\w-]+(\s|$)")
        if has_votes and has_match(text.head, r"^[ \t/|-]*Option +\w+ *-*>? *:"):
            return "numbered options are followed by lines with V:"
        return ""

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the options as candidates, and each `V:` line as a ballot. No voter is kept."""
        candidates: list[str] = []
        previous_voter = last_voter = ""
        number = 0
        for number, line in text.lines():
            with located(text.place(number)):
                if vote := re.fullmatch(_VOTE, line):
                    raw_ballots.add(_parse_ranks(vote[1], candidates, raw_ballots), number)
                    previous_voter, last_voter = last_voter, vote[2]
                elif raw_ballots.rows:
                    if re.search(r"\w", line):
                        raise Fault('this line is among the votes, but does not start with "V:".')
                elif option := re.fullmatch(_OPTION, line):
                    expected = len(candidates) + 1
                    if option[1].upper() not in (str(expected), _as_one_character(expected)):
                        raise Fault(f"option {expected} should come here.")
                    candidates.append(raw_ballots.declare(option[2]))
        if _is_cut_short(last_voter, previous_voter):
            raise InputError(
                f"{text.place(number)}: this vote's line is not whole. Was it cut short?"
            )


def _is_cut_short(last_voter: str, previous_voter: str) -> bool:
    """Whether the last line has lost its voter, or part of her hash, going by the line before."""
    if not last_voter:
        return bool(previous_voter)
    are_hex = bool(re.fullmatch("[0-9a-f]+", previous_voter + last_voter))
    are_hashes = are_hex and len(previous_voter) >= _SHORTEST_HASH
    return are_hashes and len(last_voter) < len(previous_voter)


def _as_one_character(number: int) -> str:
    """Return a number as the sheet writes it: 1 to 9, and then A, B, C and so on."""
    return str(number) if number < 10 else chr(ord("A") + number - 10)


def _parse_ranks(vote: str, candidates: list[str], raw_ballots: RawBallots) -> list[Mark]:
    """Return the marks for a vote such as `21-3`. Only the ranks' order counts; - is unranked."""
    if len(vote) != len(candidates) or not re.fullmatch(r"[-1-9A-Za-z]+", vote):
        raise Fault(
            f"a vote needs a rank or a dash for each of the {len(candidates)} options. Was it cut "
            "short or edited?"
        )
    tiers: dict[str, list[str]] = {}
    for rank, name in zip(vote.upper(), candidates, strict=True):
        tiers.setdefault(rank, []).append(name)
    return [raw_ballots.mark(*tiers[rank], equal=True) for rank in sorted(tiers) if rank != "-"]


FORMAT = DebianFormat()
