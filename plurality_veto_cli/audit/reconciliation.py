"""Comparing the office's own count of the paper, by manifest or `--paper`, with the records."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from plurality_veto_cli import limits
from plurality_veto_cli.audit.cards import StorageFromFileNames
from plurality_veto_cli.documents.manifest import ListedBatch, Manifest
from plurality_veto_cli.errors import CollectedErrors, InputError
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.reading.side_tables import id_key
from plurality_veto_cli.text.names import comparison_key, listing, quoted

_QUALIFIERS = ("tabulator", "county")
"""The fields that tell two piles of one name apart, wherever both sides give them."""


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
    """The container of each pile, keyed as the records spell the pile."""

    def batch_of_each_surplus_card(self) -> list[ListedBatch]:
        """Return each batch once for each card that it has beyond its records."""
        return [b.listed for b in self.batches for _ in range(b.listed.cards - b.records)]


def reconcile(
    piles: Mapping[Storage, int],
    manifests: Sequence[Manifest],
    paper: int | None,
    ballots: int,
    problems: CollectedErrors,
) -> Reconciliation:
    """Compare the records' `piles` with the manifests, and a contest's `ballots` with `paper`.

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
    by_file: dict[str, dict[str, str]] = {}
    for part in _QUALIFIERS:
        without_it = {storage._replace(**{part: ""}) for storage in listed}
        if len(without_it) == len(set(listed)):
            continue
        values = filter(None, (getattr(storage, part) for storage in listed))
        by_words = {_spaced_words(value): value for value in values}
        for file in files:
            if words := _longest_within(_spaced_words(file), by_words):
                by_file.setdefault(file, {})[part] = by_words[words]
    return by_file


def _longest_within(text: str, phrases: Iterable[str]) -> str | None:
    """Return the phrase in a text that contains all the others in it; or None if none does."""
    within = [phrase for phrase in phrases if phrase in text]
    return next((phrase for phrase in within if all(other in phrase for other in within)), None)


def _spaced_words(name: str) -> str:
    """Return a name's words with a space round each, so that "W1" is not found in "W10"."""
    return " " + " ".join(re.findall(r"[^\W_]+", comparison_key(name))) + " "


def _compare_batches(
    manifests: Sequence[Manifest], piles: Mapping[Storage, int], problems: CollectedErrors
) -> tuple[list[ComparedBatch], dict[Storage, str]]:
    """Return each listed batch with its number of records, and each pile's container."""
    label = listing(manifest.label for manifest in manifests)
    batches = [batch for manifest in manifests for batch in manifest.batches]
    _refuse_what_cannot_be_compared(label, batches, piles)
    piles_by_name = _group_by_name(piles)
    compared = []
    first_listing: dict[Storage, ListedBatch] = {}
    for listed in _join_by_precinct(batches, piles_by_name):
        same_name = piles_by_name.get(_pile_name(listed.storage), ())
        matches = [pile for pile in same_name if _qualifiers_agree(pile, listed.storage)]
        if earlier := _claim_piles(matches or [listed.storage], listed, first_listing):
            problem = _describe_repeat(listed, earlier)
        else:
            problem = _describe_bad_match(listed, matches)
        if problem:
            problems.append(f"{listed.place}: {_describe_pile(listed.storage)} {problem}")
        compared.append(ComparedBatch(listed, sum(piles[pile] for pile in matches)))
    problems += [
        f"{label}: the ballot files have {_describe_pile(pile)}, and no line here lists it. Add "
        "one, with 0 ballots if its paper is lost."
        for pile in piles
        if pile not in first_listing
    ]
    return compared, {pile: listed.container for pile, listed in first_listing.items()}


def _refuse_what_cannot_be_compared(
    label: str, batches: Sequence[ListedBatch], piles: Mapping[Storage, int]
) -> None:
    """Refuse records that name no pile, or a manifest by precinct for records by batch."""
    if not any(map(_pile_name, piles)):
        raise InputError(
            f"{label}: the ballot files do not say which batch or precinct each ballot is in, so "
            "they cannot be held against a manifest. Give --paper, for one contest at a time."
        )
    lists_only_precincts = batches and not any(batch.storage.batch for batch in batches)
    if lists_only_precincts and all(pile.batch for pile in piles):
        raise InputError(
            f"{label}: this lists precincts, and the ballot files say which batch each ballot is "
            "in. List the cards in each batch."
        )


def _group_by_name(piles: Iterable[Storage]) -> dict[str, list[Storage]]:
    """Return the piles that have each name. Several tabulators or counties may use one name."""
    by_name: dict[str, list[Storage]] = {}
    for pile in piles:
        by_name.setdefault(_pile_name(pile), []).append(pile)
    return by_name


def _claim_piles(
    piles: Sequence[Storage], listed: ListedBatch, first_listing: dict[Storage, ListedBatch]
) -> ListedBatch | None:
    """Note a line as the first to list these piles, and return any other that came before it."""
    firsts = [first_listing.setdefault(pile, listed) for pile in piles]
    return next((first for first in firsts if first is not listed), None)


def _join_by_precinct(
    listed: Sequence[ListedBatch], piles_by_name: Mapping[str, Sequence[Storage]]
) -> list[ListedBatch]:
    """Return the listed batches, with those of a precinct added up if its records name no batch."""
    joined: list[ListedBatch] = []
    index_of: dict[Storage, int] = {}
    seen = set[Storage]()
    for batch in listed:
        precinct = Storage(batch.storage.county, precinct=batch.storage.precinct)
        if not _is_recorded_only_by_precinct(batch.storage, precinct, piles_by_name):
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


def _is_recorded_only_by_precinct(
    batch: Storage, precinct: Storage, piles_by_name: Mapping[str, Sequence[Storage]]
) -> bool:
    """Whether no record names a listed batch, and some name its precinct and no batch."""
    if not (batch.batch and batch.precinct):
        return False
    has_precinct = any(not pile.batch for pile in piles_by_name.get(_pile_name(precinct), ()))
    has_batch = any(pile.batch for pile in piles_by_name.get(_pile_name(batch), ()))
    return has_precinct and not has_batch


def _pile_name(storage: Storage) -> str:
    """Return a pile's batch, or else its precinct, in the form in which names are compared."""
    return id_key(storage.batch or storage.precinct)


def _qualifiers_agree(recorded: Storage, listed: Storage) -> bool:
    """Whether two piles of one name have the same tabulator and county, where both give them."""
    pairs = ((getattr(recorded, part), getattr(listed, part)) for part in _QUALIFIERS)
    return all(id_key(one) == id_key(other) for one, other in pairs if one and other)


def _describe_repeat(listed: ListedBatch, first: ListedBatch) -> str:
    """Return the problem with a manifest's line whose records the `first` line already has."""
    twice = f"is listed twice, first at {first.place}."
    for part in _QUALIFIERS:
        here, there = getattr(listed.storage, part), getattr(first.storage, part)
        if here and there and here != there:
            return (
                f"{twice} The ballot files do not say which {part} they are from. Give each "
                f"{part} a file that is named for it, and count those."
            )
    return twice


def _describe_bad_match(listed: ListedBatch, matches: Sequence[Storage]) -> str:
    """Return the problem with a manifest's line that matches no pile, or several; or ""."""
    if listed.cards and not matches:
        return (
            "is in no record. Spell it as the ballot files do. If it was never scanned, the count "
            "is incomplete: scan it, and count again."
        )
    for part in _QUALIFIERS:
        if len({id_key(getattr(pile, part)) for pile in matches}) > 1:
            several = "counties" if part == "county" else f"{part}s"
            return f"is a batch of several {several}. Add a column headed {part.capitalize()}."
    return ""


def _describe_pile(storage: Storage) -> str:
    """Return words for a pile, such as: batch "7" of tabulator "2"."""
    if storage.precinct and not storage.batch:
        words = f"precinct {quoted(storage.precinct)}"
    else:
        words = f"batch {quoted(storage.batch)}"
    for part in _QUALIFIERS:
        if value := getattr(storage, part):
            words += f" of {part} {quoted(value)}"
    return words
