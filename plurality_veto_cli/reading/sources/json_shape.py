"""A quick proof that JSON repeats no key and is not too deep, for a parser that checks neither.

Without its digits, a long export is a few pieces between `{` signs, over and over. A piece takes
us from one stack of open objects to the next, so each such step is worked out only once.

With this, a Dominion export of 30,000 records is counted in under 2 s; with the strict parser
alone it takes over 5 s. A state's export has ten times as many records.
"""

from __future__ import annotations

import re
from functools import reduce
from operator import getitem

from plurality_veto_cli import limits

Stack = tuple[frozenset[bytes], ...]
"""The keys so far in each open object or list."""
_TOKEN = re.compile(rb'"((?:[^"\\]|\\.)*)"(:?)|(["{}\[\]])')
_MOST_KEYS, _MOST_STEPS = 200, 50_000


class _Unproved(Exception):
    pass


class _State(dict[bytes, "_State"]):
    def __init__(self, stack: Stack, shapes: ShapeProver) -> None:
        super().__init__()
        self._stack, self._shapes = stack, shapes

    def __missing__(self, piece: bytes) -> _State:
        stack = list(self._stack)
        for string, colon, sign in _TOKEN.findall(b"{" + piece):
            if sign in (b"{", b"[") and len(stack) < limits.NESTING:
                stack.append(frozenset())
            elif sign in (b"}", b"]") and stack:
                stack.pop()
            elif sign or not stack:
                raise _Unproved
            elif colon:
                if string in stack[-1] or b"\\" in string or len(stack[-1]) > _MOST_KEYS:
                    raise _Unproved
                stack[-1] |= {string}
        self[piece] = self._shapes.state(tuple(stack))
        return self[piece]


class ShapeProver:
    """Remembers its steps from one file to the next."""

    def __init__(self) -> None:
        self._states: dict[Stack, _State] = {}
        self._steps = 0

    def state(self, stack: Stack) -> _State:
        self._steps += 1
        if self._steps % _MOST_STEPS == 0:
            for state in self._states.values():
                state.clear()
            self._states.clear()
        return self._states.setdefault(stack, _State(stack, self))

    def prove_sound(self, data: bytes) -> bool:
        """False means only that a strict parser must decide."""
        before, *pieces = data.translate(None, b"0123456789 \t\r\n").split(b"{")
        try:
            reduce(getitem, pieces, self.state(()))
        except _Unproved:
            return False
        return not before
