"""A Hart Verity export: an XML file for each sheet."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from plurality_veto_cli import progress
from plurality_veto_cli.ballots import xml_stream
from plurality_veto_cli.ballots.marks import WRITE_IN, Marked
from plurality_veto_cli.ballots.source import HART_FILE, Bundle
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.names import key, quoted


def sheet_files(export: Bundle) -> list[str]:
    """Without the signature that may lie beside each."""
    return [name for name in export.named(HART_FILE) if not name.lower().endswith(".sig.xml")]


def sheets(export: Bundle) -> Iterator[tuple[str, Element]]:
    """Each sheet with its place, and with no namespace in its tags."""
    for name in progress.track("Reading the export", sheet_files(export)):
        with export.member(name) as source:
            sheet = xml_stream.root_of(xml_stream.pieces(source), source.label)
        for element in sheet.iter():
            element.tag = xml_stream.local(element.tag)
        if sheet.tag != "Cvr" or sheet.find("Contests") is None:
            raise InputError(f"{source.label}: this is no sheet of a Hart export. Move it out.")
        yield source.label, sheet


def text(element: Element, path: str) -> str:
    return (element.findtext(path) or "").strip()


def contest_id(contest: Element) -> str:
    return text(contest, "Id") or text(contest, "Name")


def read(export: Bundle, marked: Marked) -> None:
    names: dict[str, tuple[str, str]] = {}
    seen: dict[str, str] = {}
    for place, sheet in sheets(export):
        with located(place):
            guid = text(sheet, "CvrGuid")
            if guid and seen.setdefault(guid, place) != place:
                raise Fault(f"this is the same record as {seen[guid]}. Remove one of them.")
            every = sheet.iterfind("Contests/Contest")
            contests = [c for c in every if contest_id(c) in marked.plan.contest_id]
            ranks: dict[int, list[str]] = {}
            for option in (o for contest in contests for o in contest.iterfind("Options/Option")):
                name, value = _name(option, names, marked), text(option, "Value")
                if not value or value.strip("01"):
                    raise Fault(f"{quoted(value)} is not a 1 or a 0 for each rank.")
                for rank in (rank for rank, digit in enumerate(value, 1) if digit == "1"):
                    ranks.setdefault(rank, []).append(name)
            if not contests:
                marked.leave_out()
                continue
            marked.begin(place)
            marked.add(marked.by_rank(ranks), 0, voter=guid)
        if marked.wanted:
            marked.locate(batch=text(sheet, "BatchNumber"), position=text(sheet, "BatchSequence"))
            marked.locate(precinct=text(sheet, "PrecinctSplit/Name"))


def _name(option: Element, names: dict[str, tuple[str, str]], marked: Marked) -> str:
    """`names` has, by id, the name as written and as declared. Each write-in line has an id."""
    written, id_ = text(option, "Name"), text(option, "Id")
    if option.find("WriteInData") is not None:
        written = written or WRITE_IN
        return written if key(written) in marked.declared else marked.declare(written)
    if not written:
        raise Fault(f"the candidate id {quoted(id_)} has no name.")
    if (id_ := id_ or written) not in names:
        taken = any(key(other) == key(written) for other, _ in names.values())
        fresh = taken or key(written) not in marked.declared
        names[id_] = written, marked.declare(written) if fresh else written
    if names[id_][0] != written:
        raise Fault(f"the candidate id {quoted(id_)} was {quoted(names[id_][0])} on another sheet.")
    return names[id_][1]
