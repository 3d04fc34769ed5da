"""The fields by which each ballot's paper is found, and the check that no two find one paper."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, repeat

from plurality_veto_cli.audit.cards import FileCards
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.text.names import quoted

FILE, PLACE = "file", "place"
_IN_THE_RECORDS = ("county", "id", "other_id", "tabulator", "batch", "position", "precinct")
FIELDS = (FILE, *_IN_THE_RECORDS, PLACE)
"""In the order of a list's columns. The place is the card's in its file and pile, from the top."""

Locations = Mapping[str, Sequence[str]]
"""For each of those fields that a contest has, its value for each ballot."""


def find_locations(files: Sequence[FileCards], *, with_file: bool, has_manifest: bool) -> Locations:
    """Return the fields that find each paper of a contest, with its place where those do not."""
    locations: dict[str, list[str]] = {}
    if with_file:
        locations[FILE] = list(chain.from_iterable(repeat(f.file.name, f.ballots) for f in files))
    for name in _IN_THE_RECORDS:
        if any(any(file.field(name)) for file in files):
            locations[name] = list(chain.from_iterable(file.field(name) for file in files))
    if _needs_places(locations, files, has_manifest=has_manifest):
        locations[PLACE] = [str(place) for file in files for place in file.places()]
    return locations


def _needs_places(locations: Locations, files: Sequence[FileCards], *, has_manifest: bool) -> bool:
    """Whether a paper can be found only by counting down its pile."""
    if "position" in locations:
        return False
    if not locations and all(file.size == file.ballots for file in files):
        return False  # all are in one pile, so a ballot's number is its place
    is_stored_by_precinct = has_manifest and "batch" not in locations
    return "id" not in locations or is_stored_by_precinct


def refuse_two_records_of_one_paper(
    locations: Locations, numbers: Sequence[int], unit: str
) -> None:
    """Refuse two ballots with the same id, or the same position in the same batch."""
    for field, scope, in_words in _fields_that_must_be_unique(locations):
        if repeated := _find_repeat(locations, numbers, field, scope):
            first, second, value = repeated
            raise Fault(
                f"{unit}s {first} and {second} have the same {in_words} "
                f"{quoted('…' if '@' in value else value)}, so two records point to one "
                "paper. An audit needs each record tied to a ballot of its own."
            )


def _fields_that_must_be_unique(locations: Locations) -> Iterator[tuple[str, list[str], str]]:
    """Yield each field that names one paper, the fields within which it does, and words for it."""
    batch_of_a_file = ["county", FILE, "tabulator", "batch"]
    if "id" in locations:
        # A plain number may start again with each batch, or with each town's file.
        scope = ["county"]
        if all(map(str.isdigit, locations["id"])) and "position" not in locations:
            scope += ["tabulator", "batch"]
        if FILE in locations:
            scope.append("precinct")
        yield "id", scope, "id"
    if "position" in locations and "batch" in locations:
        yield "position", batch_of_a_file, "batch and the position"
    if "other_id" in locations:
        yield "other_id", batch_of_a_file, "id"


def _find_repeat(
    locations: Locations, numbers: Sequence[int], field: str, scope: Sequence[str]
) -> tuple[int, int, str] | None:
    """Return the numbers of two ballots that share a field within a scope, and its value; or None.

    An empty field says nothing of the paper, and so is no repeat.
    """
    if len(set(locations[field])) == len(locations[field]):
        return None  # the usual case: this spares 0.25 s and a tuple each for a million ballots
    columns = [locations[name] for name in (field, *scope) if name in locations]
    first_with: dict[tuple[str, ...], int] = {}
    for number, key in zip(numbers, zip(*columns, strict=True), strict=True):
        if key[0] and first_with.setdefault(key, number) != number:
            return first_with[key], number, key[0]
    return None
