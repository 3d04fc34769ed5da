"""The format of NIST cast vote records in XML. Its reader is imported only for such a file."""

import re
from collections.abc import Sequence

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.protocol import TextFormat
from plurality_veto_cli.reading.sources.text import Text

_XML = r"\s*(<\?xml|<!DOCTYPE|<!--|<([\w:.-]+)(\s[^<>]*)?>\s*<)"


class NistXmlFormat(TextFormat):
    """A NIST SP 1500-103 cast vote record report, in XML."""

    def recognise(self, text: Text) -> str:
        """Take any XML, so that `make_plan` can refuse one of another kind by name."""
        if text.head.lstrip().startswith("<") and re.match(_XML, text.head):
            return "its root is the standard's CastVoteRecordReport"
        return ""

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Choose the contest, and which snapshots to count. Refuse XML of any other kind."""
        from plurality_veto_cli.reading.formats.nist import outline, xml_records

        if not re.search(r"<(\w+:)?CastVoteRecordReport[\s>]", text.head):
            raise InputError(f"{text.place(1)}: this is {_describe_other_xml(text.head)}")
        return outline.plan_report(text.label, xml_records.read_outline(text.source), options)

    def read_contests(self, text: Text, contests: Sequence[RawBallots]) -> None:
        """Read the records one at a time, into every contest."""
        from plurality_veto_cli.reading.formats.nist import xml_records

        xml_records.read_records(text.source, contests)


def _describe_other_xml(head: str) -> str:
    """Return what some XML that is not NIST's seems to be, and what to do about it."""
    if re.search(r"<Cvr[\s>]", head):
        return "one sheet of a Hart export. Give its whole folder or zip."
    if "office:spreadsheet" in head:
        return "a spreadsheet saved as XML. Save it as xlsx or CSV."
    return (
        "XML, but neither NIST's CastVoteRecordReport nor a Hart export. Ask for one of those, or "
        "for a CSV with a row for each ballot."
    )


FORMAT = NistXmlFormat()
