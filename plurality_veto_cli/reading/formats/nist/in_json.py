"""The format of NIST cast vote records in JSON. Its reader is imported only for such a file."""

from collections.abc import Sequence

from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.protocol import TextFormat
from plurality_veto_cli.reading.sources.text import Text, has_match

_CVR_KEY = r'"CVR" *:|"CVR\.\w+"'


class NistJsonFormat(TextFormat):
    """A NIST SP 1500-103 cast vote record report, in JSON."""

    def recognise(self, text: Text) -> str:
        """Know it as a JSON object with the standard's CVR key near either end."""
        is_object = text.starts_with(r"\s*\{")
        if is_object and (has_match(text.head, _CVR_KEY) or has_match(text.tail, _CVR_KEY)):
            return "it has the standard's CVR key"
        return ""

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Choose the contest, and which snapshots to count."""
        from plurality_veto_cli.reading.formats.nist import json_records, outline

        return outline.plan_report(text.label, json_records.read_outline(text), options)

    def read_contests(self, text: Text, contests: Sequence[RawBallots]) -> None:
        """Read the records one at a time, into every contest."""
        from plurality_veto_cli.reading.formats.nist import json_records

        json_records.read_records(text, contests)


FORMAT = NistJsonFormat()
