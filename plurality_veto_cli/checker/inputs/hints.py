"""Why a file may differ from the one that was counted, though nobody meant to change it."""

from collections.abc import Iterable, Iterator, Mapping
from hashlib import sha256
from typing import Any

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import InputFile, Source

_LARGEST = 200_000_000
"""Bytes. Each copy that is tried is made in memory."""

_LINE_ENDS = {"LF": "\n", "CRLF": "\r\n", "CR": "\r"}
_ENCODINGS = {
    "UTF-8": "utf-8",
    "UTF-8 with a byte-order mark": "utf-8-sig",
    "UTF-16": "utf-16",
    "Windows-1252": "cp1252",
}


def about_a_copy(source: InputFile, recorded: object) -> str:
    """Return a hint if the same text, saved in another way, has the recorded hash; or else ""."""
    if isinstance(source, Source) and source.size <= _LARGEST:
        for how, data in _saved_otherwise(source):
            if sha256(data).hexdigest() == recorded:
                return (
                    f" {source.label} has the same text as the file that was counted, but that was "
                    f"saved as {how}. Git, mail and editors change these. Get it again, in a zip."
                )
    return ""


def _saved_otherwise(source: Source) -> Iterator[tuple[str, bytes]]:
    """Give a file's text in each common encoding and kind of line end, with words for each."""
    try:
        text = "".join(as_text(source).pieces()).rstrip("\n")
    except InputError:
        return
    for encoding, codec in _ENCODINGS.items():
        for line_end, sign in _LINE_ENDS.items():
            lines = text.replace("\n", sign)
            how = f"{encoding}, with {line_end} line ends"
            yield how, (lines + sign).encode(codec, "replace")
            yield f"{how} and none at the end", lines.encode(codec, "replace")


def about_the_names(result: Mapping[str, Any], names: Iterable[str]) -> str:
    """Return a hint if only names with accents differ between ballots and result; or else ""."""
    claimed = result.get("first_choices")
    lacking = [name for name in names if name not in claimed] if isinstance(claimed, dict) else []
    if lacking and not any(name.isascii() for name in lacking):
        return (
            " Only names with accents or other scripts differ, so the result may have been saved "
            "again in another encoding. Get it as tabulate wrote it, with -o or --certificate."
        )
    return ""
