"""Bytes to lines of text: the one place that knows about encodings and line ends."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from functools import cached_property

from plurality_veto_cli import limits
from plurality_veto_cli.ballots.source import CHUNK, Source, chunks
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import quoted

_BATCH = 1 << 15  # small enough that its lines, once split, stay in the processor's cache
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UTF8_LETTER = rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"
# Western text has no long runs of accented letters, and no symbols inside its words.
_NOT_WESTERN = (
    rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]"
    rb"|[A-Za-z][\xa1-\xa9\xac\xaf\xb1\xb3\xb5\xb6\xb8\xb9\xbc-\xbf\xd7\xf7][A-Za-z]"
    rb"|(?<![^\s,;\"])[\x80-\xff]{2}(?![^\s,;\"])"
)


class Text:
    """A source that holds text, which can be gone through any number of times."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.source, self.label = source, source.label
        self.notes: list[str] = []
        self.encoding = self._checked(encoding) if encoding else self._detect()

    def place(self, line: int) -> str:
        return f"{self.label} line {line}"

    @cached_property
    def head(self) -> str:
        """The start of the text."""
        return next(self.pieces(), "")

    @cached_property
    def tail(self) -> str:
        """The end of the text, roughly: its first line may be cut."""
        self.source.stream.seek(max(0, self.source.size - CHUNK) // 4 * 4)
        return self.source.stream.read().decode(self.encoding, "replace").replace("\r", "\n")

    def pieces(self, size: int = CHUNK) -> Iterator[str]:
        """The text in pieces of any length, with every kind of line end as one newline."""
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
            raise InputError(
                f"{self._place_of(offset + getattr(error, 'start', 0), self.encoding)}: this is "
                f"not {self.encoding} text. Name the file's encoding with --encoding."
            ) from None

    def batches(self) -> Iterator[tuple[int, list[str]]]:
        """Many lines at a time, without their ends, each batch with its first line's number."""
        number, rest = 1, ""
        for piece in self.pieces(_BATCH):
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
        """The lines that hold something, trimmed, with their numbers."""
        for first, lines in self.batches():
            for number, line in enumerate(map(str.strip, lines), first):
                if line:
                    yield number, line

    def _checked(self, encoding: str) -> str:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            raise InputError(
                f"--encoding: {quoted(encoding)} is not known. Try utf-8, utf-16 or cp1252."
            ) from None
        return codecs.lookup(encoding).name

    def _detect(self) -> str:
        start = self.source.rewound().read(1024)
        for mark, encoding in _MARKS:
            if start.startswith(mark):
                return encoding
        for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
            if zeros.count(0) > len(start) // 4 >= start.count(0) - zeros.count(0):
                return encoding
        decoder, offset = codecs.getincrementaldecoder("utf-8")(), 0
        try:
            for chunk in chunks(self.source.rewound()):
                if not chunk.isascii() or decoder.getstate()[0]:
                    decoder.decode(chunk)
                offset += len(chunk)
        except UnicodeDecodeError as error:
            return self._code_page(self._place_of(offset + error.start, "latin-1"))
        return "utf-8"

    def _code_page(self, place: str) -> str:
        """Bytes do not say which code page they are in, so only Western text is assumed."""
        for chunk in chunks(self.source.rewound()):
            if re.search(_NOT_WESTERN, chunk) or re.search(_UTF8_LETTER, chunk):
                raise InputError(
                    f"{place}: this is not UTF-8, and the file does not read as Western European "
                    "text either. Name its encoding with --encoding (such as cp1250, cp1251, "
                    "cp1252 or gbk), or save it again as UTF-8."
                )
        self.notes.append(
            f"{place}: not UTF-8, so read as Windows-1252. If names look wrong, give --encoding."
        )
        return "cp1252"

    def _place_of(self, offset: int, encoding: str) -> str:
        stream, line = self.source.rewound(), 1
        while offset > 0 and (chunk := stream.read(min(offset, CHUNK))):
            text = chunk.decode(encoding if "16" in encoding else "latin-1", "ignore")
            line += text.count("\n") or text.count("\r")
            offset -= len(chunk)
        return self.place(line)
