"""The paper's numbers, from the office's own records, held against the scanner's."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plurality_veto_cli import limits
from plurality_veto_cli.audit.cards import StorageFromFileNames
from plurality_veto_cli.documents.manifest import ListedBatch, Manifest
from plurality_veto_cli.errors import CollectedErrors, InputError
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.reading.side_tables import as_compared
from plurality_veto_cli.text.names import comparison_key, listing, quoted

_QUALIFIERS = ("tabulator", "county")
"""Beside its own name, these tell a pile apart, wherever both sides give them."""


class ComparedBatch(NamedTuple):
    """A manifest's batch, beside the number of records that the files have for it."""

    listed: ListedBatch
    records: int
    """With any contest."""


@dataclass(frozen=True)
class Reconciliation:
    """How the office's count of the paper differs from the number of records."""

    paper: int | None
    """As `--paper` gives it."""
    surplus: int
    """Paper with no record."""
    shortfall: int
    """Records with no paper."""
    batches: Sequence[ComparedBatch]
    containers: Mapping[Storage, str]
    """For each pile, as the records spell it."""

    def homes_of_the_surplus(self) -> list[ListedBatch]:
        """Return each batch once for each card too many."""
        return [b.listed for b in self.batches for _ in range(b.listed.cards - b.records)]


def reconcile(
    piles: Mapping[Storage, int],
    manifests: Sequence[Manifest],
    paper: int | None,
    ballots: int,
    problems: CollectedErrors,
) -> Reconciliation:
    """Hold the records' `piles` against the manifests, and a contest's `ballots` against `paper`.

    One batch's surplus never cancels another's shortfall. Of the two counts, the worse holds.
    """
    batches, containers = _compare_batches(manifests, piles, problems) if manifests else ([], {})
    surplus = sum(max(0, batch.listed.cards - batch.records) for batch in batches)
    shortfall = sum(max(0, batch.records - batch.listed.cards) for batch in batches)
    if paper is not None:
        surplus, shortfall = max(surplus, paper - ballots), max(shortfall, ballots - paper)
    if surplus > limits.SURPLUS_PAPER:
        problems.append(
            f"The paper outnumbers the records by {surplus:,}, which is over the limit of "
            f"{limits.SURPLUS_PAPER:,}. Check --paper or --manifest."
        )
    return Reconciliation(paper, surplus, shortfall, batches, containers)


def find_storage_in_file_names(
    manifests: Sequence[Manifest], files: Sequence[str]
) -> StorageFromFileNames:
    """Return the county or the tabulator that each file is named for, as in "Kent 2026.csv".

    This is looked for only where the manifests have batches that nothing else tells apart.
    """
    listed = [batch.storage for manifest in manifests for batch in manifest.batches]
    found: dict[str, dict[str, str]] = {}
    for part in _QUALIFIERS:
        if len({storage._replace(**{part: ""}) for storage in listed}) == len(set(listed)):
            continue
        values = {
            _spaced_words(value): value for storage in listed if (value := getattr(storage, part))
        }
        for file in files:
            within = [words for words in values if words in _spaced_words(file)]
            longest = [words for words in within if all(other in words for other in within)]
            if longest:
                found.setdefault(file, {})[part] = values[longest[0]]
    return found


def _spaced_words(name: str) -> str:
    """Return a name's words with a space round each, so that "W1" is not found in "W10"."""
    return " " + " ".join(re.findall(r"[^\W_]+", comparison_key(name))) + " "


def _compare_batches(
    manifests: Sequence[Manifest], piles: Mapping[Storage, int], problems: CollectedErrors
) -> tuple[list[ComparedBatch], dict[Storage, str]]:
    """Return each listed batch with its number of records, and each pile's container."""
    label = listing(manifest.label for manifest in manifests)
    if not any(map(_pile_name, piles)):
        raise InputError(
            f"{label}: the ballot files do not say which batch or precinct each ballot is in, so "
            "they cannot be held against a manifest. Give --paper, for one contest at a time."
        )
    every = [batch for manifest in manifests for batch in manifest.batches]
    if every and not any(b.storage.batch for b in every) and all(pile.batch for pile in piles):
        raise InputError(
            f"{label}: this lists precincts, and the ballot files say which batch each ballot is "
            "in. List the cards in each batch."
        )
    by_name: dict[str, list[Storage]] = {}
    for pile in piles:
        by_name.setdefault(_pile_name(pile), []).append(pile)
    held, claimed = [], dict[Storage, ListedBatch]()
    for listed in _join_by_precinct(every, by_name):
        matches = [
            p
            for p in by_name.get(_pile_name(listed.storage), ())
            if _qualifiers_agree(p, listed.storage)
        ]
        earlier = [claimed.setdefault(pile, listed) for pile in matches or [listed.storage]]
        first = next((other for other in earlier if other is not listed), listed)
        if problem := _problem(listed, first, matches):
            problems.append(f"{listed.place}: {_describe_pile(listed.storage)} {problem}")
        held.append(ComparedBatch(listed, sum(piles[pile] for pile in matches)))
    problems += [
        f"{label}: the ballot files have {_describe_pile(pile)}, and no line here lists it. Add "
        "one, with 0 ballots if its paper is lost."
        for pile in piles
        if pile not in claimed
    ]
    return held, {pile: listed.container for pile, listed in claimed.items()}


def _join_by_precinct(
    listed: Sequence[ListedBatch], recorded: Mapping[str, Sequence[Storage]]
) -> list[ListedBatch]:
    """Add up the batches of each precinct whose records name no batch."""
    joined: list[ListedBatch] = []
    index_of: dict[Storage, int] = {}
    seen = set[Storage]()
    for batch in listed:
        precinct = Storage(batch.storage.county, precinct=batch.storage.precinct)
        has_no_batch = any(not pile.batch for pile in recorded.get(_pile_name(precinct), ()))
        is_known = any(pile.batch for pile in recorded.get(_pile_name(batch.storage), ()))
        is_a_part = batch.storage.batch and precinct.precinct and has_no_batch and not is_known
        if not is_a_part:
            joined.append(batch)
        elif precinct not in index_of or batch.storage in seen:  # a repeat is refused later
            index_of[precinct] = len(joined)
            joined.append(batch._replace(storage=precinct))
        else:
            so_far = joined[index_of[precinct]]
            containers = dict.fromkeys([*so_far.container.split(" + "), batch.container])
            joined[index_of[precinct]] = so_far._replace(
                cards=so_far.cards + batch.cards, container=" + ".join(filter(None, containers))
            )
        seen.add(batch.storage)
    return joined


def _pile_name(storage: Storage) -> str:
    return as_compared(storage.batch or storage.precinct)


def _qualifiers_agree(recorded: Storage, listed: Storage) -> bool:
    """Whether two piles of one name have the same tabulator and county, where both give them."""
    pairs = ((getattr(recorded, part), getattr(listed, part)) for part in _QUALIFIERS)
    return all(as_compared(one) == as_compared(other) for one, other in pairs if one and other)


def _problem(listed: ListedBatch, first: ListedBatch, matches: Sequence[Storage]) -> str:
    """Return what is wrong with a manifest's line, given the `first` that has its records."""
    if first is not listed:
        twice = f"is listed twice, first at {first.place}."
        for part in _QUALIFIERS:
            if getattr(first.storage, part) and getattr(listed.storage, part) not in (
                "",
                getattr(first.storage, part),
            ):
                return (
                    f"{twice} The ballot files do not say which {part} they are from. Give each "
                    f"{part} a file that is named for it, and count those."
                )
        return twice
    if listed.cards and not matches:
        return (
            "is in no record. Spell it as the ballot files do. If it was never scanned, the count "
            "is incomplete: scan it, and count again."
        )
    for part in _QUALIFIERS:
        if len({as_compared(getattr(pile, part)) for pile in matches}) > 1:
            several = "counties" if part == "county" else f"{part}s"
            return f"is a batch of several {several}. Add a column headed {part.capitalize()}."
    return ""


def _describe_pile(storage: Storage) -> str:
    is_a_precinct = storage.precinct and not storage.batch
    words = (
        f"precinct {quoted(storage.precinct)}"
        if is_a_precinct
        else f"batch {quoted(storage.batch)}"
    )
    for part in _QUALIFIERS:
        words += f" of {part} {quoted(getattr(storage, part))}" if getattr(storage, part) else ""
    return words
