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
"""A string, with its colon if it is a key; or else a bracket, or a quote that is not closed."""
_MOST_KEYS = 200
_MOST_STEPS_KEPT = 50_000


class _NotProved(Exception):
    """The JSON may repeat a key or be too deep, or it is written in a way that hides which."""


class _ShapeState(dict[bytes, "_ShapeState"]):
    """One stack of open objects, as a map from each next piece to the state after that piece."""

    def __init__(self, stack: Stack, prover: ShapeProver) -> None:
        super().__init__()
        self._stack, self._prover = stack, prover

    def __missing__(self, piece: bytes) -> _ShapeState:
        self[piece] = self._prover.state_for(_stack_after(self._stack, piece))
        return self[piece]


def _stack_after(before: Stack, piece: bytes) -> Stack:
    """Return what is open after a `{` and the piece that follows it, or raise `_NotProved`."""
    stack = list(before)
    for string, colon, sign in _TOKEN.findall(b"{" + piece):
        if sign in (b"{", b"[") and len(stack) < limits.NESTING:
            stack.append(frozenset())
        elif sign in (b"}", b"]") and stack:
            stack.pop()
        elif sign or not stack:
            raise _NotProved
        elif colon:
            if string in stack[-1] or b"\\" in string or len(stack[-1]) > _MOST_KEYS:
                raise _NotProved
            stack[-1] |= {string}
    return tuple(stack)


class ShapeProver:
    """A prover that JSON files repeat no key. It remembers its steps from one file to the next."""

    def __init__(self) -> None:
        self._states: dict[Stack, _ShapeState] = {}
        self._steps = 0

    def state_for(self, stack: Stack) -> _ShapeState:
        """Return the one state for a stack. Now and then all are forgotten, to bound memory."""
        self._steps += 1
        if self._steps % _MOST_STEPS_KEPT == 0:
            for state in self._states.values():
                state.clear()
            self._states.clear()
        return self._states.setdefault(stack, _ShapeState(stack, self))

    def prove_sound(self, data: bytes) -> bool:
        """Whether some JSON is proved to repeat no key, and to be within the limit on nesting.

        False means only that a strict parser must decide.
        """
        before_first_object, *pieces = data.translate(None, b"0123456789 \t\r\n").split(b"{")
        try:
            # This is `state = state[piece]` for each piece, of which an export has millions.
            reduce(getitem, pieces, self.state_for(()))
        except _NotProved:
            return False
        return not before_first_object
