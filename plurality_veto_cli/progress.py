"""Long work announces itself here, at no cost in its loops. Only the command line draws it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

T = TypeVar("T")


class Task(NamedTuple):
    """Work that is under way: what it is, how much there is, and how much is done."""

    label: str
    total: int
    done: Callable[[], int]


under_way: list[Task] = []


@contextmanager
def watch(label: str, total: int = 0, done: Callable[[], int] = int) -> Iterator[None]:
    """Announce a task. Another thread may call `done` at any time; total 0 means unknown."""
    task = Task(label, total, done)
    under_way.append(task)
    try:
        yield
    finally:
        under_way.remove(task)


def track(label: str, items: Sequence[T]) -> Iterator[T]:
    """Go through `items` as an announced task."""
    done = 0
    with watch(label, len(items), lambda: done):
        for item in items:
            yield item
            done += 1
