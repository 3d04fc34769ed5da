"""The paper's numbers, from the office's own records, held against the scanner's."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from plurality_veto_cli.documents.manifest import ListedBatch, Manifest
from plurality_veto_cli.errors import InputError, Problems
from plurality_veto_cli.names import quoted
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading.side_tables import as_compared

Where = tuple[str, str]
"""A tabulator and a batch."""


class HeldBatch(NamedTuple):
    listed: ListedBatch
    records: int
    """With this contest or without."""


@dataclass
class Stock:
    paper: int | None
    """As `--paper` gives it."""
    surplus: int = 0
    """Paper with no record."""
    shortfall: int = 0
    """Records with no paper."""
    batches: list[HeldBatch] = field(default_factory=list)
    containers: dict[Where, str] = field(default_factory=dict)
    """By tabulator and batch, as the records spell them."""

    def homes_of_the_surplus(self) -> list[ListedBatch]:
        """Once for each card too many."""
        return [b.listed for b in self.batches for _ in range(b.listed.cards - b.records)]


def take_stock(
    profile: Profile, paper: int | None, manifest: Manifest | None, problems: Problems
) -> Stock:
    """One batch's surplus never cancels another's shortfall. Of two counts, the worse holds."""
    stock = Stock(paper)
    if manifest:
        _hold(manifest, _cards(profile, manifest), stock, problems)
        stock.surplus = sum(max(0, b.listed.cards - b.records) for b in stock.batches)
        stock.shortfall = sum(max(0, b.records - b.listed.cards) for b in stock.batches)
    if paper is not None:
        stock.surplus = max(stock.surplus, paper - profile.read)
        stock.shortfall = max(stock.shortfall, profile.read - paper)
    return stock


def _cards(profile: Profile, manifest: Manifest) -> Counter[Where]:
    """How many records each batch has."""
    fields = profile.reading.fields
    if not any(fields.get("batch", ())):
        raise InputError(
            f"{manifest.label}: the ballot files do not say which batch each ballot is in, so they "
            "cannot be held against a manifest. Give --paper."
        )
    tabulators = fields.get("tabulator") or [""] * len(fields["batch"])
    where = zip(profile.by_ballot(tabulators), profile.by_ballot(fields["batch"]), strict=True)
    return Counter(where) + profile.reading.other_cards


def _hold(manifest: Manifest, cards: Counter[Where], stock: Stock, problems: Problems) -> None:
    """Batches are matched by their tabulators too, where both sides give them."""
    by_tabulator = any(b.tabulator for b in manifest.batches) and any(t for t, _ in cards)

    def key(tabulator: str, batch: str) -> Where:
        return as_compared(tabulator) if by_tabulator else "", as_compared(batch)

    recorded: dict[Where, list[Where]] = {}
    for where in cards:
        recorded.setdefault(key(*where), []).append(where)
    seen: dict[Where, ListedBatch] = {}
    for listed in manifest.batches:
        known_as = key(listed.tabulator, listed.batch)
        spellings = recorded.get(known_as, [])
        if problem := _problem(listed, seen.setdefault(known_as, listed), spellings):
            problems.append(f"{listed.place}: {named(listed.tabulator, listed.batch)} {problem}")
        stock.batches.append(HeldBatch(listed, sum(cards[where] for where in spellings)))
        stock.containers |= dict.fromkeys(spellings, listed.container)
    for known_as, spellings in recorded.items():
        if known_as not in seen:
            problems.append(
                f"{manifest.label}: the ballot files have {named(*spellings[0])}, and no line here "
                "lists it. Add one, with 0 ballots if its paper is lost."
            )


def _problem(listed: ListedBatch, first: ListedBatch, spellings: Sequence[Where]) -> str:
    if first is not listed:
        return f"is listed twice, first at {first.place}."
    if listed.cards and not spellings:
        return (
            "is in no record. Spell it as the ballot files do. If it was never scanned, the count "
            "is incomplete: scan it, and count again."
        )
    if len({as_compared(tabulator) for tabulator, _ in spellings}) > 1:
        return "is a batch of several tabulators. Add a column headed Tabulator."
    return ""


def named(tabulator: str, batch: str) -> str:
    return f"batch {quoted(batch)}" + (f" of tabulator {quoted(tabulator)}" if tabulator else "")
