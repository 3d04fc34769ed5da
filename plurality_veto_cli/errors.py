"""The errors that a user can put right."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Unusable input or options. The message says where, why, and what to do."""


class Fault(InputError):
    """An input error raised by code that does not know the file and line; see `located`."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Give any `Fault` raised inside its place, such as "votes.csv line 3"."""
    try:
        yield
    except Fault as fault:
        raise InputError(f"{place}: {fault}") from None
