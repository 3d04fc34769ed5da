"""Matching each response to at most one member of the roll, by its id before its address."""

from array import array
from collections import Counter
from collections.abc import MutableSequence
from typing import NamedTuple

from plurality_veto_cli.model.roll import LEFT_OUT, SHARED, Roll
from plurality_veto_cli.reading.voters.identity import (
    blank_placeholders,
    find_owners,
    near_keys,
    voter_keys,
)
from plurality_veto_cli.reading.voters.matches import STRANGER, Matches
from plurality_veto_cli.reading.voters.responses import FileVoters, Responses


class _Fits(NamedTuple):
    """The members whom each of a response's ids and addresses fits, id first, by kind of fit."""

    exact: list[set[int]]
    by_name: list[set[int]]
    near: list[set[int]]


def match_responses(responses: Responses, roll: Roll) -> Matches:
    """Find the member who sent each response, if any did."""
    matches = Matches()
    unsettled: dict[int, list[str]] = {}
    for voters in responses.files:
        columns = _key_columns(voters, roll)
        members = _match_exactly(columns, roll)
        for row, member in enumerate(members):
            if member < 0:
                unsettled[voters.start + row] = [keys[row] for keys in columns if keys[row]]
        matches.members += members
    _match_the_rest(unsettled, roll, matches)
    _assign_shared_responses(matches)
    return matches


def _match_exactly(columns: list[list[str]], roll: Roll) -> MutableSequence[int]:
    """Return for each row the one member who has its keys, or else a number below 0."""
    by_column = [
        array("i", (roll.member_by_key.get(key, STRANGER) for key in keys)) for keys in columns
    ]
    if len(by_column) == 1:
        return by_column[0]
    return array("i", map(_agreed_member, *by_column))


def _match_the_rest(unsettled: dict[int, list[str]], roll: Roll, matches: Matches) -> None:
    """Add to `matches` the responses whose keys, in `unsettled`, are not just one member's."""
    unknown = {key for keys in unsettled.values() for key in keys if key not in roll.member_by_key}
    by_name = _members_by_name(unknown, roll)
    by_near_key = _members_by_near_key(unknown, roll)
    for response, keys in unsettled.items():
        fits = _Fits(
            exact=[_members_with_key(key, roll) for key in keys if key in roll.member_by_key],
            by_name=[by_name[key] for key in keys if key in by_name],
            near=[by_near_key[key] for key in keys if key in by_near_key],
        )
        matches.members[response] = STRANGER
        if fits.exact or fits.by_name or fits.near:
            _match_by_best_fit(response, fits, matches)
        else:
            matches.unknown[response] = keys


def _key_columns(voters: FileVoters, roll: Roll) -> list[list[str]]:
    """Return the keys of each column that says who voted, with one for every row.

    Ids that run 1, 2, 3 may only number the rows, whatever their header. They are left out if any
    of them belongs to another member than the address beside it does.
    """
    rows = len(voters.file.rows)
    columns = [blank_placeholders(voter_keys(column.cells)) for column in voters.columns]
    for keys in columns:
        keys += [""] * (rows - len(keys))
    if len(columns) > 1 and voters.columns[0].kind == "id" and voters.ids_count_from_one:
        for id_, other in zip(columns[0], columns[-1], strict=True):
            by_id, by_other = _members_with_key(id_, roll), _members_with_key(other, roll)
            if by_id and by_other and by_id.isdisjoint(by_other):
                return columns[1:]
    return columns


def _agreed_member(*members: int) -> int:
    """Return the one member whom a response's columns name; or else a number below 0."""
    named = set(members) - {STRANGER}
    return named.pop() if len(named) == 1 else STRANGER


def _members_with_key(key: str, roll: Roll) -> set[int]:
    """Return the members who have exactly this key, or `LEFT_OUT` alone."""
    member = roll.member_by_key.get(key)
    if member is None:
        return set()
    return set(roll.sharers[key]) if member == SHARED else {member}


def _match_by_best_fit(response: int, fits: _Fits, matches: Matches) -> None:
    """Add a response to `matches` by its best fit; other fits narrow that if it is several."""
    possible, *further = [*fits.exact, *fits.by_name, *fits.near]
    for others in further:
        possible = (possible & others) or possible
    if any(possible.isdisjoint(others) for others in fits.exact):
        matches.conflicting.append(response)
    is_only_near = not (fits.exact or fits.by_name)
    if possible == {LEFT_OUT}:
        return
    if len(possible) == 1:
        (matches.members[response],) = possible
        if is_only_near:
            matches.near.append(response)
    elif is_only_near or LEFT_OUT in possible:
        matches.near_to_several.append(response)
    else:
        matches.shared[response] = sorted(possible)


def _assign_shared_responses(matches: Matches) -> None:
    """Give each response from a shared address to one of its members who has no response yet.

    Once they all have one, any further response is taken as a repeat of the last one's.
    """
    sent = Counter(matches.members if matches.shared else ())
    for response, sharers in matches.shared.items():
        member = next((member for member in sharers if not sent[member]), sharers[-1])
        matches.members[response] = member
        sent[member] += 1


def _members_by_name(unknown: set[str], roll: Roll) -> dict[str, set[int]]:
    """Return, for each of these keys that is a name or a row number on the roll, whose it is."""
    wanted = {key for key in unknown if "@" not in key}
    if not wanted:
        return {}
    members_by_key: dict[str, set[int]] = {}
    for names, members in roll.other_names:
        for key, owners in find_owners(wanted, voter_keys(names), members).items():
            members_by_key.setdefault(key, set()).update(owners)
    return members_by_key


def _members_by_near_key(unknown: set[str], roll: Roll) -> dict[str, set[int]]:
    """Return, for each of these keys that is nearly one on the roll, the members who have that."""
    if not unknown:
        return {}
    keys, roll_keys = list(unknown), list(roll.member_by_key)
    near = near_keys(keys)
    indices = find_owners(set(near) - {""}, near_keys(roll_keys), range(len(roll_keys)))
    members_by_key: dict[str, set[int]] = {}
    for key, near_key in zip(keys, near, strict=True):
        for index in indices.get(near_key, ()):
            members_by_key.setdefault(key, set()).update(_members_with_key(roll_keys[index], roll))
    return members_by_key
