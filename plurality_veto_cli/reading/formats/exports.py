"""What an export's folder or zip holds, beside the files that are read."""

import re
from collections.abc import Iterable, Iterator

from plurality_veto_cli.model.unread import UnreadPart, holding_votes
from plurality_veto_cli.reading.sources.files import CAST_VOTE_RECORD_SIGNS, Bundle
from plurality_veto_cli.text.names import listing

_PACKED = (b"PK\x03\x04", b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"BZh", b"\xfd7zXZ")
_DOCUMENT = r"(?i).*\.(xlsx|docx|pptx|od[st])"
_PICTURE = r"(?i).*\.(png|jpe?g|tiff?|bmp|pdf)"
_LISTED = 6


def list_unread_files(export: Bundle, used: Iterable[str]) -> list[UnreadPart]:
    """The systems put their records only in the files that are used, so the rest hold none.

    That is, unless one starts as records do, or is an archive that could have some inside.
    """
    return export.memo.of("left", lambda: list(_left_in(export, used)))


def _left_in(export: Bundle, used: Iterable[str]) -> Iterator[UnreadPart]:
    others, hidden = [], set(export.hidden)
    for name in sorted({*export.names, *export.hidden}.difference(used)):
        start = b"" if re.fullmatch(_PICTURE, name) else export.start_of(name)
        is_packed = start.startswith(_PACKED) or b"ustar" in start[:300]
        if re.search(CAST_VOTE_RECORD_SIGNS, start):
            yield holding_votes(
                export.label,
                name,
                "it holds cast vote records",
                "Remove it if it is a copy. Otherwise name it as the export's other records are, "
                "or give it as one more file.",
            )
        elif is_packed and not re.fullmatch(_DOCUMENT, name):
            otherwise = "Unpack it where it is, or move it out."
            yield holding_votes(
                export.label, name, "it is an archive, and may hold records", otherwise
            )
        elif name not in hidden and not name.lower().endswith(".sig.xml"):
            others.append(name)
    if others:
        part = listing(others, _LISTED)
        yield UnreadPart(
            part, "no part of the export", message=f"{export.label}: not read: {part}."
        )
    for name in export.copies:
        message = f"{export.label}: not read: {name}, whose files lie unpacked beside it."
        yield UnreadPart(name, "a copy of files that are read", message=message)
