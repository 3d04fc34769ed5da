"""Which member of the roll sent each response: by its id before its address, and at most one."""

from array import array
from collections import Counter
from itertools import repeat
from typing import NamedTuple

from plurality_veto_cli.model.roll import LEFT_OUT, SHARED, Roll
from plurality_veto_cli.reading.voters.identity import (
    blank_placeholders,
    find_owners,
    near_keys,
    voter_keys,
)
from plurality_veto_cli.reading.voters.matching import STRANGER, Matches
from plurality_veto_cli.reading.voters.responses import FileVoters, Responses


class _Fits(NamedTuple):
    """For each of a response's ids and addresses, id first: the members whom it fits, and how."""

    exact: list[set[int]]
    by_name: list[set[int]]
    near: list[set[int]]


def match_responses(responses: Responses, roll: Roll) -> Matches:
    """Match every response. Most have one member's own id or address, and no other's."""
    matches = Matches()
    unsettled: dict[int, list[str]] = {}
    for voters in responses.files:
        columns = _key_columns(voters, roll)
        found = [
            array("i", map(roll.member_by_key.get, keys, repeat(STRANGER))) for keys in columns
        ]
        members = found[0] if len(found) == 1 else array("i", map(_agreed_member, *found))
        for row in (row for row, member in enumerate(members) if member < 0):
            unsettled[voters.start + row] = [keys[row] for keys in columns if keys[row]]
        matches.members += members
    unknown = {key for keys in unsettled.values() for key in keys if key not in roll.member_by_key}
    by_name, by_slip = _members_by_name(unknown, roll), _members_by_near_key(unknown, roll)
    for response, keys in unsettled.items():
        fits = _Fits(
            exact=[_members_with_key(key, roll) for key in keys if key in roll.member_by_key],
            by_name=[by_name[key] for key in keys if key in by_name],
            near=[by_slip[key] for key in keys if key in by_slip],
        )
        matches.members[response] = STRANGER
        if any(fits):
            _match_by_best_fit(response, fits, matches)
        else:
            matches.unknown[response] = keys
    _assign_shared_responses(matches)
    return matches


def _key_columns(voters: FileVoters, roll: Roll) -> list[list[str]]:
    """Return the keys of each column to go by, with one for every row.

    Ids that run 1, 2, 3 may only number the rows, whatever their header. They are not used if any
    of them is another member's than the address beside it.
    """
    rows = len(voters.file.rows)
    columns = [list(blank_placeholders(voter_keys(column.written))) for column in voters.columns]
    for keys in columns:
        keys += [""] * (rows - len(keys))
    if len(columns) > 1 and voters.columns[0].kind == "id" and voters.ids_count_from_one:
        for id_, other in zip(columns[0], columns[-1], strict=True):
            by_id, by_other = _members_with_key(id_, roll), _members_with_key(other, roll)
            if by_id and by_other and by_id.isdisjoint(by_other):
                return columns[1:]
    return columns


def _agreed_member(*found: int) -> int:
    """Return the one member whom a response's columns name; or else a number below 0."""
    named = set(found) - {STRANGER}
    return named.pop() if len(named) == 1 else STRANGER


def _members_with_key(key: str, roll: Roll) -> set[int]:
    """Return the members who have just this key, or `LEFT_OUT` alone."""
    member = roll.member_by_key.get(key)
    if member is None:
        return set()
    return set(roll.sharers[key]) if member == SHARED else {member}


def _match_by_best_fit(response: int, fits: _Fits, matches: Matches) -> None:
    """Match a response by its best fit. Where that is several members, the others narrow it."""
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
    """Return the members whose name, or row number, is one of these keys."""
    wanted = {key for key in unknown if "@" not in key}
    found: dict[str, set[int]] = {}
    for written, members in roll.other_names if wanted else ():
        for key, owners in find_owners(wanted, voter_keys(written), members).items():
            found.setdefault(key, set()).update(owners)
    return found


def _members_by_near_key(unknown: set[str], roll: Roll) -> dict[str, set[int]]:
    """Return the members who have nearly the same as each of these keys, where any has."""
    if not unknown:
        return {}
    keys, on_the_roll = list(unknown), list(roll.member_by_key)
    near = near_keys(keys)
    found = find_owners(set(near) - {""}, near_keys(on_the_roll), range(len(on_the_roll)))
    return {
        key: {
            member
            for index in found[slip]
            for member in _members_with_key(on_the_roll[index], roll)
        }
        for key, slip in zip(keys, near, strict=True)
        if slip in found
    }
