"""What finds the paper of each of a contest's ballots. No two may point to one paper."""

from collections.abc import Mapping, Sequence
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


def find_locations(files: Sequence[FileCards], with_file: bool, has_manifest: bool) -> Locations:
    """Return whatever a contest's files give to find each paper; or failing that, its place."""
    found: dict[str, list[str]] = {}
    if with_file:
        found[FILE] = list(chain.from_iterable(repeat(f.file.name, f.ballots) for f in files))
    for name in _IN_THE_RECORDS:
        if any(any(file.field(name)) for file in files):
            found[name] = list(chain.from_iterable(file.field(name) for file in files))
    is_by_precinct = has_manifest and "batch" not in found
    are_in_one_pile = not found and all(file.size == file.ballots for file in files)
    if "position" not in found and ("id" not in found or is_by_precinct) and not are_in_one_pile:
        found[PLACE] = [str(place) for file in files for place in file.places()]
    return found


def refuse_two_records_of_one_paper(found: Locations, numbers: Sequence[int], unit: str) -> None:
    """Refuse two ballots with the same id, or the same position in the same batch."""

    def refuse_twins(field: str, within: Sequence[str], what: str) -> None:
        """Where the field is empty, nothing is known of the paper."""
        if len(set(found[field])) == len(found[field]):
            return
        columns = [found[name] for name in (field, "county", *within) if name in found]
        seen: dict[tuple[str, ...], int] = {}
        for number, key in zip(numbers, zip(*columns, strict=True), strict=True):
            if key[0] and seen.setdefault(key, number) != number:
                raise Fault(
                    f"{unit}s {seen[key]} and {number} have the same {what} "
                    f"{quoted('…' if '@' in key[0] else key[0])}, so two records point to one "
                    "paper. An audit needs each record tied to a ballot of its own."
                )

    if "id" in found:
        # A plain number may start again with each batch, or with each town's file.
        starts_again = all(map(str.isdigit, found["id"])) and "position" not in found
        within = ["tabulator", "batch"] if starts_again else []
        refuse_twins("id", [*within, "precinct"] if FILE in found else within, "id")
    if "position" in found and "batch" in found:
        refuse_twins("position", [FILE, "tabulator", "batch"], "batch and the position")
    if "other_id" in found:
        refuse_twins("other_id", [FILE, "tabulator", "batch"], "id")
