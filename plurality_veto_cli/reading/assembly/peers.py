"""Peer selection: the voters are the candidates, and each ranks herself first."""

from collections.abc import Callable, Sequence

from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.ballots.roster import Roster
from plurality_veto_cli.text import names


def put_voters_first(files: Sequence[RawBallots]) -> bool:
    """Put each named voter first on her ballot if she left herself off it.

    Returns False where the ids are not names (1, 2, 3, or none at all). Each ballot's first
    choice then says whose it is.
    """
    named = {
        names.comparison_key(n)
        for file in files
        for mark in file.marks.values()
        for n in mark.names
    }
    if named.isdisjoint(names.comparison_key(voter) for file in files for voter in file.voters):
        return False
    for file in files:
        added = 0
        for row, pattern in enumerate(file.rows):
            marks = file.patterns[pattern]
            voter = file.voters[row] if row < len(file.voters) else ""
            if not voter.strip():
                raise InputError(f"{file.place(row)}: with --peers this ballot needs a voter.")
            if all(
                names.comparison_key(name) != names.comparison_key(voter)
                for m in marks
                for name in m.names
            ):
                with located(file.place(row)):
                    file.rewrite(row, (file.mark(voter), *marks))
                added += 1
        if added:
            file.notes.append(
                f"{file.label}: each member who left herself off her ballot ({added:,} did) is "
                "put first on it."
            )
    return True


def members(
    profile: Profile, roster: Roster, by_id: bool, place: Callable[[int], str]
) -> list[str]:
    """Whose ballot each row is, having checked that every member has exactly one."""
    voters: dict[str, int] = {}
    for row, ranking_id in enumerate(profile.rows):
        ranking = profile.rankings[ranking_id]
        herself = ranking[0][0] if ranking else None
        if by_id and profile.voters:
            herself = roster.index(profile.voters[row])
        if herself is None or ranking[:1] != ((herself,),):
            raise InputError(
                f"{place(row)}: with --peers each voter ranks herself first, alone, and this "
                "ballot does not."
            )
        name = profile.candidates[herself]
        if voters.setdefault(name, row) != row:
            raise InputError(
                f"{place(row)}: with --peers each member has one ballot, with herself first, but "
                f"{names.quoted(name)} is also first at {place(voters[name])}."
            )
    if absent := [name for name in profile.candidates if name not in voters]:
        raise InputError(
            f"{profile.reading.inputs[0].name}: with --peers every candidate votes, but there is "
            f"no ballot from {names.listing(map(names.quoted, absent))}. Add it, or use --withdraw."
        )
    return list(voters)
