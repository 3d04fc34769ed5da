"""Bytes: files, pipes, folders and archives, each opened once and hashed."""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property, partial
from typing import IO, TYPE_CHECKING

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError

if TYPE_CHECKING:
    from zipfile import ZipFile

File = str | os.PathLike[str]
Opener = Callable[[], IO[bytes]]
CHUNK = 1 << 18


def chunks(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, CHUNK), b"")


def _digest(stream: IO[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in chunks(stream):
        digest.update(chunk)
    return digest.hexdigest()


class Source:
    """One file. `label` names it in messages, and `name` in results."""

    def __init__(self, label: str, name: str, stream: IO[bytes]) -> None:
        self.label, self.name, self.stream = label, name, stream

    def rewound(self) -> IO[bytes]:
        self.stream.seek(0)
        return self.stream

    @cached_property
    def size(self) -> int:
        return self.stream.seek(0, os.SEEK_END)

    @cached_property
    def sha256(self) -> str:
        return _digest(self.rewound())

    @contextmanager
    def archive(self) -> Iterator[ZipFile]:
        """The file as a zip, refused if it would expand beyond reason."""
        import lzma
        import zipfile
        import zlib

        damage = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, UnicodeError)
        try:
            with zipfile.ZipFile(self.rewound()) as archive:
                sizes = [member.file_size for member in archive.infolist()]
                allowed = max(limits.ARCHIVE_SMALL, limits.ARCHIVE_RATIO * self.size)
                if sum(sizes) > allowed or max(sizes, default=0) > limits.ARCHIVE_MEMBER:
                    raise InputError(
                        f"{self.label}: this archive of {self.size:,} bytes expands to "
                        f"{sum(sizes):,}. The limit is {limits.ARCHIVE_RATIO} times its size, and "
                        f"{limits.ARCHIVE_MEMBER:,} bytes a file. If it is sound, unpack it first."
                    )
                yield archive
        except (*damage, RuntimeError) as error:
            raise InputError(f"{self.label}: this archive cannot be read ({error}).") from None


class Folder:
    """An export's folder. Its hash is that of `sha256sum *.json`, with the names in byte order."""

    def __init__(self, path: str) -> None:
        self.label = path
        self.name = os.path.basename(os.path.abspath(path))
        self.members: dict[str, Opener] = {
            name: partial(_open, os.path.join(path, name))
            for name in sorted(os.listdir(path))
            if name.lower().endswith(".json") and not name.startswith(".")
        }

    @cached_property
    def sha256(self) -> str:
        listing = hashlib.sha256()
        for name, opener in self.members.items():
            with opener() as stream:
                listing.update(f"{_digest(stream)}  ".encode() + os.fsencode(name) + b"\n")
        return listing.hexdigest()


def _open(path: str) -> IO[bytes]:
    try:
        return open(path, "rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}.") from None


@contextmanager
def spooled(label: str, name: str, stream: IO[bytes]) -> Iterator[Source]:
    """A stream that can be read only once, copied so that it can be read again."""
    import tempfile

    with tempfile.TemporaryFile() as copy:
        copy.writelines(chunks(stream))
        yield Source(label, name, copy)


@contextmanager
def open_file(file: File) -> Iterator[Source]:
    """A path, or `-` for standard input."""
    path = os.fspath(file)
    if path == "-":
        with spooled("standard input", "-", sys.stdin.buffer) as source:
            yield source
        return
    # In an ASCII locale a path arrives as raw bytes; results must not depend on the locale.
    label = os.fsencode(path).decode("utf-8", "replace")
    name = os.path.basename(label)
    with _open(path) as stream:
        if stream.seekable():
            yield Source(label, name, stream)
        else:
            with spooled(label, name, stream) as source:
                yield source


@contextmanager
def open_all(files: Sequence[File]) -> Iterator[list[Source | Folder]]:
    paths = [os.fspath(file) for file in files]
    if not paths:
        raise InputError("Name at least one ballot file.")
    if paths.count("-") > 1:
        raise InputError("Standard input (-) can be read only once.")
    with ExitStack() as stack:
        yield [
            Folder(path) if os.path.isdir(path) else stack.enter_context(open_file(path))
            for path in paths
        ]
