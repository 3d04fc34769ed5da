"""The parts of a report. They hold plain text: a layout escapes it, and nothing is markup."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Headline(NamedTuple):
    text: str
    good: bool = True


class Heading(NamedTuple):
    text: str


class Figure(NamedTuple):
    """Where a page puts one of its drawings."""

    name: str


class Paragraph(NamedTuple):
    text: str
    warning: bool = False


class Command(NamedTuple):
    words: Sequence[str]
    """Already quoted for a shell. A long command is broken only between them."""


class Links(NamedTuple):
    """Only for a page."""

    links: Sequence[tuple[str, str]]
    """Each text with a path that the program made, and no outsider."""


class Facts(NamedTuple):
    rows: Sequence[tuple[str, str]]


class Table(NamedTuple):
    titles: Sequence[str]
    kinds: str
    """A letter for each column: t for text, n for a number, b for a bar from 0 to 1."""
    rows: Iterable[Sequence[str]]
    widest: Sequence[str] | None = None
    """A row as wide as any. With it, the rows are streamed and never held."""


Block = Headline | Heading | Paragraph | Command | Links | Figure | Facts | Table
