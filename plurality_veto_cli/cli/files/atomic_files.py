"""A command's files are written as drafts, and take their places together, or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from plurality_veto_cli.errors import InputError, os_error_in_words


def open_text(file: str | int, mode: str = "w") -> IO[str]:
    own = isinstance(file, str)
    return open(file, mode, encoding="utf-8", errors="backslashreplace", newline="\n", closefd=own)


@contextmanager
def reporting_write_errors(path: str) -> Iterator[None]:
    """An error names the file that the user asked for, and never its draft."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        message = f"{path}: cannot be written: {os_error_in_words(error)}."
        if os.name == "nt" and isinstance(error, PermissionError) and os.path.isfile(path):
            message += " If it is open in another program, close it there."
        raise InputError(message) from None


def already_used_error(path: str) -> InputError:
    return InputError(f"{path}: this command already uses that file. Write to another.")


class _Draft:
    def __init__(self, path: str, mark: str) -> None:
        self.path, self.target = path, os.path.realpath(path)
        folder, name = os.path.split(self.target)
        self.file = os.path.join(folder, f".{name[:200]}.{mark}.part")
        self.backup = os.path.join(folder, f".{name[:200]}.{mark}.old")
        self.stream: IO[str] | None = None

    def finish(self) -> None:
        assert self.stream
        with self.stream:
            self.stream.flush()
            os.fsync(self.stream.fileno())
        with suppress(OSError):
            os.chmod(self.file, os.stat(self.target).st_mode)

    def back_up(self) -> None:
        if not os.path.exists(self.target):
            return
        if os.name == "nt":  # it could not remove a link to a file that another program has open
            shutil.copyfile(self.target, self.backup)
            return
        try:
            os.link(self.target, self.backup)
        except OSError:
            shutil.copy2(self.target, self.backup)  # with its permissions and times

    def take_back(self) -> None:
        if os.path.exists(self.file):  # it never took its place
            return
        if os.path.exists(self.backup):
            os.replace(self.backup, self.target)
        else:
            os.remove(self.target)

    def tidy(self) -> None:
        with suppress(OSError):
            if self.stream:
                self.stream.close()
        for leftover in (self.file, self.backup):
            with suppress(OSError):
                os.remove(leftover)


class AtomicFiles:
    def __init__(self) -> None:
        self._drafts: list[_Draft] = []
        # The drafts share one mark. So two of them collide just where the file system takes
        # their names for the same, as Windows does with Result.json and result.json.
        self._mark = os.urandom(4).hex()

    def begin(self, path: str) -> IO[str]:
        self._drafts.append(draft := _Draft(path, self._mark))
        with reporting_write_errors(path):
            try:
                draft.stream = open_text(draft.file, "x")
            except FileExistsError:
                raise already_used_error(path) from None
        return draft.stream

    def put_in_place(self) -> None:
        for draft in self._drafts:
            with reporting_write_errors(draft.path):
                draft.finish()
                if draft is not self._drafts[-1]:
                    draft.back_up()
        try:
            for draft in self._drafts:
                with reporting_write_errors(draft.path):
                    os.replace(draft.file, draft.target)
        except BaseException:
            if os.path.exists(self._drafts[-1].file):
                for draft in self._drafts[:-1]:
                    draft.take_back()
            raise

    def tidy(self) -> None:
        for draft in self._drafts:
            draft.tidy()
