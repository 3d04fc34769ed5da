"""What BLT, PrefLib and the Scottish layout share: ballots give candidates by number."""

from collections.abc import Iterable, Mapping, Sequence

from plurality_veto_cli import limits
from plurality_veto_cli.ballots.marks import EMPTY, Mark, Marked
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.names import quoted

AS_COMMENT = r'^("?)# *ALTERNATIVE NAME \d+: *'
"""What stands before each name in files that were converted from PrefLib."""


def whole(text: str, what: str) -> int:
    text = text.strip()
    if not (text.isascii() and text.isdigit() and len(text) <= limits.DIGITS):
        raise Fault(f"{quoted(text)} is not {what}.")
    return int(text)


class Numbers(dict[str, Mark]):
    """From what a ballot has at one rank (`2`, `2=3`, `-`) to its mark."""

    def __init__(self, marked: Marked, names: Mapping[str, str]) -> None:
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


def from_one(names: Sequence[str]) -> dict[str, str]:
    return {str(number): name for number, name in enumerate(names, 1)}
