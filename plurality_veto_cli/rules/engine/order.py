"""The order in which voters take their turns."""

import os
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from hashlib import sha256
from struct import Struct
from typing import Any

from plurality_veto_cli import progress
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import ListedOrder, Profile
from plurality_veto_cli.options.counting import DEFAULT_ORDER, Turn, VoterOrder


class GeneratedSeed(str):
    """A seed that the program made up. Nobody drew it in public, so it draws no winner."""


def generate_seed() -> str:
    """Return a new seed of twelve random digits."""
    return f"{int.from_bytes(os.urandom(8), 'big') % 10**12:012}"


def sort_by_seed(voters: Sequence[int], seed: str) -> Sequence[int]:
    """Return the voters (from 0) sorted by SHA-256 of "SEED,NUMBER", with numbers from 1.

    Their lots are dealt into piles by the first byte, and each pile is sorted by itself. To sort a
    million at once would take 60 MB more.
    """
    start, lot_and_voter = seed.encode(errors="surrogateescape"), Struct("32sI")
    piles = [bytearray() for _ in range(256)]
    order = array("I")
    with progress.watch("Drawing the order"):
        for voter in voters:
            lot = sha256(b"%s,%d" % (start, voter + 1)).digest()
            piles[lot[0]] += lot_and_voter.pack(lot, voter)
        for pile in piles:
            order.extend(voter for _, voter in sorted(lot_and_voter.iter_unpack(pile)))
    return order


def arrange_by_turn(by_ballot: Sequence[int], turns: Iterable[int]) -> Iterable[int]:
    """Give each ballot's entry of `by_ballot`, in the order of the ballots' `turns`."""
    if turns == range(len(by_ballot)):  # file order: this saves a fifth of the count's time
        return by_ballot
    return map(by_ballot.__getitem__, turns)


class TurnOrder:
    """The order in which the counted ballots veto; or, with `by_row`, the counted rows.

    `order` is a name (file, reverse or random), a list of numbers, or a function that chooses each
    next voter. With `turns`, only so many take a turn.
    """

    def __init__(
        self,
        profile: Profile,
        order: VoterOrder,
        seed: str | None,
        *,
        by_row: bool = False,
        turns: int | None = None,
    ) -> None:
        self._counted = profile.counted_rows if by_row else profile.counted_ballots
        self._total, self._noun = (len(profile.rows), "row") if by_row else (profile.read, "ballot")
        self.length = len(self._counted) if turns is None else turns
        self.listed: ListedOrder | None = None
        self.candidate_by_spelling: dict[str | None, str] = {}
        """The candidate behind each spelling in the listed vetoes, as the count finds them."""
        self._recorded: dict[str, Any] = {}
        self._choose: Callable[[Turn], int] | None = None
        self._chosen = array("I")
        self.taken: Sequence[int] = self._chosen
        """The whole order; where a function chooses it, the order so far."""

        order = DEFAULT_ORDER if order is None else order
        if isinstance(order, str):
            self.taken = self._arrange(order, seed)[: self.length]
        elif callable(order):
            self._choose = order
        else:
            self.listed = order if isinstance(order, ListedOrder) else ListedOrder(list(order))
            self._check_list(self.listed)
            self.taken = [number - 1 for number in self.listed.ballots[: self.length]]

    def turns(self, scores: Callable[[], Mapping[str, int]] | None = None) -> Iterable[int]:
        """Give the ballots or rows (from 0) as their turns come.

        `scores` gives the state of the count, for a function that chooses the next voter.
        """
        if self._choose is None:
            return self.taken
        if scores is None:
            raise InputError("This rule takes a list as its order, not a function.")
        return self._ask_for_each_turn(self._choose, scores)

    def listed_veto(self, turn: int) -> str | None:
        """Return the name that an order file gives as the veto of a turn (from 0); or None."""
        return self.listed.vetoes[turn] if self.listed and self.listed.vetoes else None

    @property
    def recorded(self) -> dict[str, Any]:
        """The options by which a result records this order. Read it after the count."""
        if self._recorded:
            return self._recorded
        recorded: dict[str, Any] = {"order": "listed", "order_list": [b + 1 for b in self.taken]}
        if self.listed and self.listed.vetoes:
            recorded["vetoes"] = list(
                map(self.candidate_by_spelling.get, self.listed.vetoes[: self.length])
            )
        return recorded

    def _arrange(self, order: str, seed: str | None) -> Sequence[int]:
        """Return the counted ballots in file, reverse or random order, and record which it was."""
        self._recorded["order"] = order
        if order == "random":
            self._recorded["seed"] = str(seed)
            return sort_by_seed(self._counted, seed or "")
        if order not in ("file", "reverse"):
            raise InputError("--order is file, reverse or random.")
        return self._counted if order == "file" else self._counted[::-1]

    def _check_list(self, listed: ListedOrder) -> None:
        """Refuse a list that is too short, repeats a ballot, or has one that is not counted."""
        counted, waiting = set(self._counted), set(self._counted)
        for turn, number in enumerate(listed.ballots):
            if type(number) is int and number - 1 in waiting:
                waiting.remove(number - 1)
                continue
            problem = f"does not exist: they run from 1 to {self._total:,}"
            if type(number) is int and 1 <= number <= self._total:
                problem = "comes twice" if number - 1 in counted else "is set aside, so has no turn"
            raise InputError(f"{listed.place(turn)}: {self._noun} {number!r} {problem}.")
        if len(listed.ballots) < self.length:
            raise InputError(
                f"{listed.place(None)}: {self.length:,} turns are needed and "
                f"{len(listed.ballots):,} are listed. The first {self._noun} missing is "
                f"{min(waiting) + 1}."
            )

    def _ask_for_each_turn(
        self, choose: Callable[[Turn], int], scores: Callable[[], Mapping[str, int]]
    ) -> Iterator[int]:
        """Yield the ballot that `choose` picks for each round. Refuse one that is not waiting."""
        waiting = dict.fromkeys(ballot + 1 for ballot in self._counted)
        for round_ in range(1, self.length + 1):
            number = choose(Turn(round_, scores(), waiting.keys()))
            if type(number) is not int or number not in waiting:
                raise InputError(f"Round {round_}: ballot {number!r} is not waiting for its turn.")
            del waiting[number]
            self._chosen.append(number - 1)
            yield number - 1
