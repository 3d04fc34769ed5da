"""The progress bar. A thread draws `progress.under_way` once work has taken a while."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from plurality_veto_cli import progress
from plurality_veto_cli.text.names import make_printable

if TYPE_CHECKING:
    from rich.progress import Progress

_SECONDS_BEFORE_DRAWING = 0.7
_SECONDS_BETWEEN_DRAWINGS = 0.2


class _Bar:
    """The one progress bar on standard error. Whoever draws or clears it holds `lock`."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.is_running = False
        self._display: Progress | None = None
        self._task: progress.Task | None = None

    def draw_until(self, finished: threading.Event) -> None:
        """Draw the outermost measurable task, or else the outermost, until the event is set."""
        seconds = _SECONDS_BEFORE_DRAWING
        while not finished.wait(seconds):
            seconds = _SECONDS_BETWEEN_DRAWINGS
            tasks = list(progress.under_way)
            if tasks:
                measurable = [task for task in tasks if task.total > 1]
                with self.lock:
                    self._draw((measurable or tasks)[0])

    def _draw(self, task: progress.Task) -> None:
        """Show how far a task has got, on a new bar if it is not the task last drawn."""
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
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TaskProgressColumn(),
                TimeRemainingColumn(compact=True),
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
        """Take the bar off the screen, until it is next drawn."""
        if self._display:
            self._display.stop()
            self._display = None


_bar = _Bar()


@contextmanager
def shown() -> Iterator[None]:
    """Draw progress during the `with` block, if standard error is a terminal."""
    if _bar.is_running or not sys.stderr.isatty():
        yield
        return
    finished = threading.Event()
    thread = threading.Thread(target=_bar.draw_until, args=(finished,), daemon=True)
    _bar.is_running = True
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
        _bar.is_running = False
        _bar.clear()


@contextmanager
def hidden() -> Iterator[None]:
    """Keep the bar off the screen during the `with` block, so that it can print there."""
    with _bar.lock:
        _bar.clear()
        yield


@contextmanager
def paused() -> Iterator[None]:
    """Do not draw the bar during the `with` block, which may wait on a pager such as `less`."""
    with _bar.lock:
        yield
