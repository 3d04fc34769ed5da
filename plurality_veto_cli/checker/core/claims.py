"""Reading a certificate that may be forged: nothing in it is trusted to have the right type."""

import json
from collections.abc import Mapping
from itertools import zip_longest
from typing import Any, TypeVar

from plurality_veto_cli.text.names import short_repr

T = TypeVar("T")
ABSENT = object()


class FalseClaim(Exception):
    """The result is wrong. The message names the first wrong ballot or field."""


def require(holds: object, problem: str) -> None:
    """Raise `FalseClaim` with this message, unless the condition holds."""
    if not holds:
        raise FalseClaim(problem)


def shown(value: object) -> str:
    """Return a claimed value as JSON, cut short enough for a message."""
    if value is ABSENT:
        return "nothing"
    try:
        text = json.dumps(value, ensure_ascii=False)
    except (TypeError, ValueError):
        return short_repr(value)
    return text if len(text) <= 100 else text[:97] + "..."


def expect(
    field: str,
    claimed: Any,
    right: Any,
    wording: str = "the result has {}, the ballots give {}",
) -> None:
    """Raise `FalseClaim`, naming the first place that differs, unless a claim is right.

    The two must be equal, and of one type throughout: 1 is neither 1.0 nor true.
    """
    if type(claimed) is type(right) is dict:
        for name in right | claimed:
            expect(f"{field}.{name}", claimed.get(name, ABSENT), right.get(name, ABSENT), wording)
    elif type(claimed) is type(right) is list and field != "winners":
        for index, pair in enumerate(zip_longest(claimed, right, fillvalue=ABSENT)):
            expect(f"{field}[{index}]", *pair, wording)
    elif type(claimed) is not type(right) or claimed != right:
        raise FalseClaim(f"{field}: {wording.format(shown(claimed), shown(right))}.")


class ClaimedFields:
    """An object in the certificate. Each field must be looked at, or `finish` refuses it."""

    def __init__(self, values: Mapping[str, Any], prefix: str = "") -> None:
        self._values, self._prefix, self._unread = values, prefix, set(values)

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def take(self, name: str, kind: type[T]) -> T:
        """Return a field, which must have exactly this type, and mark it as looked at."""
        self._unread.discard(name)
        value = self._values.get(name, ABSENT)
        if kind is not object and type(value) is not kind:
            raise FalseClaim(f"{self._prefix}{name}: {shown(value)} cannot stand here.")
        return value  # type: ignore[no-any-return]

    def expect(self, name: str, right: Any) -> None:
        """Raise `FalseClaim` unless a field has this value, and mark it as looked at."""
        expect(self._prefix + name, self.take(name, object), right)

    def finish(self) -> None:
        """Raise `FalseClaim` if there is a field that no check has looked at."""
        if self._unread:
            raise FalseClaim(
                f"{self._prefix}{min(self._unread, key=str)}: this count has no such field."
            )
