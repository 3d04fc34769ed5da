"""Decode a file into lines of text. This is the one place that knows about line ends."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from functools import cached_property

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.files import CHUNK_SIZE, Source
from plurality_veto_cli.text.names import quoted

_BATCH_BYTES = 1 << 15
SAMPLE_LENGTH = 50_000
"""So many characters at the start of a text are enough to tell its format."""
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)


class Text:
    """A `Source` with its encoding, which can be read as text any number of times."""

    def __init__(self, source: Source, encoding: str) -> None:
        self.source, self.label, self.encoding = source, source.label, canonical_encoding(encoding)

    def place(self, line: int) -> str:
        """Return the words that name a line in a message, such as "votes.csv line 3"."""
        return f"{self.label} line {line}"

    @cached_property
    def head(self) -> str:
        """The text of the first `CHUNK_SIZE` bytes."""
        return next(self.pieces(), "")

    @cached_property
    def tail(self) -> str:
        """The text of about the last `CHUNK_SIZE` bytes. Its first line may be cut."""
        offset = max(0, self.source.size - CHUNK_SIZE)
        self.source.stream.seek(offset - offset % 4)  # not inside a unit of UTF-16 or UTF-32
        return self.source.stream.read().decode(self.encoding, "replace").replace("\r", "\n")

    @cached_property
    def head_without_comments(self) -> str:
        """The first `SAMPLE_LENGTH` characters, less empty lines and # or /* */ comments."""
        lines = re.sub(r"(?s)/\*.*?\*/", "", self.head[:SAMPLE_LENGTH]).split("\n")
        kept = [line for line in lines if line.strip(' \t,;"')[:1] not in ("", "#")]
        return "\n".join(kept) + "\n"

    def starts_with(self, pattern: str) -> bool:
        """Whether a regex matches where the text starts, after any comments and empty lines."""
        return bool(re.match(pattern, self.head_without_comments))

    def pieces(self, size: int = CHUNK_SIZE) -> Iterator[str]:
        """Yield the text, `size` bytes at a time, with every kind of line end as one newline."""
        decoder = codecs.getincrementaldecoder(self.encoding)()
        newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
        offset = 0
        try:
            while True:
                self.source.stream.seek(offset)
                chunk = self.source.stream.read(size)
                piece = newlines.decode(chunk, final=not chunk)
                yield piece if offset else piece.removeprefix("\ufeff")
                if not chunk:
                    return
                offset += len(chunk)
        except UnicodeError as error:
            place = place_of_byte(self.source, offset + getattr(error, "start", 0), self.encoding)
            raise InputError(
                f"{place}: this is not {self.encoding} text. Name its encoding with --encoding."
            ) from None

    def batches(self) -> Iterator[tuple[int, list[str]]]:
        """Yield lists of lines, without their ends, each after the number of its first line."""
        number, rest = 1, ""
        for piece in self.pieces(_BATCH_BYTES):
            lines = piece.split("\n")
            lines[0] = rest + lines[0]
            if len(lines[0]) > limits.LINE:
                raise InputError(
                    f"{self.place(number)}: this line is over the limit of "
                    f"{limits.LINE:,} characters (1 MB)."
                )
            rest = lines.pop()
            yield number, lines
            number += len(lines)
        if rest:
            yield number, [rest]

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the number and the trimmed text of each line that is not blank."""
        for first, lines in self.batches():
            for number, line in enumerate(map(str.strip, lines), first):
                if line:
                    yield number, line


def has_match(text: str, pattern: str) -> bool:
    """Whether a regex matches anywhere in a text, in any letter case. ^ and $ match by line."""
    return bool(re.search(pattern, text, re.MULTILINE | re.IGNORECASE))


def canonical_encoding(encoding: str) -> str:
    """Return Python's own name for an encoding, and refuse one that it does not know."""
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        raise InputError(
            f"--encoding: {quoted(encoding)} is not known. Try utf-8, utf-16 or cp1252."
        ) from None
    return codecs.lookup(encoding).name


def place_of_byte(source: Source, offset: int, encoding: str) -> str:
    """Return the words that name the line that a byte is on, such as "votes.csv line 3"."""
    stream, line = source.rewound(), 1
    while offset > 0 and (chunk := stream.read(min(offset, CHUNK_SIZE))):
        text = chunk.decode(encoding if "16" in encoding else "latin-1", "ignore")
        line += text.count("\n") or text.count("\r")
        offset -= len(chunk)
    return f"{source.label} line {line}"


def encoding_of_bom(start: bytes) -> str | None:
    """Return the encoding that a file's byte-order mark announces; None if it has no mark."""
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS if start.startswith(mark)), None)
