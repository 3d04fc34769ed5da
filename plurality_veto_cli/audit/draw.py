"""The order in which ballots are pulled, and what finds each paper."""

from hashlib import sha256
from heapq import nsmallest

from plurality_veto_cli import progress
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.names import quoted
from plurality_veto_cli.profile import Profile


class Draw:
    """All the ballots read, by ascending SHA-256 of "SEED,audit,NUMBER". Numbers are from 1.

    Paper with no record is numbered after the last record, and only a hand count reaches it.
    """

    def __init__(self, size: int, surplus: int, seed: str, likely: int) -> None:
        """Only the `likely` first draws are worked out, until a later one is asked for."""
        self.size, self.in_all, self._likely = size, size + surplus, likely
        self._text = seed.encode(errors="surrogateescape").replace(b"%", b"%%") + b",audit,%d"
        self._first: list[int] = []
        self._numbers: dict[int, int] = {}

    def ballot(self, draw: int) -> int:
        if draw > self.size:
            return draw
        if draw > len(self._first):
            text, every = self._text, range(1, self.size + 1)
            with progress.watch("Drawing the sample"):
                wanted = max(self._likely, 2 * draw)
                self._first = nsmallest(wanted, every, key=lambda n: sha256(text % n).digest())
            self._numbers = {}
        return self._first[draw - 1]

    def number_of(self, ballot: int) -> int | None:
        if ballot > self.size:
            return ballot if ballot <= self.in_all else None
        for last in (1, self.size):  # the likely draws, and then all of them
            self.ballot(last)
            if not self._numbers:
                self._numbers = {drawn: number for number, drawn in enumerate(self._first, 1)}
            if ballot in self._numbers:
                break
        return self._numbers[ballot]


def finders(profile: Profile) -> dict[str, list[str]]:
    """By ballot, whatever the files give to find its paper. No two may point to one paper."""
    fields = {"id": profile.voters or (), **profile.reading.fields}
    order = ("file", "id", "tabulator", "batch", "position", "precinct")
    found = {
        name: list(profile.by_ballot(fields[name])) for name in order if any(fields.get(name, ()))
    }
    # A plain number may start again with each batch, or with each town's file.
    by_id = ["id"]
    if "id" in found and all(map(str.isdigit, found["id"])) and "position" not in found:
        by_id += [name for name in ("tabulator", "batch") if name in found]
    if "file" in found and "precinct" in found:
        by_id.append("precinct")
    if "id" in found:
        _refuse_twins([found[name] for name in by_id], "id")
    if "position" in found and "batch" in found:
        names = ["position", *(name for name in ("file", "tabulator", "batch") if name in found)]
        _refuse_twins([found[name] for name in names], "batch and the position")
    return found


def _refuse_twins(columns: list[list[str]], what: str) -> None:
    """Where the first column is empty, nothing is known of the paper."""
    if len(set(columns[0])) == len(columns[0]):
        return
    seen: dict[tuple[str, ...], int] = {}
    for ballot, key in enumerate(zip(*columns, strict=True), 1):
        if key[0] and seen.setdefault(key, ballot) != ballot:
            raise Fault(
                f"ballots {seen[key]} and {ballot} have the same {what} "
                f"{quoted('…' if '@' in key[0] else key[0])}, so two records point to one paper. "
                "An audit needs each record tied to a ballot of its own."
            )
