"""What BLT, PrefLib and the Scottish layout share: ballots give candidates by number."""

import re
from collections.abc import Iterable, Sequence

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.unread import UnreadPart, doubt_unread_votes
from plurality_veto_cli.reading.ballots.marks import EMPTY, Mark, RawBallots
from plurality_veto_cli.text.names import quoted

Line = tuple[int, str]
"""A line's number and its text."""
PREFLIB_NAME_PREFIX = r'^("?)# *ALTERNATIVE NAME \d+: *'
"""What stands before each name in files that were converted from PrefLib."""
SIZES_LINE = r"[ \t\"]*\d+\"?{}\"?\d+[ \t\",;]*(?:#.*)?\n"
"""A line with the numbers of candidates and seats. What stands between them goes in the braces."""


class MarksByNumber(dict[str, Mark]):
    """A map from what a ballot has at one rank (`2`, `2=3`, `-`) to its mark, filled as asked."""

    def __init__(self, raw_ballots: RawBallots, names: dict[str, str]) -> None:
        super().__init__({"-": EMPTY})
        self._raw_ballots, self._names = raw_ballots, names

    def __missing__(self, token: str) -> Mark:
        tied = map(self.name_of, token.split("="))
        self[token] = self._raw_ballots.mark(*tied, equal=True)
        return self[token]

    def add_nicknames(self, nicknames: Sequence[str]) -> None:
        """Let the candidates, in their order, be given by these words as well as by number."""
        self._names = self._names | dict(zip(nicknames, self._names.values(), strict=False))

    def name_of(self, number: str) -> str:
        """Return the name of the candidate with this number, and refuse a number that has none."""
        name = self._names.get(number.strip()) or self._names.get(number.strip().lstrip("0"))
        if name is None:
            listed = len(set(self._names.values()))
            raise Fault(f"there is no candidate {quoted(number)}: the file lists {listed:,}.")
        return name

    def marks_for(self, tokens: Iterable[str]) -> Iterable[Mark]:
        """Return the mark for each of a ballot's ranks."""
        return map(self.__getitem__, tokens)


def find_stray_ballot(place: str, line: str) -> UnreadPart | None:
    """Return a line that follows the names as an unread part, if it looks like a ballot."""
    if not re.fullmatch(r'"?(\([^()]*\)|\d[\d./]*)([\s,;"]+[\d=-]+)+[\s,;"]*(#.*)?', line[:1000]):
        return None
    otherwise = "Move it up among the ballots. Give joined files as separate arguments."
    return doubt_unread_votes(
        place, "what follows the names", "this line looks like a ballot", otherwise
    )


def number_from_one(names: Sequence[str]) -> dict[str, str]:
    """Return the names by their numbers as text: "1", "2" and so on."""
    return {str(number): name for number, name in enumerate(names, 1)}
