"""Finding the responses that come from one voter, where there is no roll to say so."""

import operator
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, starmap
from typing import NamedTuple

from plurality_veto_cli.reading.voters.identity import find_repeated_keys, near_keys
from plurality_veto_cli.reading.voters.responses import FileVoters, Responses, VoterColumn

_ROWS_AT_ONCE = 20_000
"""How many keys are made at a time, so that a million need not be held at once."""


class Repeat(NamedTuple):
    """A response from a voter who sent an earlier one."""

    response: int
    earlier: int
    key: str = ""
    """The id or address that it repeats; empty where the roll says that they are one member's."""
    is_exact: bool = True
    """False where the two are only nearly the same."""


def find_repeats(responses: Responses) -> list[Repeat]:
    """Return each response that shares an id or address with an earlier one, or nearly does."""
    if _all_keys_differ(responses):
        return []
    keys: list[str] = []
    owners: list[int] = []
    for voters in responses.files:
        for column in voters.columns:
            keys += _qualified_keys(voters, column, 0, None)
            owners += range(voters.start, voters.start + len(column.cells))
    repeats: list[Repeat] = []
    for indices in find_repeated_keys(near_keys(keys)).values():
        spellings = {(owners[index], keys[index]) for index in indices}
        repeats += _repeats_among(sorted(spellings))
    return sorted(repeats)


def _repeats_among(spellings: list[tuple[int, str]]) -> Iterator[Repeat]:
    """Yield the repeats among sorted (response, key) pairs whose keys are all nearly the same."""
    previous, first_key = spellings[0]
    latest_with = {first_key: previous}
    for response, key in spellings[1:]:
        earlier = latest_with.get(key, previous)
        if earlier != response:  # her id and her address may be alike
            yield Repeat(response, earlier, key, is_exact=key in latest_with)
        latest_with[key] = previous = response


def _qualified_keys(
    voters: FileVoters, column: VoterColumn, start: int, stop: int | None
) -> Sequence[str]:
    """Return the keys of a range of rows, with each id prefixed by any device that issued it.

    An id may be unique only on its own device.
    """
    keys, issuers = column.keys(start, stop), voters.file.fields.get("issuer")
    if column.kind != "id" or not issuers:
        return keys
    pairs = zip(keys, issuers[start:stop], strict=False)
    return [f"{issuer}\t{key}" if key and issuer else key for key, issuer in pairs]


def _all_keys_differ(responses: Responses) -> bool:
    """Whether it is sure that no two ids or addresses are even nearly the same.

    This spares the table that `find_repeats` builds, which takes 200 MB for a million ids. Ids
    usually ascend, which takes no memory to see; otherwise only their hashes are kept.
    """
    in_file_order = chain.from_iterable(_near_keys_in_batches(responses))
    if all(starmap(operator.lt, pairwise(in_file_order))):
        return True
    hashes: set[int] = set()
    keys_seen = 0
    for keys in _near_keys_in_batches(responses):
        hashes.update(map(hash, keys))
        keys_seen += len(keys)
    return len(hashes) == keys_seen


def _near_keys_in_batches(responses: Responses) -> Iterator[list[str]]:
    """Yield the near key of every id and address that is not empty, some rows at a time."""
    for voters in responses.files:
        for column in voters.columns:
            for start in range(0, len(column.cells), _ROWS_AT_ONCE):
                keys = _qualified_keys(voters, column, start, start + _ROWS_AT_ONCE)
                yield list(filter(None, near_keys(keys)))
