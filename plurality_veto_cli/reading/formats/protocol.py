"""What a ballot format must do. mypy names any method that a new one lacks or gets wrong.

To add a format:

1. Write `formats/NAME.py`, with a class that inherits from one of these protocols:
   - `SingleContestFormat`, for a text with one contest in it. `debian.py` is a short example.
   - `TextFormat`, for a text that may have several contests.
   - `BundleFormat`, for a folder or a zip of several files.
2. End the module with `FORMAT = YourFormat()`.
3. Add a line to `FORMATS` in `catalogue.py`, with `is_bundle=True` for a `BundleFormat`. Formats
   are tried in that order, and "csv" takes any text, so put the line above it.

Every count of a CSV file imports the module of each text format, to ask `recognise`. So a text
format imports libraries, and any costly modules of its own, inside the methods that use them.

To refuse a file, raise `Fault`. The file's name is put before its message, or the line as well
inside `with located(text.place(line))`.
"""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, Protocol, TypeVar

from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection
from plurality_veto_cli.reading.sources.files import Bundle
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables.records import Records

Input = TypeVar("Input", Text, Bundle, contravariant=True)
TableRecords = Records[Any]
"""A table's records. Only the table itself looks into one before it is split into cells."""


class BallotFormat(Protocol[Input]):
    """The steps of reading a format, in their order. Inherit from a protocol below, not this."""

    is_bundle: ClassVar[bool]

    @abstractmethod
    def recognise(self, content: Input, /) -> str:
        """Return what in the content shows this format; "" if nothing does.

        The words are shown to the user: "its first line names VoteKit". This is asked of files in
        other formats too, so it refuses nothing, and looks at little more than the start. The
        first format to answer gets the file. `--from` gives it the file whatever it answers.
        """

    def make_plan(self, content: Input, options: ReadOptions, /) -> Detection:
        """Return the plan for reading the content: its dialect, say, or which of its contests.

        Every guess is made here and put in the plan, which the result records. The caller adds
        the format's name, and a text's encoding. Any part of the input that the plan leaves out
        is listed in the `unread` of the `Detection`. By default there is nothing to choose.
        """
        return Detection()

    @abstractmethod
    def read_contests(self, content: Input, contests: Sequence[RawBallots], /) -> None:
        """Fill each contest's `RawBallots` as its `plan` says, in one pass over the content.

        Guess nothing, and do not count on `make_plan` having run: `verify` may bring a recorded
        plan. Clean nothing either: overvotes, gaps and repeats are dealt with later. The methods
        to call are those that `SingleContestFormat.read_contest` lists.
        """

    def find_table(self, content: Input, options: ReadOptions, /) -> TableRecords | None:
        """Return the records of the table in the content, so that an error can show its rows.

        The default is None, for a format that is not a table.
        """
        return None


class TextFormat(BallotFormat[Text], Protocol):
    """A format that is one text file. It is given that file unpacked and decoded."""

    is_bundle: ClassVar[bool] = False


class BundleFormat(BallotFormat[Bundle], Protocol):
    """A format that is a folder or a zip of several files, such as a voting system's export.

    It accounts for the files that it does not read, as `exports.list_unread_files` does.
    """

    is_bundle: ClassVar[bool] = True


class SingleContestFormat(TextFormat, Protocol):
    """A text format in which a file holds one contest."""

    @abstractmethod
    def read_contest(self, text: Text, raw_ballots: RawBallots, /) -> None:
        """Fill `raw_ballots` with what the text says, following `raw_ballots.plan`.

        - `declare(name)` lists a candidate, and returns the name to use for him from then on.
        - `mark(*names)` returns what a ballot has at one rank. `equal=True` makes it a tie.
        - `add(marks, line, weight)` adds a ballot, with its marks from the first rank down.
        - `title`, `seats` and `withdrawn` are set if the file gives them.
        - `unread` gets an `UnreadPart` for anything that is passed over.
        """

    def read_contests(self, text: Text, contests: Sequence[RawBallots], /) -> None:
        """Read the file's one contest into each `RawBallots`."""
        for raw_ballots in contests:
            self.read_contest(text, raw_ballots)
