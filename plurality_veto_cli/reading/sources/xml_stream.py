"""XML a child of the root at a time, with no DTD and within the limit on nesting."""

from collections.abc import Iterable, Iterator
from itertools import chain, compress
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from xml.parsers import expat

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.files import Source

_PIECE = 1 << 15  # small enough that its elements stay in the processor's cache


class _RootReached(Exception):
    pass


def local_name(tag: str) -> str:
    """Without its namespace."""
    return tag.rpartition("}")[2]


def read_pieces(source: Source) -> Iterator[bytes]:
    stream = source.rewound()
    return iter(lambda: stream.read(_PIECE), b"")


def stream_children(data: Iterable[bytes], label: str) -> Iterator[Element]:
    """Each child of the root once it is whole. None is kept."""
    for root, whole in _grown(data, label):
        done = root[: None if whole else -1]
        del root[: len(done)]
        _check_depth(done, 2, label)
        yield from done


def parse_whole(data: Iterable[bytes], label: str) -> Element:
    """A small document, whole."""
    *_, (root, _) = _grown(data, label)
    _check_depth([root], 1, label)
    return root


def _grown(data: Iterable[bytes], label: str) -> Iterator[tuple[Element, bool]]:
    """The root after each piece, and whether it is whole."""
    builder = TreeBuilder()
    holder = builder.start("holder", {})  # so that the root can be reached while it is open
    parser = XMLParser(target=builder)
    try:
        for piece in _without_dtd(data, label):
            parser.feed(piece)
            open_, depth = holder, 0
            while len(open_) and depth <= limits.NESTING:
                open_, depth = open_[-1], depth + 1
            _check_depth([open_], depth, label)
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
    """Entities can be declared only in a DTD, which can come only before the root."""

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
    """`level` are elements at this depth."""
    while level:
        if depth > limits.NESTING:
            raise InputError(
                f"{label}: this XML is nested over the limit of {limits.NESTING} deep."
            )
        level, depth = list(chain.from_iterable(compress(level, map(len, level)))), depth + 1
