"""`--roll`: a row counts only if its id or its address is on the roll."""

from collections.abc import Sequence
from itertools import pairwise

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import key
from plurality_veto_cli.options import Roll
from plurality_veto_cli.reading.marks import NOT_ON_THE_ROLL, Mark, Marked
from plurality_veto_cli.reading.naming import Effects
from plurality_veto_cli.reading.voters import duplicates


def set_aside_strangers(files: Sequence[Marked], roll: Roll, effects: Effects) -> int:
    """Returns how many of those on the roll have a row."""
    voted: set[int] = set()
    for file in files:
        members, known_as = _members(file, roll)
        voted.update(members.values())
        for row in range(len(file.rows)):
            if row not in members:
                duplicates.strike(file, row, ("roll", "ROLL"), effects)
                file.set_aside(row, NOT_ON_THE_ROLL, known_as.get(row, ""))
        _forget_names_that_only_strangers_wrote(file)
    if not voted:
        raise InputError(
            f"{roll.path}: nobody on this roll has a row in {files[0].label}. The roll must have "
            "the same ids or addresses as the ballots; --id-column names their column."
        )
    return len(voted)


def _members(file: Marked, roll: Roll) -> tuple[dict[int, int], dict[int, str]]:
    """By row: which member cast it, if any; and how it says who voted."""
    has_addresses = any("@" in address for address in file.fields.get("e-mail", ()))
    ids = duplicates.ids_of(file)
    ids_number_the_rows = all(id_.isascii() and id_.isdigit() and len(id_) < 20 for id_ in ids)
    ids_number_the_rows = ids_number_the_rows and all(int(a) < int(b) for a, b in pairwise(ids))
    members, known_as = dict[int, int](), dict[int, str]()
    for row, _, voter in duplicates.voters_of(file):
        if has_addresses and ids_number_the_rows and "@" not in voter:
            continue  # a form's response 3 is not member 3
        known_as.setdefault(row, voter)
        if key(voter) in roll.members:
            members.setdefault(row, roll.members[key(voter)])
    if file.rows and not known_as:
        raise InputError(
            f"{file.label}: --roll has nothing to go by, as no row has a voter id or an e-mail "
            "address. If a column says who voted, name it with --id-column."
        )
    if duplicates.only_numbers_the_responses(file) and not has_addresses:
        file.cautions.append(
            f"{file.label}: --roll has only ids that number the responses, so it may not tell who "
            "voted. If a column says who voted, name it with --id-column."
        )
    return members, known_as


def _forget_names_that_only_strangers_wrote(file: Marked) -> None:
    """A stranger cannot add a candidate."""
    unused, used = set[Mark](), set[Mark]()
    for marks, rows in zip(file.patterns, file.uses, strict=True):
        (used if rows else unused).update(marks)
    unused -= used
    file.marks = {written: mark for written, mark in file.marks.items() if mark not in unused}
