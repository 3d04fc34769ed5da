"""A Hart Verity export: an XML file for each sheet."""

import re
from collections.abc import Iterator, Sequence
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
from plurality_veto_cli.reading.detection import Detection, choose_contest, told_apart
from plurality_veto_cli.reading.formats import exports
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.sources import xml_stream
from plurality_veto_cli.reading.sources.files import Bundle
from plurality_veto_cli.text.names import comparison_key, quoted

_PROVISIONAL = (
    "counted though provisional, by a ProvisionalCode or a file name that starts with p_. The "
    "export does not say which were accepted. Move out any that were not"
)


def recognise(export: Bundle) -> str:
    files = sheet_files(export)
    if any(b"<Cvr" in export.start_of(name) for name in files[:20]):
        return f"it has {len(files):,} XML files, each a Cvr of one sheet"
    return ""


def make_plan(export: Bundle, options: ReadOptions) -> Detection:
    """Which contest."""
    every, ranked = export.memo.of("contests", lambda: _contests(export))
    ids = list(ranked or every)
    titles = told_apart([every[id_] for id_ in ids], ids)
    unranked = [title for id_, title in every.items() if id_ not in ids]
    chosen = choose_contest(export.label, titles, options.contest, unranked)
    found = Detection(Plan(contest=titles[chosen], contest_id=[ids[chosen]]), contests=titles)
    found.unread += exports.list_unread_files(export, sheet_files(export))
    return found


def _contests(export: Bundle) -> tuple[dict[str, str], dict[str, str]]:
    """All of them by id, and those that are ranked. No file lists them, so every sheet is seen."""
    every: dict[str, str] = {}
    ranked: dict[str, str] = {}
    for _, _, sheet in sheets(export):
        for contest in sheet.iterfind("Contests/Contest"):
            id_ = contest_id(contest)
            every[id_] = text(contest, "Name") or id_
            if any(len(text(o, "Value")) > 1 for o in contest.iterfind("Options/Option")):
                ranked[id_] = every[id_]
    return every, ranked


def sheet_files(export: Bundle) -> list[str]:
    """Without the signature that may lie beside each."""
    return [name for name in export.export_files if re.fullmatch(r"(?is).*(?<!\.sig)\.xml", name)]


def sheets(export: Bundle) -> Iterator[tuple[str, str, Element]]:
    """Each sheet with its file's name and its place, and with no namespace in its tags."""
    for name in progress.track("Reading the export", sheet_files(export)):
        with export.member(name) as source:
            sheet = xml_stream.parse_whole(xml_stream.read_pieces(source), source.label)
        for element in sheet.iter():
            element.tag = xml_stream.local_name(element.tag)
        if sheet.tag != "Cvr" or sheet.find("Contests") is None:
            raise InputError(f"{source.label}: this is no sheet of a Hart export. Move it out.")
        yield name, source.label, sheet


def text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def contest_id(contest: Element) -> str:
    return text(contest, "Id") or text(contest, "Name")


def read_contests(export: Bundle, contests: Sequence[RawBallots]) -> None:
    names: dict[RawBallots, dict[str, tuple[str, str]]] = {marked: {} for marked in contests}
    seen: dict[str, str] = {}
    by_workstation = any(marked.wanted for marked in contests) and _has_workstations(export)
    for file_name, place, sheet in sheets(export):
        workstation = _part_of_the_export(file_name) if by_workstation else ""
        with located(place):
            guid = text(sheet, "CvrGuid")
            if guid and seen.setdefault(guid, place) != place:
                raise Fault(f"this is the same record as {seen[guid]}. Remove one of them.")
            every = [(contest_id(entry), entry) for entry in sheet.iterfind("Contests/Contest")]
            for marked in contests:
                entries = [entry for id_, entry in every if id_ in marked.plan.contest_id]
                if entries:
                    marked.begin(place)
                    marked.add(_pattern(entries, names[marked], marked), 0, voter=guid)
                    if marked.wanted:
                        marked.locate(position=text(sheet, "BatchSequence"))
                        marked.locate(**_whereabouts(sheet, workstation))
                    if _is_provisional(file_name, sheet):
                        marked.pass_over(_PROVISIONAL, Impact.WEIGH)
                else:
                    marked.leave_out()
                    if marked.keeps_locations:
                        marked.note_other_cards(Storage.of(**_whereabouts(sheet, workstation)))


def _is_provisional(file_name: str, sheet: Element) -> bool:
    """Whether a sheet has either of Hart's two signs of a provisional ballot."""
    is_named_so = re.search(r"(?i)(^|[/\\])p_[^/\\]*$", file_name)
    return bool(is_named_so or text(sheet, "ProvisionalCode"))


def _whereabouts(sheet: Element, workstation: str) -> dict[str, str]:
    batch, precinct = text(sheet, "BatchNumber"), text(sheet, "PrecinctSplit/Name")
    return {"tabulator": workstation, "batch": batch, "precinct": precinct}


def _part_of_the_export(file_name: str) -> str:
    """Return the name of the innermost zip that a sheet is in, or else the path of its folder."""
    folders = re.split(r"[/\\]", file_name)[:-1]
    zips = [name[: -len(".zip")] for name in folders if name.lower().endswith(".zip")]
    return zips[-1] if zips else "/".join(folders)


def _has_workstations(export: Bundle) -> bool:
    """Whether the export's zips or folders each number their own batches, as workstations do.

    No sheet names its workstation. They show by having the same position in the same batch.
    """
    if len(set(map(_part_of_the_export, sheet_files(export)))) < 2:
        return False
    seen: dict[tuple[str, str], str] = {}
    for file_name, _, sheet in sheets(export):
        part = _part_of_the_export(file_name)
        batch, position = text(sheet, "BatchNumber"), text(sheet, "BatchSequence")
        if batch and position and seen.setdefault((batch, position), part) != part:
            return True
    return False


def _pattern(
    entries: list[Element], names: dict[str, tuple[str, str]], marked: RawBallots
) -> Pattern:
    if any(entry.find("InvalidVote") is not None for entry in entries):
        return (INVALID,)  # in an open primary, the voter marked contests of two parties
    boxes: dict[int, list[Element]] = {}
    for option in (o for entry in entries for o in entry.iterfind("Options/Option")):
        value = text(option, "Value")
        if not value or value.strip("01"):
            raise Fault(f"{quoted(value)} is not a 1 or a 0 for each rank.")
        if text(option, "WriteInData/WriteInDataStatus").lower() == "rejected":
            marked.pass_over("had a write-in that was rejected, and is no vote")
            continue
        if option.find("WriteInData") is None:
            _name(option, names, marked)  # he stands, even if he has no mark here
        for rank, digit in enumerate(value, 1):
            if digit == "1":
                boxes.setdefault(rank, []).append(option)
    ranks: dict[int, list[str | Mark]] = {}
    for rank, options in boxes.items():
        if sum(_written_in(option) == WRITE_IN for option in options) > 1:
            ranks[rank] = [OVERVOTE]  # two write-in lines, which nobody has named
        else:
            ranks[rank] = [_name(option, names, marked) for option in options]
    return marked.by_rank(ranks)


def _written_in(option: Element) -> str:
    """Whom a write-in is for; "" for a candidate who is printed on the paper."""
    if option.find("WriteInData") is None:
        return ""
    is_resolved = text(option, "WriteInData/WriteInDataStatus").lower() == "resolved"
    resolved_as = text(option, "WriteInData/Text") if is_resolved else ""
    return resolved_as or text(option, "Name") or WRITE_IN


def _name(option: Element, names: dict[str, tuple[str, str]], marked: RawBallots) -> str:
    """`names` has, by id, the name as written and as declared. Each write-in line has an id."""
    if written := _written_in(option):
        return written if comparison_key(written) in marked.declared else marked.declare(written)
    written, id_ = text(option, "Name"), text(option, "Id")
    if not written:
        raise Fault(f"the candidate id {quoted(id_)} has no name.")
    if (id_ := id_ or written) not in names:
        taken = any(comparison_key(other) == comparison_key(written) for other, _ in names.values())
        fresh = taken or comparison_key(written) not in marked.declared
        names[id_] = written, marked.declare(written) if fresh else written
    if names[id_][0] != written:
        raise Fault(f"the candidate id {quoted(id_)} was {quoted(names[id_][0])} on another sheet.")
    return names[id_][1]
