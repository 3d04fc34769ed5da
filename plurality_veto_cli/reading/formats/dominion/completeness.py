"""Check that a Dominion export is whole: no file copied or missing, and nothing filtered out."""

import re
from collections.abc import Iterator

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.formats.dominion.manifests import FORMAT_IN_WORDS
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import Bundle

_FILTERS = {
    "Tabulator": "tabulator",
    "ResultContainer": "batch",
    "PrecinctPortion": "precinct portion",
    "BallotType": "ballot type",
}


def list_filtered_out(export: Bundle) -> Iterator[UnreadPart]:
    """Yield an unread part for each filter with which Configuration.json says it was exported."""
    for name in export.named(r"Configuration\.json"):
        with (
            export.member(name) as source,
            strict_json.reporting_bad_shape(source.label, FORMAT_IN_WORDS),
        ):
            settings = strict_json.load(as_text(source))
            for setting, unit in _FILTERS.items():
                is_on = settings.get(f"Include{setting}Filter")
                if is_on not in (None, True, False):
                    raise Fault(f"Include{setting}Filter is neither true nor false.")
                if is_on or settings.get(f"{setting}Filter"):
                    message = (
                        f"{source.label}: this export was made for a chosen {unit}, so it may "
                        "not hold all the ballots. Give the whole election's, or all its parts."
                    )
                    yield UnreadPart(f"every other {unit}", "not exported", Impact.WEIGH, message)


def refuse_copies(export: Bundle, record_files: list[str]) -> None:
    """Refuse a CvrExport file that is named as a copy of another, or is the same as one.

    Record ids may be redacted, so a copy cannot always be told by them.
    """
    by_size: dict[int, list[str]] = {}
    for name in record_files:
        copy = re.fullmatch(r"(?i)(.*?)[ _-]*(\(\d+\)|copy.*|kopie.*|copie.*)(\.json)", name)
        if copy and copy[1] + copy[3] in record_files:
            raise Fault(f"{name} looks like a copy of {copy[1]}{copy[3]}. Remove one of them.")
        with export.member(name) as source:
            by_size.setdefault(source.size, []).append(name)
    for same_size in by_size.values():
        if len(same_size) > 1:
            _refuse_equal_files(export, same_size)


def _refuse_equal_files(export: Bundle, names: list[str]) -> None:
    """Refuse two files with the same bytes, unless they show no record, as empty batches do."""
    first_with_hash: dict[str, str] = {}
    for name in names:
        with export.member(name) as source:
            other = first_with_hash.setdefault(source.sha256, name)
            if other != name and b'"BatchId"' in source.rewound().read(10_000):
                raise Fault(f"{name} is the same as {other}. Remove one of them.")


def note_missing_file(label: str, record_files: list[str]) -> list[str]:
    """Return a note on the first gap in the numbers of the CvrExport files, if there is one."""
    matches = (re.search(r"(?i)CvrExport_(\d{1,9})\.json$", name) for name in record_files)
    numbers = {int(match[1]) for match in matches if match}
    missing = min({number + 1 for number in numbers} - numbers, default=0)
    if missing < max(numbers, default=0):
        return [f"{label}: there is no CvrExport_{missing}.json, though later numbers follow."]
    return []
