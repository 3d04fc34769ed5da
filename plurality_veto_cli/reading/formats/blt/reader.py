"""BLT: sizes, withdrawals, the ballots, a lone 0, the names, the title.

The rest of this package is imported only for a file that is BLT.
"""

from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.formats.numbered import SIZES_LINE
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.sources.text import Text, has_match


class BltFormat(SingleContestFormat):
    """BLT, in the dialects of OpenSTV, droop and the Scottish councils."""

    def recognise(self, text: Text) -> str:
        """Know it by the two numbers that come first. From a spreadsheet, it needs a lone 0 too."""
        has_sizes = text.starts_with(SIZES_LINE.format(" +"))
        has_sizes_in_cells = text.starts_with(SIZES_LINE.format("[,;\t] *"))
        if has_sizes or (has_sizes_in_cells and has_match(text.tail, r'^"?0"?[ \t,;]*$')):
            return "the first line is two numbers, the candidates and the seats"
        if text.starts_with(r" *\d+ +\d+ +-?\d[-\d=. ]* 0 "):
            return "two numbers come first, and then ballots that each end in 0"
        return ""

    def make_plan(self, text: Text, options: ReadOptions) -> Detection:
        """Choose the dialect: whether a weight follows an (id), and how names are laid out."""
        from plurality_veto_cli.reading.formats.blt.dialect import detect_dialect

        return detect_dialect(text, options)

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the names, the withdrawals and the ballots, in the planned dialect."""
        from plurality_veto_cli.reading.formats.blt.contents import read_blt

        read_blt(text, raw_ballots)


FORMAT = BltFormat()
