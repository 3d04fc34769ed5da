"""Bytes: files, pipes, folders and archives, each opened once and hashed."""

from __future__ import annotations

import hashlib
import os
import re
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cached_property, partial
from typing import IO, Any

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import in_number_order

File = str | os.PathLike[str]
CHUNK = 1 << 18
DOMINION_FILE, HART_FILE = r"(CvrExport.*|.*Manifest|Configuration)\.json", r".*\.xml"
"""What voting systems put in an export's folder. Nothing else in it is read or hashed."""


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
        self.opened = ExitStack()
        self.memo: dict[str, Any] = {}
        """What detection has parsed, and the reader would otherwise parse again."""

    def rewound(self) -> IO[bytes]:
        self.stream.seek(0)
        return self.stream

    @cached_property
    def size(self) -> int:
        return self.stream.seek(0, os.SEEK_END)

    @cached_property
    def sha256(self) -> str:
        return _digest(self.rewound())

    @cached_property
    def content(self) -> Content:
        """What the file holds, once gzip or a zip of one file is taken off."""
        source, room = self, max(limits.ARCHIVE_SMALL, limits.ARCHIVE_RATIO * self.size)
        for _ in range(limits.PACKINGS + 1):
            start = source.rewound().read(4)
            if start.startswith(b"\x1f\x8b"):
                source = self.opened.enter_context(_gunzipped(source, room))
            elif start in (b"PK\x03\x04", b"PK\x05\x06"):
                archive = Archive(source, room, self.opened)
                if len(archive.names) != 1:
                    return archive
                with archive.member(archive.names[0]) as only:
                    copy = spooled(only.label, only.name, chunks(only.stream))
                    source = self.opened.enter_context(copy)
            else:
                return source
        raise InputError(f"{self.label}: this is packed over {limits.PACKINGS} deep. Unpack it.")


class Bundle(ABC):
    """Several files that are one export."""

    def __init__(self, label: str, names: Iterable[str]) -> None:
        self.label = label
        self.names = [name for name in names if not re.search(r"(^|/)(\.|__MACOSX)|/$", name)]
        self.memo: dict[str, Any] = {}

    @abstractmethod
    def member(self, name: str) -> AbstractContextManager[Source]: ...

    def read(self, name: str) -> bytes:
        with self.member(name) as source:
            return source.stream.read()

    def named(self, pattern: str) -> list[str]:
        """The members whose own names match, in any letter case."""
        matches = re.compile(rf"(?is)(?:.*[/\\])?(?:{pattern})").fullmatch
        return in_number_order(filter(matches, self.names))


class Folder(Bundle):
    """Its hash is that of the `sha256sum` listing of the export's files, in byte order."""

    def __init__(self, path: str) -> None:
        super().__init__(path, sorted(e.name for e in os.scandir(path) if not e.is_dir()))
        self.name = os.path.basename(os.path.abspath(path))

    @property
    def content(self) -> Content:
        return self

    @contextmanager
    def member(self, name: str) -> Iterator[Source]:
        with _open(os.path.join(self.label, name)) as stream:
            yield Source(f"{self.label}: {name}", name, stream)

    @cached_property
    def sha256(self) -> str:
        return self.hash_of(sorted(self.named(DOMINION_FILE) or self.named(HART_FILE)))

    def hashes(self) -> Iterator[str]:
        """Its hash; and then, as some stored results have it, that of every JSON file in it."""
        yield self.sha256
        every = sorted(self.named(r".*\.json")) if self.named(DOMINION_FILE) else []
        if every:
            yield self.hash_of(every)
            yield self.hash_of(name for name in every if not self._is_result(name))

    def _is_result(self, name: str) -> bool:
        with self.member(name) as source:
            return bool(re.match(rb'\{\s*"format"', source.stream.read(100)))

    def hash_of(self, names: Iterable[str]) -> str:
        listing = hashlib.sha256()
        for name in names:
            with self.member(name) as source:
                listing.update(f"{source.sha256}  ".encode() + os.fsencode(name) + b"\n")
        return listing.hexdigest()


class Archive(Bundle):
    """A zip, refused if it would expand to more than `room` bytes."""

    def __init__(self, source: Source, room: int, opened: ExitStack) -> None:
        import zipfile

        self.source = source
        with _undamaged(source.label):
            self._zip = opened.enter_context(zipfile.ZipFile(source.rewound()))
        sizes = [member.file_size for member in self._zip.infolist()]
        if sum(sizes) > room or max(sizes, default=0) > limits.ARCHIVE_MEMBER:
            raise _bomb(source, f"{sum(sizes):,}")
        super().__init__(source.label, self._zip.namelist())
        if len(set(self.names)) < len(self.names):
            raise InputError(f"{self.label}: this archive has two files of the same name.")

    @contextmanager
    def member(self, name: str) -> Iterator[Source]:
        with _undamaged(self.label), self._zip.open(name) as stream:
            source = Source(f"{self.label}: {name}", name, stream)
            source.size = self._zip.getinfo(name).file_size
            yield source


Content = Source | Bundle
Given = Source | Folder
"""What a user names."""


def _bomb(source: Source, size: str) -> InputError:
    return InputError(
        f"{source.label}: this archive of {source.size:,} bytes expands to {size}. The limit is "
        f"{limits.ARCHIVE_RATIO} times its size, and {limits.ARCHIVE_MEMBER:,} bytes a file. If "
        "it is sound, unpack it first."
    )


@contextmanager
def _undamaged(label: str) -> Iterator[None]:
    import lzma
    import zipfile
    import zlib

    damage = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)
    try:
        yield
    except InputError:
        raise
    except (*damage, ValueError) as error:
        raise InputError(f"{label}: this archive cannot be read ({error}).") from None


def _gunzipped(source: Source, room: int) -> AbstractContextManager[Source]:
    import gzip

    def pieces() -> Iterator[bytes]:
        with _undamaged(source.label), gzip.GzipFile(fileobj=source.rewound(), mode="rb") as stream:
            while piece := stream.read(CHUNK):
                if stream.tell() > min(room, limits.ARCHIVE_MEMBER):
                    raise _bomb(source, f"over {stream.tell():,}")
                yield piece

    return spooled(source.label, source.name.removesuffix(".gz"), pieces())


def _open(path: str) -> IO[bytes]:
    try:
        return open(path, "rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}.") from None


@contextmanager
def spooled(label: str, name: str, pieces: Iterable[bytes]) -> Iterator[Source]:
    """Bytes that can be read only once, copied so that they can be read again."""
    import tempfile

    with tempfile.TemporaryFile() as copy:
        copy.writelines(pieces)
        yield Source(label, name, copy)


@contextmanager
def open_file(file: File) -> Iterator[Source]:
    """A path, or `-` for standard input."""
    path = os.fspath(file)
    # In an ASCII locale a path arrives as raw bytes; results must not depend on the locale.
    label = "standard input" if path == "-" else os.fsencode(path).decode("utf-8", "replace")
    name = "-" if path == "-" else os.path.basename(label)
    with ExitStack() as stack:
        stream = sys.stdin.buffer if path == "-" else stack.enter_context(_open(path))
        source = Source(label, name, stream)
        if path == "-" or not stream.seekable():
            source = stack.enter_context(spooled(label, name, chunks(stream)))
        with source.opened:
            yield source


@contextmanager
def open_all(files: Sequence[File]) -> Iterator[list[Given]]:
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
