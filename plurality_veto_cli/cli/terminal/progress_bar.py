"""Draws `progress.under_way` on a terminal, from a thread, once work has taken a while."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from plurality_veto_cli import progress
from plurality_veto_cli.text.names import make_printable

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY, _INTERVAL = 0.7, 0.2


class _Bar:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.running = False
        self._display: Progress | None = None
        self._task: progress.Task | None = None

    def watch(self, finished: threading.Event) -> None:
        wait = _DELAY
        while not finished.wait(wait):
            wait, tasks = _INTERVAL, list(progress.under_way)
            if tasks:
                with self.lock:
                    self._draw(next((task for task in tasks if task.total > 1), tasks[0]))

    def _draw(self, task: progress.Task) -> None:
        from rich.console import Console
        from rich.progress import (
            BarColumn,
            Progress,
            TaskProgressColumn,
            TextColumn,
            TimeRemainingColumn,
        )

        if task is not self._task or self._display is None:
            self.clear()
            self._task = task
            self._display = Progress(
                *(
                    TextColumn("{task.description}", markup=False),
                    BarColumn(),
                    TaskProgressColumn(),
                    TimeRemainingColumn(compact=True),
                ),
                console=Console(stderr=True),
                speed_estimate_period=600,
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._display.add_task(make_printable(task.label), total=task.total or None)
            self._display.start()
        self._display.update(self._display.task_ids[0], completed=task.done(), refresh=True)

    def clear(self) -> None:
        if self._display:
            self._display.stop()
            self._display = None


_bar = _Bar()


@contextmanager
def shown() -> Iterator[None]:
    if _bar.running or not sys.stderr.isatty():
        yield
        return
    finished = threading.Event()
    thread = threading.Thread(target=_bar.watch, args=(finished,), daemon=True)
    _bar.running = True
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
        _bar.running = False
        _bar.clear()


@contextmanager
def hidden(wanted: bool = True) -> Iterator[None]:
    """Take the bar off the screen while something else is printed there."""
    with _bar.lock:
        if wanted:
            _bar.clear()
        yield
