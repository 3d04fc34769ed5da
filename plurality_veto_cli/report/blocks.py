"""The parts of a report. They hold plain text: a renderer escapes it, and nothing is markup.

The templates in `render/` pick a block by its class's name and read its fields, where mypy cannot
see. Search them before renaming either.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple


class Headline(NamedTuple):
    """A report's first line, with its outcome. A terminal shows it in red if it is not `good`."""

    text: str
    good: bool = True


class Closing(NamedTuple):
    """The headline again, as a text report's last line. A page has no need of one."""

    text: str
    warning: str = ""
    """For the line above it."""


class Heading(NamedTuple):
    """The title of a section."""

    text: str


class Paragraph(NamedTuple):
    """Some sentences. A `warning` is made to stand out."""

    text: str
    warning: bool = False
    advice: str = ""
    """What to type next. A terminal has it after the text, and a page leaves it out."""

    @property
    def with_advice(self) -> str:
        """The text and then the advice, as a terminal shows them."""
        return f"{self.text} {self.advice}".strip()


class Command(NamedTuple):
    """A command line for the reader to copy."""

    words: Sequence[str]
    """Already quoted for a shell. A long command is broken only between them."""


class Facts(NamedTuple):
    """A list of labels, each with its value."""

    rows: Sequence[tuple[str, str]]


class Table(NamedTuple):
    """Rows of cells, under a title for each column."""

    titles: Sequence[str]
    kinds: str
    """A letter for each column: t for text, n for a number, b for a bar from 0 to 1."""
    rows: Iterable[Sequence[str]]
    widest: Sequence[str] | None = None
    """A row as wide as any. With it, the rows are streamed and never held."""
    caption: str = ""
    """Only on a page."""
    links: Sequence[str] = ()
    """Only on a page: for each row, where its first cell leads."""


# The rest are only for a page.


class Statement(NamedTuple):
    """The publisher's own words, at the top."""

    text: str


class Links(NamedTuple):
    """A row of links."""

    links: Sequence[tuple[str, str]]
    """Each text with a path or an https address that the program made or checked."""


class Figure(NamedTuple):
    """A drawing. `name` is that of its macro in figures.html.jinja."""

    name: Literal["scores", "pairs", "bands", "risk"]
    drawing: Mapping[str, Any]


class Folded(NamedTuple):
    """Blocks that stay hidden under their title until the reader opens them."""

    title: str
    blocks: Sequence["Block"]


class OnlyIn(NamedTuple):
    """Blocks that are shown in one medium, and not in the other."""

    medium: Literal["screen", "print"]
    blocks: Sequence["Block"]


class Signatures(NamedTuple):
    """Blank lines on which this many `people` sign."""

    people: int


PageBlock = Statement | Links | Figure | Folded | OnlyIn | Signatures
Block = Headline | Closing | Heading | Paragraph | Command | Facts | Table | PageBlock
