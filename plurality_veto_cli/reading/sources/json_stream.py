"""Read a JSON object that is too large to hold, taking its one long list an item at a time."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.text.names import quoted

_SPACE = re.compile(r"[ \t\n]*")
_NEAR_THE_END = 20
"""Characters. A value or an error this near the buffer's end may change once more is read."""


class JsonMember(NamedTuple):
    """A key of the top object, with its value both decoded and as it was written."""

    key: str
    value: Any
    text: str


def stream_members(text: Text, list_key: str) -> Iterator[JsonMember]:
    """Yield each member of a JSON object, but `list_key` once for each item of its list."""
    scanner, seen = _JsonScanner(text), set()
    with located(text.label):
        scanner.expect("{")
        for _ in scanner.each_item("}"):
            key, _written = scanner.read_value(depth=0)
            if not isinstance(key, str) or key in seen:
                raise Fault(f"the key {quoted(str(key))} is given twice, or is no key.")
            seen.add(key)
            scanner.expect(":")
            if key == list_key:
                scanner.expect("[")
                for _ in scanner.each_item("]"):
                    yield JsonMember(key, *scanner.read_value(depth=2))
            else:
                yield JsonMember(key, *scanner.read_value(depth=1))
        scanner.expect("")
        if list_key not in seen:
            raise Fault(f'there is no "{list_key}" list in this file.')


class _JsonScanner:
    """A position in a JSON text, of which only a window is held in memory."""

    def __init__(self, text: Text) -> None:
        self._text, self._pieces = text, text.pieces()
        self._buffer, self._position, self._lines_before = "", 0, 0

    def _read_more(self) -> bool:
        """Drop what has been scanned, at least double what is left, and return whether it grew."""
        self._lines_before += self._buffer.count("\n", 0, self._position)
        self._buffer, self._position = self._buffer[self._position :], 0
        size = len(self._buffer)
        while len(self._buffer) <= 2 * size and (piece := next(self._pieces, None)) is not None:
            self._buffer += piece
        return len(self._buffer) > size

    def _peek(self) -> str:
        """Skip white space, and return the next character without taking it; "" at the end."""
        while True:
            self._position = _SPACE.match(self._buffer, self._position).end()  # type: ignore[union-attr]
            if self._position < len(self._buffer) or not self._read_more():
                return self._buffer[self._position : self._position + 1]

    def _invalid(self, error: ValueError) -> InputError:
        """Return the error to show for invalid JSON, with its line in the whole file."""
        return strict_json.describe_invalid_json(self._text, error, self._lines_before)

    def expect(self, expected: str) -> None:
        """Take the next character, which must be `expected`. "" stands for the end of the text."""
        if self._peek() != expected:
            problem = f"expecting {expected or 'the end'}"
            raise self._invalid(json.JSONDecodeError(problem, self._buffer, self._position))
        self._position += len(expected)

    def each_item(self, closing: str) -> Iterator[None]:
        """Yield before each item of the open list or object, for the caller to read it."""
        if self._peek() != closing:
            yield None
            while self._peek() == ",":
                self._position += 1
                yield None
        self.expect(closing)

    def read_value(self, depth: int) -> tuple[Any, str]:
        """Take the next value, which lies `depth` brackets deep, and return it with its text."""
        self._peek()
        while True:
            try:
                value, end = strict_json.DECODER.raw_decode(self._buffer, self._position)
            except RecursionError:
                raise Fault(strict_json.TOO_DEEP) from None
            except json.JSONDecodeError as error:
                is_near_the_end = error.pos > len(self._buffer) - _NEAR_THE_END
                may_go_on = is_near_the_end or error.msg.startswith("Unterminated")
                lines_before = self._lines_before
                if not (may_go_on and self._read_more()):
                    raise strict_json.describe_invalid_json(
                        self._text, error, lines_before
                    ) from None
            except ValueError as error:
                raise self._invalid(error) from None
            else:
                written = self._buffer[self._position : end]
                is_whole = end + _NEAR_THE_END < len(self._buffer)  # otherwise a number may go on
                if is_whole or not self._read_more():
                    strict_json.check_nesting("[" * depth + written + "]" * depth)
                    self._position += len(written)
                    return value, written
