"""Account for the files in an export's folder or zip that are not read."""

import re
from collections.abc import Iterable, Iterator

from plurality_veto_cli.model.unread import UnreadPart, doubt_unread_votes
from plurality_veto_cli.reading.sources.files import CAST_VOTE_RECORD_SIGNS, Bundle
from plurality_veto_cli.text.names import listing

_ARCHIVE_STARTS = (b"PK\x03\x04", b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"BZh", b"\xfd7zXZ")
_ZIPPED_DOCUMENT = r"(?i).*\.(xlsx|docx|pptx|od[st])"
_PICTURE = r"(?i).*\.(png|jpe?g|tiff?|bmp|pdf)"
_MOST_LISTED = 6


def list_unread_files(export: Bundle, used: Iterable[str]) -> list[UnreadPart]:
    """Return the files of an export that are not `used`, as unread parts.

    A system puts its records only in the files that are used, so the rest hold no votes, unless
    one starts as records do or is an archive. The first answer is kept for the other contests.
    """
    return export.memo.get_or_compute("left", lambda: list(_describe_unread_files(export, used)))


def _describe_unread_files(export: Bundle, used: Iterable[str]) -> Iterator[UnreadPart]:
    """Yield each unused file that may hold votes, then one part for the rest, then each copy."""
    harmless, hidden = [], set(export.hidden)
    for name in sorted({*export.names, *export.hidden}.difference(used)):
        start = b"" if re.fullmatch(_PICTURE, name) else export.start_of(name)
        is_archive = start.startswith(_ARCHIVE_STARTS) or b"ustar" in start[:300]
        if re.search(CAST_VOTE_RECORD_SIGNS, start):
            yield doubt_unread_votes(
                export.label,
                name,
                "it holds cast vote records",
                "Remove it if it is a copy. Otherwise name it as the export's other records are, "
                "or give it as one more file.",
            )
        elif is_archive and not re.fullmatch(_ZIPPED_DOCUMENT, name):
            reason = "it is an archive, and may hold records"
            yield doubt_unread_votes(
                export.label, name, reason, "Unpack it where it is, or move it out."
            )
        elif name not in hidden and not name.lower().endswith(".sig.xml"):
            harmless.append(name)
    if harmless:
        part = listing(harmless, _MOST_LISTED)
        message = f"{export.label}: not read: {part}."
        yield UnreadPart(part, "no part of the export", message=message)
    for name in export.copies:
        message = f"{export.label}: not read: {name}, whose files lie unpacked beside it."
        yield UnreadPart(name, "a copy of files that are read", message=message)
