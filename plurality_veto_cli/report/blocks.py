"""The parts of a report. They hold plain text: a layout escapes it, and nothing is markup."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple


class Headline(NamedTuple):
    text: str
    good: bool = True


class Closing(NamedTuple):
    """The headline again, as a text report's last line. A page has no need of one."""

    text: str
    warning: str = ""
    """For the line above it."""


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str
    warning: bool = False
    advice: str = ""
    """What to type next. A terminal has it after the text, and a page leaves it out."""

    @property
    def with_advice(self) -> str:
        return f"{self.text} {self.advice}".strip()


class Command(NamedTuple):
    words: Sequence[str]
    """Already quoted for a shell. A long command is broken only between them."""


class Facts(NamedTuple):
    rows: Sequence[tuple[str, str]]


class Table(NamedTuple):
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
    """Lines on which so many people sign."""

    people: int


PageBlock = Statement | Links | Figure | Folded | OnlyIn | Signatures
Block = Headline | Closing | Heading | Paragraph | Command | Facts | Table | PageBlock
