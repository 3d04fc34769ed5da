"""A Hart Verity export: an XML file for each sheet."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from plurality_veto_cli import progress
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.model.storage import Storage
from plurality_veto_cli.model.unread import Impact
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import (
    INVALID,
    OVERVOTE,
    WRITE_IN,
    Mark,
    Pattern,
    RawBallots,
)
from plurality_veto_cli.reading.detection import Detection, choose_contest, make_titles_distinct
from plurality_veto_cli.reading.formats import exports
from plurality_veto_cli.reading.formats.protocol import BundleFormat
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources import xml_stream
from plurality_veto_cli.reading.sources.files import Bundle
from plurality_veto_cli.text.names import comparison_key, quoted

_PROVISIONAL = (
    "counted though provisional, by a ProvisionalCode or a file name that starts with p_. The "
    "export does not say which were accepted. Move out any that were not"
)


class HartFormat(BundleFormat):
    """A Hart Verity export."""

    def recognise(self, export: Bundle) -> str:
        """Know it by a Cvr element at the start of one of its first XML files."""
        files = _sheet_files(export)
        if any(b"<Cvr" in export.start_of(name) for name in files[:20]):
            return f"it has {len(files):,} XML files, each a Cvr of one sheet"
        return ""

    def make_plan(self, export: Bundle, options: ReadOptions) -> Detection:
        """Choose the contest, and account for the files that are not sheets."""
        title_by_id, ranked_ids = export.memo.get_or_compute(
            "contests", lambda: _find_contests(export)
        )
        ids = ranked_ids or list(title_by_id)
        titles = make_titles_distinct([title_by_id[id_] for id_ in ids], ids)
        unranked = [title for id_, title in title_by_id.items() if id_ not in ids]
        chosen = choose_contest(export.label, titles, options.contest, unranked)
        plan = Plan(contest=titles[chosen], contest_id=[ids[chosen]])
        detection = Detection(plan, contests=titles)
        detection.unread += exports.list_unread_files(export, _sheet_files(export))
        return detection

    def read_contests(self, export: Bundle, contests: Sequence[RawBallots]) -> None:
        """Read each sheet into every contest, and refuse two sheets with the same CvrGuid."""
        readers = [_HartContestReader(raw_ballots) for raw_ballots in contests]
        wants_fields = any(raw_ballots.wanted for raw_ballots in contests)
        has_workstations = wants_fields and _has_workstations(export)
        first_places: dict[str, str] = {}
        for sheet in _read_sheets(export):
            workstation = _zip_or_folder_of(sheet.file_name) if has_workstations else ""
            with located(sheet.place):
                guid = _text_at(sheet.root, "CvrGuid")
                if guid and first_places.setdefault(guid, sheet.place) != sheet.place:
                    raise Fault(
                        f"this is the same record as {first_places[guid]}. Remove one of them."
                    )
                entries = _contest_entries(sheet)
                for reader in readers:
                    reader.add_sheet(sheet, entries, guid, workstation)


class _HartSheet(NamedTuple):
    """The cast vote record of one sheet of paper."""

    file_name: str
    place: str
    """The words that name its file in a message."""
    root: Element
    """With no namespace in its tags."""


def _sheet_files(export: Bundle) -> list[str]:
    """Return the names of the sheets' XML files, without the signature that may lie beside each."""
    return [name for name in export.export_files if re.fullmatch(r"(?is).*(?<!\.sig)\.xml", name)]


def _read_sheets(export: Bundle) -> Iterator[_HartSheet]:
    """Yield each sheet of an export, and refuse an XML file that is not one."""
    for name in progress.track("Reading the export", _sheet_files(export)):
        with export.member(name) as source:
            root = xml_stream.parse_whole(xml_stream.read_pieces(source), source.label)
        for element in root.iter():
            element.tag = xml_stream.local_name(element.tag)
        if root.tag != "Cvr" or root.find("Contests") is None:
            raise InputError(f"{source.label}: this is no sheet of a Hart export. Move it out.")
        yield _HartSheet(name, source.label, root)


def _text_at(element: Element, path: str) -> str:
    """Return the trimmed text at a path below an element; "" if there is none."""
    return (element.findtext(path) or "").strip()


def _contest_entries(sheet: _HartSheet) -> list[tuple[str, Element]]:
    """Return each Contest element on a sheet, after its id, or its name if it has no id."""
    entries = sheet.root.iterfind("Contests/Contest")
    return [(_text_at(entry, "Id") or _text_at(entry, "Name"), entry) for entry in entries]


def _find_contests(export: Bundle) -> tuple[dict[str, str], list[str]]:
    """Return every contest's title by its id, and the ids of those that are ranked.

    No file lists them, so every sheet is read.
    """
    titles: dict[str, str] = {}
    ranked_ids: list[str] = []
    for sheet in _read_sheets(export):
        for id_, entry in _contest_entries(sheet):
            titles[id_] = _text_at(entry, "Name") or id_
            values = (_text_at(option, "Value") for option in entry.iterfind("Options/Option"))
            if any(len(value) > 1 for value in values) and id_ not in ranked_ids:
                ranked_ids.append(id_)
    return titles, ranked_ids


def _zip_or_folder_of(file_name: str) -> str:
    """Return the name of the innermost zip that a sheet is in, or else the path of its folder."""
    folders = re.split(r"[/\\]", file_name)[:-1]
    zips = [name[: -len(".zip")] for name in folders if name.lower().endswith(".zip")]
    return zips[-1] if zips else "/".join(folders)


def _has_workstations(export: Bundle) -> bool:
    """Whether the export's zips or folders each number their own batches, as workstations do.

    No sheet names its workstation. They show by having the same position in the same batch.
    """
    if len(set(map(_zip_or_folder_of, _sheet_files(export)))) < 2:
        return False
    first_parts: dict[tuple[str, str], str] = {}
    for sheet in _read_sheets(export):
        part = _zip_or_folder_of(sheet.file_name)
        batch, position = _text_at(sheet.root, "BatchNumber"), _text_at(sheet.root, "BatchSequence")
        if batch and position and first_parts.setdefault((batch, position), part) != part:
            return True
    return False


class _HartContestReader:
    """A reader of one contest from each sheet, which declares the candidates as it meets them."""

    def __init__(self, raw_ballots: RawBallots) -> None:
        self._raw_ballots = raw_ballots
        self._names: dict[str, tuple[str, str]] = {}
        """From a printed candidate's id to his name as written, and as declared."""

    def add_sheet(
        self, sheet: _HartSheet, entries: list[tuple[str, Element]], guid: str, workstation: str
    ) -> None:
        """Add a sheet's ballot, or note that none of its `entries` is for this contest."""
        raw_ballots = self._raw_ballots
        in_contest = [entry for id_, entry in entries if id_ in raw_ballots.plan.contest_id]
        if not in_contest:
            raw_ballots.leave_out()
            if raw_ballots.keeps_locations:
                raw_ballots.note_other_cards(Storage.of(**_storage_fields(sheet, workstation)))
            return
        raw_ballots.begin(sheet.place)
        raw_ballots.add(self._read_pattern(in_contest), 0, voter=guid)
        if raw_ballots.wanted:
            raw_ballots.locate(position=_text_at(sheet.root, "BatchSequence"))
            raw_ballots.locate(**_storage_fields(sheet, workstation))
        if _is_provisional(sheet):
            raw_ballots.pass_over(_PROVISIONAL, Impact.WEIGH)

    def _read_pattern(self, entries: list[Element]) -> Pattern:
        """Return the marks in a sheet's entries for this contest."""
        if any(entry.find("InvalidVote") is not None for entry in entries):
            return (INVALID,)  # in an open primary, the voter marked contests of two parties
        ranks: dict[int, list[str | Mark]] = {}
        for rank, options in self._options_by_rank(entries).items():
            if sum(_write_in_name(option) == WRITE_IN for option in options) > 1:
                ranks[rank] = [OVERVOTE]  # two write-in lines, which nobody has named
            else:
                ranks[rank] = [self._candidate_of(option) for option in options]
        return self._raw_ballots.by_rank(ranks)

    def _options_by_rank(self, entries: list[Element]) -> dict[int, list[Element]]:
        """Return the options that are marked at each rank. A Value has a 1 or a 0 for each."""
        marked_at: dict[int, list[Element]] = {}
        for option in (option for entry in entries for option in entry.iterfind("Options/Option")):
            value = _text_at(option, "Value")
            if not value or value.strip("01"):
                raise Fault(f"{quoted(value)} is not a 1 or a 0 for each rank.")
            if _write_in_status(option) == "rejected":
                self._raw_ballots.pass_over("had a write-in that was rejected, and is no vote")
                continue
            if option.find("WriteInData") is None:
                self._candidate_of(option)  # he stands, even if he has no mark here
            for rank, digit in enumerate(value, 1):
                if digit == "1":
                    marked_at.setdefault(rank, []).append(option)
        return marked_at

    def _candidate_of(self, option: Element) -> str:
        """Return the name of the candidate whom an option stands for. A new one is declared."""
        raw_ballots = self._raw_ballots
        if written_in := _write_in_name(option):  # each line has its own id, so go by the name
            is_declared = comparison_key(written_in) in raw_ballots.declared
            return written_in if is_declared else raw_ballots.declare(written_in)
        name, id_ = _text_at(option, "Name"), _text_at(option, "Id")
        if not name:
            raise Fault(f"the candidate id {quoted(id_)} has no name.")
        id_ = id_ or name
        if id_ not in self._names:
            self._names[id_] = name, self._declare_printed(name)
        first_written, declared = self._names[id_]
        if first_written != name:
            raise Fault(
                f"the candidate id {quoted(id_)} was {quoted(first_written)} on another sheet."
            )
        return declared

    def _declare_printed(self, name: str) -> str:
        """Declare a printed candidate who has a new id, unless a write-in has declared him."""
        key = comparison_key(name)
        has_namesake = any(comparison_key(other) == key for other, _ in self._names.values())
        if key in self._raw_ballots.declared and not has_namesake:
            return name
        return self._raw_ballots.declare(name)


def _write_in_status(option: Element) -> str:
    """Return how a write-in was adjudicated, such as "resolved" or "rejected"; or ""."""
    return _text_at(option, "WriteInData/WriteInDataStatus").lower()


def _write_in_name(option: Element) -> str:
    """Return whom a write-in is for; "" for a candidate who is printed on the paper."""
    if option.find("WriteInData") is None:
        return ""
    is_resolved = _write_in_status(option) == "resolved"
    resolved_as = _text_at(option, "WriteInData/Text") if is_resolved else ""
    return resolved_as or _text_at(option, "Name") or WRITE_IN


def _is_provisional(sheet: _HartSheet) -> bool:
    """Whether a sheet has either of Hart's two signs of a provisional ballot."""
    is_named_so = re.search(r"(?i)(^|[/\\])p_[^/\\]*$", sheet.file_name)
    return bool(is_named_so or _text_at(sheet.root, "ProvisionalCode"))


def _storage_fields(sheet: _HartSheet, workstation: str) -> dict[str, str]:
    """Return the tabulator, batch and precinct that say where a sheet is stored."""
    return {
        "tabulator": workstation,
        "batch": _text_at(sheet.root, "BatchNumber"),
        "precinct": _text_at(sheet.root, "PrecinctSplit/Name"),
    }


FORMAT = HartFormat()
