"""Peer selection: the voters are the candidates, and each ranks herself first."""

from collections.abc import Callable, Sequence

from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.ballots.roster import Roster
from plurality_veto_cli.text.names import comparison_key, listing, quoted


def ids_are_names(files: Sequence[RawBallots]) -> bool:
    """Whether some voter id is a name on the ballots. If none is, first choices say who voted."""
    marked = {comparison_key(name) for file in files for name in file.names_marked()}
    return any(comparison_key(voter) in marked for file in files for voter in file.voters)


def put_voters_first(file: RawBallots) -> None:
    """Put each voter first on her own ballot, if she left herself off it."""
    added = 0
    for row, pattern in enumerate(file.rows):
        marks = file.patterns[pattern]
        voter = file.voters[row] if row < len(file.voters) else ""
        if not voter.strip():
            raise InputError(f"{file.place(row)}: with --peers this ballot needs a voter.")
        ranked = (comparison_key(name) for mark in marks for name in mark.names)
        if comparison_key(voter) not in ranked:
            with located(file.place(row)):
                file.rewrite(row, (file.mark(voter), *marks))
            added += 1
    if added:
        file.notes.append(
            f"{file.label}: each member who left herself off her ballot ({added:,} did) is "
            "put first on it."
        )


def member_of_each_row(
    profile: Profile, roster: Roster, place: Callable[[int], str], *, named_by_id: bool
) -> list[str]:
    """Return whose ballot each row is, having checked that every member has exactly one."""
    row_by_member: dict[str, int] = {}
    for row, ranking_id in enumerate(profile.rows):
        ranking = profile.rankings[ranking_id]
        herself = ranking[0][0] if ranking else None
        if named_by_id and profile.voters:
            herself = roster.index(profile.voters[row])
        if herself is None or not ranking or ranking[0] != (herself,):
            raise InputError(
                f"{place(row)}: with --peers each voter ranks herself first, alone, and this "
                "ballot does not."
            )
        name = profile.candidates[herself]
        if name in row_by_member:
            raise InputError(
                f"{place(row)}: with --peers each member has one ballot, with herself first, but "
                f"{quoted(name)} is also first at {place(row_by_member[name])}."
            )
        row_by_member[name] = row
    if absent := [name for name in profile.candidates if name not in row_by_member]:
        raise InputError(
            f"{profile.reading.inputs[0].name}: with --peers every candidate votes, but there is "
            f"no ballot from {listing(map(quoted, absent))}. Add it, or use --withdraw."
        )
    return list(row_by_member)
