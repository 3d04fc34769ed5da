"""Read the file objects that a Python program gives in place of paths."""

import os
import re
from collections.abc import Sequence
from typing import IO, Any, NamedTuple

from plurality_veto_cli.errors import InputError

_XML_IN_ANOTHER_ENCODING = r"""(?i)\ufeff?<\?xml[^>]*encoding=["'](?!utf-?8["'])"""


class StreamContent(NamedTuple):
    """All that a file object held. `label` names it in messages, and `name` in results."""

    label: str
    name: str
    data: bytes
    was_text: bool
    """Whether Python had decoded it already. If so, `data` is that text in UTF-8."""


def read_to_the_end(stream: IO[Any]) -> StreamContent:
    """Return what is left in a text or binary file object, which stays open."""
    path = getattr(stream, "name", None)
    path = os.fsdecode(path) if isinstance(path, str | bytes | os.PathLike) else ""
    label, name = path or "the file object", os.path.basename(path) or "-"
    try:
        content = stream.read()
        data = content.encode() if isinstance(content, str) else content
    except UnicodeError as error:
        raise InputError(
            f'{label}: this is not {getattr(error, "encoding", "valid")} text. Open it with "rb", '
            "to have its encoding detected."
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{label}: cannot be read: {str(error).rstrip('.')}.") from None
    if not isinstance(data, bytes | bytearray):
        raise InputError(f"{label}: its read() gives neither text nor bytes.")
    if not data:
        raise InputError(f"{label}: there is nothing left to read. If it was used, call seek(0).")
    if isinstance(content, str) and re.match(_XML_IN_ANOTHER_ENCODING, content):
        raise InputError(f'{label}: this XML names its own encoding. Open it with "rb".')
    return StreamContent(label, name, bytes(data), was_text=isinstance(content, str))


def refuse_to_decode_text_again(files: Sequence[object]) -> None:
    """Refuse the option `encoding` if any of the files came as text, which has none any more."""
    for file in files:
        if isinstance(file, StreamContent) and file.was_text:
            raise InputError(
                f'{file.label}: encoding has no effect on text. Open the file with "rb", or give '
                "the encoding to open()."
            )
