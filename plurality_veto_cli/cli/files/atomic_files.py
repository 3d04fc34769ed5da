"""Writing a command's files as drafts, which take their places together or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from plurality_veto_cli.errors import InputError, os_error_in_words


def open_text(file: str | int, mode: str = "w") -> IO[str]:
    """Open a path or a file descriptor for UTF-8 text. Closing it leaves a descriptor open."""
    is_path = isinstance(file, str)
    return open(
        file, mode, encoding="utf-8", errors="backslashreplace", newline="\n", closefd=is_path
    )


@contextmanager
def reporting_write_errors(path: str) -> Iterator[None]:
    """Turn an OSError into an input error that names the path asked for, and never its draft."""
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
    """Return the error for an output that is one of the command's other files."""
    return InputError(f"{path}: this command already uses that file. Write to another.")


class _Draft:
    """A hidden file beside its target, which is written first and then renamed over it."""

    def __init__(self, path: str, tag: str) -> None:
        self.path, self.target = path, os.path.realpath(path)
        folder, name = os.path.split(self.target)
        self.draft_path = os.path.join(folder, f".{name[:200]}.{tag}.part")
        self.backup_path = os.path.join(folder, f".{name[:200]}.{tag}.old")
        self.stream: IO[str] | None = None

    def finish(self) -> None:
        """Write the draft to disk and close it. It gets an existing target's permissions."""
        assert self.stream
        with self.stream:
            self.stream.flush()
            os.fsync(self.stream.fileno())
        with suppress(OSError):
            os.chmod(self.draft_path, os.stat(self.target).st_mode)

    def back_up(self) -> None:
        """Keep the existing target, if there is one, so that `roll_back` can restore it."""
        if not os.path.exists(self.target):
            return
        import shutil

        if os.name == "nt":  # it could not remove a link to a file that another program has open
            shutil.copyfile(self.target, self.backup_path)
            return
        try:
            os.link(self.target, self.backup_path)
        except OSError:
            shutil.copy2(self.target, self.backup_path)  # with its permissions and times

    def roll_back(self) -> None:
        """Undo the renaming: restore the old target, or remove the new one if there was none."""
        if os.path.exists(self.draft_path):  # it never took its place
            return
        if os.path.exists(self.backup_path):
            os.replace(self.backup_path, self.target)
        else:
            os.remove(self.target)

    def clean_up(self) -> None:
        """Close the draft, and remove it and the backup if they are still there."""
        with suppress(OSError):
            if self.stream:
                self.stream.close()
        for leftover in (self.draft_path, self.backup_path):
            with suppress(OSError):
                os.remove(leftover)


class AtomicFiles:
    """The output files of one command. Either all appear whole, or none is changed."""

    def __init__(self) -> None:
        self._drafts: list[_Draft] = []
        # The drafts share one tag. So two of them collide just where the file system takes
        # their names for the same, as Windows does with Result.json and result.json.
        self._tag = os.urandom(4).hex()

    def open(self, path: str) -> IO[str]:
        """Return a stream to a new draft of the file at this path."""
        draft = _Draft(path, self._tag)
        self._drafts.append(draft)
        with reporting_write_errors(path):
            try:
                draft.stream = open_text(draft.draft_path, "x")
            except FileExistsError:
                raise already_used_error(path) from None
        return draft.stream

    def put_in_place(self) -> None:
        """Rename every draft over its target. If one fails, restore the earlier targets."""
        for draft in self._drafts:
            with reporting_write_errors(draft.path):
                draft.finish()
                if draft is not self._drafts[-1]:
                    draft.back_up()
        try:
            for draft in self._drafts:
                with reporting_write_errors(draft.path):
                    os.replace(draft.draft_path, draft.target)
        except BaseException:
            are_all_in_place = not os.path.exists(self._drafts[-1].draft_path)
            if not are_all_in_place:
                for draft in self._drafts[:-1]:
                    draft.roll_back()
            raise

    def clean_up(self) -> None:
        """Remove any drafts and backups that are left, whether the command failed or not."""
        for draft in self._drafts:
            draft.clean_up()
