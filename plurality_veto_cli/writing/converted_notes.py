"""What a converted file leaves out, and what other programs may not read in it."""

from collections.abc import Callable, Iterator
from itertools import chain, compress

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.text.names import escape, listing, quoted
from plurality_veto_cli.writing.converted_ballots import escape_for_blt, preflib_data_type

_NO_IDS = "voter ids are left out. To keep them, convert to csv or yaml."


def _notes_on_csv(profile: Profile, file_name: str) -> Iterator[str]:
    """Warn of the two columns that are no candidates."""
    yield (
        "other programs may take the columns first_ballot and count for candidates, as pref_voting "
        "does. Give it --to preflib instead."
    )


def _notes_on_blt(profile: Profile, file_name: str) -> Iterator[str]:
    """Say what BLT leaves out, and which of its extensions these ballots need."""
    if profile.voters:
        yield _NO_IDS
    if 0 in (profile.counts or ()):
        yield "rows with a count of 0 are left out, so fractional numbers the rows differently."
    ranks = chain.from_iterable(compress(profile.rankings, profile.totals))
    if any(len(rank) > 1 for rank in ranks):
        yield (
            "some ballots have equal ranks, written as 2=3. Other programs may not read those: "
            "votelib rejects the file, and most of droop's rules leave those ballots out."
        )
    if profile.reading.broken_weight:
        yield (
            "some weights are not whole. Other programs may not read those: droop rejects the "
            "file, and so does votelib if a weight has no exact decimal."
        )
    yield from _note_escaped_names(profile, escape_for_blt)


def _notes_on_yaml(profile: Profile, file_name: str) -> Iterator[str]:
    """Note any escaped name. This format is the program's own, and keeps all else."""
    yield from _note_escaped_names(profile, escape)


def _notes_on_preflib(profile: Profile, file_name: str) -> Iterator[str]:
    """Say what PrefLib leaves out, and which ending the file needs."""
    yield (
        "PrefLib cannot keep ballot numbers: it merges equal rankings and leaves out blank "
        "ballots. A count that depends on the voter order may differ on this file."
    )
    if profile.voters:
        yield _NO_IDS
    data_type = preflib_data_type(
        list(compress(profile.rankings, profile.totals)), len(profile.candidates)
    )
    if file_name and not file_name.endswith(f".{data_type}"):
        yield (
            "other programs go by a PrefLib file's ending, which for these ballots is "
            f".{data_type}."
        )
    yield from _note_escaped_names(profile, escape)


def _note_escaped_names(profile: Profile, written: Callable[[str], str]) -> Iterator[str]:
    """Name the candidates whose names are not `written` as they are."""
    if changed := [quoted(written(name)) for name in profile.candidates if written(name) != name]:
        yield f"other programs will not undo the escapes in {listing(changed, 4)}."


NOTES_BY_FORMAT: dict[str, Callable[[Profile, str], Iterator[str]]] = {
    "csv": _notes_on_csv,
    "blt": _notes_on_blt,
    "yaml": _notes_on_yaml,
    "preflib": _notes_on_preflib,
}
"""For each of `WRITERS`: from the ballots and the file's name, if any, to its notes."""
