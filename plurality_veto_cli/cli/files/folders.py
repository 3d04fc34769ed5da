"""Published folders on disk. One appears only once it is whole, and never over anything."""

import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import click

from plurality_veto_cli.cli.files.atomic_files import reporting_write_errors
from plurality_veto_cli.errors import InputError


@contextmanager
def atomic_folder(path: str) -> Iterator[dict[str, bytes]]:
    """Yield a dict to fill with each file's bytes by path, and then write it as a new folder.

    A bad path is refused on entry, before the work starts.
    """
    _require_free(path)
    target = os.path.abspath(path)
    parent, name = os.path.split(target)
    draft = os.path.join(parent, f".{name[:100]}.{os.urandom(4).hex()}.part")
    contents: dict[str, bytes] = {}
    try:
        with reporting_write_errors(path):
            os.mkdir(draft)
        yield contents
        with reporting_write_errors(path):
            _write_files(draft, contents)
            _require_free(path)
            if os.path.isdir(target):
                os.rmdir(target)
            os.rename(draft, target)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def list_published_files(result: str, files: Sequence[str]) -> list[str]:
    """Return the path of every file under `result`, if that is a published folder.

    A single result has none, and is refused unless its ballot `files` are given.
    """
    if not (files or os.path.isdir(result)):
        raise click.UsageError(f"Missing argument 'FILE...': {result} is no published folder.")
    return [os.path.join(top, name) for top, _, names in os.walk(result) for name in names]


def _require_free(path: str) -> None:
    """Refuse a path that exists, unless it is an empty folder: no link, and not the current one."""
    if not os.path.lexists(path):
        return
    is_empty = os.path.isdir(path) and not os.listdir(path)
    if not is_empty or os.path.islink(os.path.abspath(path)) or os.path.samefile(path, "."):
        raise InputError(f"{path}: this is there already, and is left as it is. Name a new folder.")


def _write_files(folder: str, contents: Mapping[str, bytes]) -> None:
    """Write each file's bytes to disk under the folder, making any subfolders."""
    for name, data in contents.items():
        path = os.path.join(folder, *name.split("/"))
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
