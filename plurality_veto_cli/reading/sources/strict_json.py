"""Parse JSON within the limit on nesting, and with no key silently replacing another."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.text.names import quoted

_BRACES_AS_BRACKETS = bytes.maketrans(b"{}", b"[]")
_NOT_BRACKETS_OR_QUOTES = bytes(set(range(256)) - set(b'[]{}"'))


def load(text: Text) -> Any:
    """Return the value in a JSON text. Refuse invalid JSON, a repeated key or deep nesting."""
    content = "".join(text.pieces())
    with located(text.label):
        check_nesting(content)
        try:
            return DECODER.decode(content)
        except ValueError as error:
            raise describe_invalid_json(text, error) from None


def describe_invalid_json(text: Text, error: ValueError, lines_before: int = 0) -> InputError:
    """Return the error to show for the decoder's, which began after `lines_before` lines."""
    if not isinstance(error, json.JSONDecodeError):
        return InputError(f"{text.label}: {str(error).partition(';')[0]}")
    return InputError(
        f"{text.place(lines_before + error.lineno)}: this is not valid JSON: {error.msg.lower()} "
        f"(column {error.colno}). Was it cut short or edited?"
    )


def _object_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return an object's pairs as a dict, and refuse a key that is given twice."""
    members = dict(pairs)
    if len(members) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise Fault(f"the key {quoted(name)} is given twice in one object.")
            seen.add(name)
    return members


DECODER = json.JSONDecoder(object_pairs_hook=_object_without_repeats)
TOO_DEEP = f"this JSON is nested over the limit of {limits.NESTING} deep."


def check_nesting(content: str) -> None:
    """Refuse JSON that is nested over the limit, without parsing it.

    All but the brackets is stripped, and then the innermost pairs, once for each level allowed.
    """
    data = content.encode(errors="replace")
    without_escapes = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    brackets_and_quotes = without_escapes.translate(_BRACES_AS_BRACKETS, _NOT_BRACKETS_OR_QUOTES)
    # Most strings are empty by now, and `replace` drops those much faster than the regex would.
    brackets = re.sub(rb'"[^"]*"?', b"", brackets_and_quotes.replace(b'""', b""))
    for _ in range(limits.NESTING):
        brackets = brackets.replace(b"[]", b"")
    if b"[]" in brackets or brackets.count(b"[") > limits.NESTING:
        raise Fault(TOO_DEEP)


@contextmanager
def reporting_bad_shape(place: str, what: str) -> Iterator[None]:
    """Turn a missing key or a wrong type inside the block into an `InputError` at `place`.

    `what` names the format, as in "a Dominion export".
    """
    try:
        with located(place):
            yield
    except KeyError as error:
        raise InputError(f"{place}: {what} should have {error.args[0]!r} here.") from None
    except (TypeError, AttributeError, IndexError, StopIteration):
        raise InputError(f"{place}: this is not shaped like {what}.") from None


def require_rank(value: object) -> int:
    """Return a JSON value as a rank, and refuse any but a whole number from 1."""
    if type(value) is not int or value < 1:
        raise Fault(f"{quoted(str(value))} is not a rank.")
    return value
