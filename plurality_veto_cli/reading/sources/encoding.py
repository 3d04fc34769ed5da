"""Detect which encoding a text is in."""

import codecs
import re

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.files import Source, read_chunks
from plurality_veto_cli.reading.sources.text import Text, encoding_of_bom, place_of_byte

_UTF8_LETTER = rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"
# Western text has no long runs of accented letters, and no symbols inside its words.
_NOT_WESTERN = (
    rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]"
    rb"|[A-Za-z][\xa1-\xa9\xac\xaf\xb1\xb3\xb5\xb6\xb8\xb9\xbc-\xbf\xd7\xf7][A-Za-z]"
    rb"|(?<![^\s,;\"])[\x80-\xff]{2}(?![^\s,;\"])"
)


def as_text(source: Source, encoding: str | None = None, notes: list[str] | None = None) -> Text:
    """Return a source as text, in the given encoding or else in the one that its bytes show.

    If Windows-1252 has to be assumed, a note that says so is added to `notes`.
    """
    if encoding:
        return Text(source, encoding)
    start = source.rewound().read(1024)
    if detected := encoding_of_bom(start) or _utf16_without_bom(start):
        return Text(source, detected)
    offset = _first_byte_not_utf8(source)
    if offset is None:
        return Text(source, "utf-8")
    place = place_of_byte(source, offset, "latin-1")
    _require_western(source, place)
    if notes is not None:
        notes.append(
            f"{place}: not UTF-8, so read as Windows-1252. If names look wrong, give --encoding."
        )
    return Text(source, "cp1252")


def _utf16_without_bom(start: bytes) -> str | None:
    """Return the UTF-16 encoding in which most high bytes are zero, and most low ones are not."""
    quarter = len(start) // 4
    for high_bytes, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        low_zeros = start.count(0) - high_bytes.count(0)
        if high_bytes.count(0) > quarter and low_zeros <= quarter:
            return encoding
    return None


def _first_byte_not_utf8(source: Source) -> int | None:
    """Return the offset at which a file stops being UTF-8; None if it never does."""
    decoder, offset = codecs.getincrementaldecoder("utf-8")(), 0
    for chunk in read_chunks(source.rewound()):
        try:
            decoder.decode(chunk)
        except UnicodeDecodeError as error:
            return offset + error.start
        offset += len(chunk)
    return None


def _require_western(source: Source, place: str) -> None:
    """Refuse a file that does not read as Western European text, or that is partly UTF-8.

    Bytes do not say which code page they are in, so no other one is ever assumed.
    """
    for chunk in read_chunks(source.rewound()):
        if re.search(_NOT_WESTERN, chunk) or re.search(_UTF8_LETTER, chunk):
            raise InputError(
                f"{place}: this is not UTF-8, and the file does not read as Western European "
                "text either. Name its encoding with --encoding (such as cp1250, cp1251, "
                "cp1252 or gbk), or save it again as UTF-8."
            )
