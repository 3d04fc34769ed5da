"""Which encoding a text is in."""

import codecs
import re

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.files import Source, read_chunks
from plurality_veto_cli.reading.sources.text import (
    Text,
    canonical_encoding,
    encoding_of_bom,
    place_of_byte,
)

_UTF8_LETTER = rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"
# Western text has no long runs of accented letters, and no symbols inside its words.
_NOT_WESTERN = (
    rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]"
    rb"|[A-Za-z][\xa1-\xa9\xac\xaf\xb1\xb3\xb5\xb6\xb8\xb9\xbc-\xbf\xd7\xf7][A-Za-z]"
    rb"|(?<![^\s,;\"])[\x80-\xff]{2}(?![^\s,;\"])"
)


def as_text(source: Source, given: str | None = None, notes: list[str] | None = None) -> Text:
    """The source as text. An encoding that is only likely is owned up to in `notes`."""
    if given:
        return Text(source, canonical_encoding(given))
    start = source.rewound().read(1024)
    if encoding := encoding_of_bom(start):
        return Text(source, encoding)
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) // 4 >= start.count(0) - zeros.count(0):
            return Text(source, encoding)
    decoder, offset = codecs.getincrementaldecoder("utf-8")(), 0
    try:
        for chunk in read_chunks(source.rewound()):
            if not chunk.isascii() or decoder.getstate()[0]:
                decoder.decode(chunk)
            offset += len(chunk)
    except UnicodeDecodeError as error:
        place = place_of_byte(source, offset + error.start, "latin-1")
        _require_western(source, place)
        if notes is not None:
            notes.append(
                f"{place}: not UTF-8, so read as Windows-1252. If names look wrong, give "
                "--encoding."
            )
        return Text(source, "cp1252")
    return Text(source, "utf-8")


def _require_western(source: Source, place: str) -> None:
    """Bytes do not say which code page they are in, so only Western text is assumed."""
    for chunk in read_chunks(source.rewound()):
        if re.search(_NOT_WESTERN, chunk) or re.search(_UTF8_LETTER, chunk):
            raise InputError(
                f"{place}: this is not UTF-8, and the file does not read as Western European "
                "text either. Name its encoding with --encoding (such as cp1250, cp1251, "
                "cp1252 or gbk), or save it again as UTF-8."
            )
