"""NIST cast vote records in XML. The parser is imported only for a file that is XML."""

import re
from collections.abc import Sequence

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.nist.records import plan_for
from plurality_veto_cli.reading.sources.text import Text

_XML = r"\s*(<\?xml|<!DOCTYPE|<!--|<([\w:.-]+)(\s[^<>]*)?>\s*<)"


def recognise(text: Text) -> str:
    """Any XML is taken up here, so that one of another kind is refused by name."""
    if text.head.lstrip().startswith("<") and re.match(_XML, text.head):
        return "its root is the standard's CastVoteRecordReport"
    return ""


def make_plan(text: Text, options: ReadOptions) -> Detection:
    from plurality_veto_cli.reading.formats.nist import xml_records

    if not re.search(r"<(\w+:)?CastVoteRecordReport[\s>]", text.head):
        raise InputError(f"{text.place(1)}: this is {_other_xml(text.head)}")
    return plan_for(text.label, xml_records.outline(text.source), options)


def _other_xml(head: str) -> str:
    if re.search(r"<Cvr[\s>]", head):
        return "one sheet of a Hart export. Give its whole folder or zip."
    if "office:spreadsheet" in head:
        return "a spreadsheet saved as XML. Save it as xlsx or CSV."
    return (
        "XML, but neither NIST's CastVoteRecordReport nor a Hart export. Ask for one of those, or "
        "for a CSV with a row for each ballot."
    )


def read_contests(text: Text, contests: Sequence[RawBallots]) -> None:
    from plurality_veto_cli.reading.formats.nist import xml_records

    xml_records.read(text.source, contests)
