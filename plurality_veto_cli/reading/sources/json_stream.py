"""A JSON object too large to hold, whose one long list comes an item at a time."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.text.names import quoted

_SPACE = re.compile(r"[ \t\n]*")


class JsonMember(NamedTuple):
    key: str
    value: Any
    text: str


def stream_members(text: Text, listed: str) -> Iterator[JsonMember]:
    """Each key with its value; but the key `listed` once for each item of its list."""
    reader, seen = _Reader(text), set()
    with located(text.label):
        reader.sign("{")
        for _ in reader.items("}"):
            key = reader.value(0)[0]
            if not isinstance(key, str) or key in seen:
                raise Fault(f"the key {quoted(str(key))} is given twice, or is no key.")
            seen.add(key)
            reader.sign(":")
            if key == listed:
                reader.sign("[")
                yield from (JsonMember(key, *reader.value(2)) for _ in reader.items("]"))
            else:
                yield JsonMember(key, *reader.value(1))
        reader.sign("")
        if listed not in seen:
            raise Fault(f'there is no "{listed}" list in this file.')


class _Reader:
    def __init__(self, text: Text) -> None:
        self._text, self._pieces = text, text.pieces()
        self._buffer, self._at, self._lines_before = "", 0, 0

    def _more(self) -> bool:
        """Drop what has been read, and at least double what is left."""
        self._lines_before += self._buffer.count("\n", 0, self._at)
        self._buffer, self._at = self._buffer[self._at :], 0
        size = len(self._buffer)
        while len(self._buffer) <= 2 * size and (piece := next(self._pieces, None)) is not None:
            self._buffer += piece
        return len(self._buffer) > size

    def _peek(self) -> str:
        while True:
            self._at = _SPACE.match(self._buffer, self._at).end()  # type: ignore[union-attr]
            if self._at < len(self._buffer) or not self._more():
                return self._buffer[self._at : self._at + 1]

    def _invalid(self, error: ValueError) -> InputError:
        return strict_json.describe_invalid_json(self._text, error, self._lines_before)

    def sign(self, expected: str) -> None:
        if self._peek() != expected:
            problem = f"expecting {expected or 'the end'}"
            raise self._invalid(json.JSONDecodeError(problem, self._buffer, self._at))
        self._at += len(expected)

    def items(self, closing: str) -> Iterator[None]:
        """Stops before each item of the open list or object."""
        if self._peek() != closing:
            yield None
            while self._peek() == ",":
                self._at += 1
                yield None
        self.sign(closing)

    def value(self, depth: int) -> tuple[Any, str]:
        self._peek()
        while True:
            try:
                value, end = strict_json.DECODER.raw_decode(self._buffer, self._at)
            except RecursionError:
                raise Fault(strict_json.TOO_DEEP) from None
            except json.JSONDecodeError as error:
                cut = error.msg.startswith("Unterminated") or error.pos > len(self._buffer) - 20
                lines_before = self._lines_before
                if not (cut and self._more()):
                    raise strict_json.describe_invalid_json(
                        self._text, error, lines_before
                    ) from None
            except ValueError as error:
                raise self._invalid(error) from None
            else:
                written = self._buffer[self._at : end]
                if end + 20 < len(self._buffer) or not self._more():  # a number may go on
                    strict_json.check_nesting("[" * depth + written + "]" * depth)
                    self._at += len(written)
                    return value, written
