"""Reading a certificate that may be forged: nothing in it is trusted to have the right type."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar

T = TypeVar("T")
_ABSENT = object()


class Wrong(Exception):
    """The result is wrong. The message names the first wrong ballot or field."""


def require(holds: object, problem: str) -> None:
    if not holds:
        raise Wrong(problem)


def _shown(value: object) -> str:
    text = "nothing" if value is _ABSENT else json.dumps(value, ensure_ascii=False, default=repr)
    return text if len(text) <= 100 else text[:97] + "..."


def expect(field: str, claimed: Any, right: Any) -> None:
    """The two must be equal, and of one type throughout: 1 is neither 1.0 nor true."""
    if type(claimed) is type(right) is dict:
        for name in right | claimed:
            expect(f"{field}.{name}", claimed.get(name, _ABSENT), right.get(name, _ABSENT))
    elif type(claimed) is type(right) is list and len(right) + len(claimed) > 0:
        if claimed == right and {*map(type, claimed)} <= {int, str, type(None)}:
            return
        if field == "winners":
            raise Wrong(
                f"winners: the result has {_shown(claimed)}, the ballots give {_shown(right)}."
            )
        for index in range(max(len(claimed), len(right))):
            mine, theirs = (row[index] if index < len(row) else _ABSENT for row in (claimed, right))
            if mine != theirs or repr(mine) != repr(theirs):
                whole = field == "matching" and not isinstance(right[0], list | dict)
                expect(
                    f"matching, ballot {index + 1}" if whole else f"{field}[{index}]", mine, theirs
                )
    elif type(claimed) is not type(right) or claimed != right:
        raise Wrong(f"{field}: the result has {_shown(claimed)}, the ballots give {_shown(right)}.")


class Fields:
    """An object in the certificate. Each field must be looked at, or `finish` refuses it."""

    def __init__(self, values: Mapping[str, Any], prefix: str = "") -> None:
        self._values, self._prefix, self._unread = values, prefix, set(values)

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def take(self, name: str, kind: type[T]) -> T:
        self._unread.discard(name)
        value = self._values.get(name, _ABSENT)
        if kind is not object and type(value) is not kind:
            raise self.wrong(name, f"{_shown(value)} cannot stand here")
        return value  # type: ignore[no-any-return]

    def expect(self, name: str, right: Any) -> None:
        expect(self._prefix + name, self.take(name, object), right)

    def wrong(self, name: str, problem: str) -> Wrong:
        return Wrong(f"{self._prefix}{name}: {problem}.")

    def finish(self) -> None:
        if self._unread:
            raise self.wrong(min(self._unread, key=str), "this count has no such field")
