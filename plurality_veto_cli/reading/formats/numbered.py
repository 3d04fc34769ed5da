"""What BLT, PrefLib and the Scottish layout share: ballots give candidates by number."""

import re
from collections.abc import Iterable, Mapping, Sequence

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.unread import UnreadPart, holding_votes
from plurality_veto_cli.reading.ballots.marks import EMPTY, Mark, RawBallots
from plurality_veto_cli.text.names import quoted

PREFLIB_NAME_PREFIX = r'^("?)# *ALTERNATIVE NAME \d+: *'
"""What stands before each name in files that were converted from PrefLib."""


SIZES_LINE = r"[ \t\"]*\d+\"?{}\"?\d+[ \t\",;]*(?:#.*)?\n"
"""A line with the numbers of candidates and seats. What stands between them goes in the braces."""


class MarksByNumber(dict[str, Mark]):
    """From what a ballot has at one rank (`2`, `2=3`, `-`) to its mark."""

    def __init__(self, marked: RawBallots, names: Mapping[str, str]) -> None:
        super().__init__({"-": EMPTY})
        self._marked, self._names = marked, names

    def __missing__(self, token: str) -> Mark:
        self[token] = self._marked.mark(*map(self.name, token.split("=")), equal=True)
        return self[token]

    def name(self, number: str) -> str:
        found = self._names.get(number.strip()) or self._names.get(number.strip().lstrip("0"))
        if found is None:
            listed = len(set(self._names.values()))
            raise Fault(f"there is no candidate {quoted(number)}: the file lists {listed:,}.")
        return found

    def marks(self, tokens: Iterable[str]) -> Iterable[Mark]:
        return map(self.__getitem__, tokens)


def find_stray_ballot(place: str, line: str) -> UnreadPart | None:
    """These formats end with the names and a title. A ballot has no place there."""
    if not re.fullmatch(r'"?(\([^()]*\)|\d[\d./]*)([\s,;"]+[\d=-]+)+[\s,;"]*(#.*)?', line[:1000]):
        return None
    otherwise = "Move it up among the ballots. Give joined files as separate arguments."
    return holding_votes(
        place, "what follows the names", "this line looks like a ballot", otherwise
    )


def number_from_one(names: Sequence[str]) -> dict[str, str]:
    return {str(number): name for number, name in enumerate(names, 1)}
