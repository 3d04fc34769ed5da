"""Parse XML a child of the root at a time, with no DTD and within the limit on nesting."""

from collections.abc import Iterable, Iterator
from itertools import chain
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from xml.parsers import expat

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.files import Source

_PIECE_BYTES = 1 << 15  # small enough that its elements stay in the processor's cache


class _RootReached(Exception):
    """Raised to stop the search for a DTD, which can come only before the root."""


def local_name(tag: str) -> str:
    """Return a tag without its namespace."""
    return tag.rpartition("}")[2]


def read_pieces(source: Source) -> Iterator[bytes]:
    """Yield a file's bytes from the start, in pieces of a size that suits the parser."""
    stream = source.rewound()
    return iter(lambda: stream.read(_PIECE_BYTES), b"")


def stream_children(data: Iterable[bytes], label: str) -> Iterator[Element]:
    """Yield each child of the root once it is whole. None is kept, so memory stays small."""
    for root, is_whole in _parse_by_pieces(data, label):
        finished = root[:] if is_whole else root[:-1]  # the last child may still be open
        del root[: len(finished)]
        _check_depth(finished, 2, label)
        yield from finished


def parse_whole(data: Iterable[bytes], label: str) -> Element:
    """Return the root of a document that is small enough to hold."""
    *_, (root, _) = _parse_by_pieces(data, label)
    _check_depth([root], 1, label)
    return root


def _parse_by_pieces(data: Iterable[bytes], label: str) -> Iterator[tuple[Element, bool]]:
    """Yield the root as it stands after each piece of XML, with whether it is whole yet."""
    builder = TreeBuilder()
    holder = builder.start("holder", {})  # so that the root can be reached while it is open
    parser = XMLParser(target=builder)
    try:
        for piece in _without_dtd(data, label):
            parser.feed(piece)
            newest, depth = holder, 0
            while len(newest) and depth <= limits.NESTING:
                newest, depth = newest[-1], depth + 1
            _check_depth([newest], depth, label)
            if depth:
                yield holder[0], False
        parser.close()
    except InputError:
        raise
    except (ParseError, expat.ExpatError, LookupError, ValueError) as error:
        line = getattr(error, "position", [getattr(error, "lineno", None) or 1])[0]
        raise InputError(
            f"{label} line {line}: this is not valid XML: {str(error).partition(': line')[0]}. "
            "Was it cut short or edited?"
        ) from None
    yield holder[0], True


def _without_dtd(data: Iterable[bytes], label: str) -> Iterator[bytes]:
    """Yield the same pieces of XML, but refuse a DTD, the only place to declare entities."""

    def refuse(*declared: object) -> None:
        raise InputError(
            f"{label} line {prolog.CurrentLineNumber}: this XML declares a DTD or entities, which "
            "no voting system writes and which could change what it says. Remove the DOCTYPE."
        )

    def stop(*element: object) -> None:
        raise _RootReached

    prolog, data = expat.ParserCreate(), iter(data)
    prolog.StartDoctypeDeclHandler, prolog.StartElementHandler = refuse, stop
    for piece in data:
        try:
            prolog.Parse(piece)
        except _RootReached:
            data = chain([piece], data)
            break
        yield piece
    prolog.StartDoctypeDeclHandler = None
    yield from data


def _check_depth(level: list[Element], depth: int, label: str) -> None:
    """Refuse the XML if it is nested over the limit at or below `level`, which is at `depth`."""
    while level:
        if depth > limits.NESTING:
            raise InputError(
                f"{label}: this XML is nested over the limit of {limits.NESTING} deep."
            )
        parents = filter(len, level)
        level, depth = list(chain.from_iterable(parents)), depth + 1
