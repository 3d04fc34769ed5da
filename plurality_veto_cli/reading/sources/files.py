"""Bytes: files, pipes, folders and archives, each opened once and hashed."""

from __future__ import annotations

import hashlib
import os
import posixpath
import re
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from functools import cached_property, partial
from io import BytesIO
from typing import IO, Any, TypeVar, cast

from plurality_veto_cli import limits
from plurality_veto_cli.errors import InputError, os_error_in_words, refuse_stdin_twice
from plurality_veto_cli.reading.sources.streams import StreamContent
from plurality_veto_cli.text.names import in_number_order

File = str | os.PathLike[str]
BallotFile = File | StreamContent
T = TypeVar("T")
CHUNK_SIZE = 1 << 18
DOMINION_FILE, HART_FILE = r"(CvrExport.*|.*Manifest|Configuration)\.json", r".*\.xml"
CLEAR_BALLOT_FILE = r".*\.cvr\.csv"
"""What voting systems put in an export's folder. Nothing else in it is counted or hashed."""

CAST_VOTE_RECORD_SIGNS = rb'<Cvr[\s>]|CastVoteRecordReport|"Sessions"|"CVR" *:'
"""What shows, near the start of a file, that it holds cast vote records."""

_HIDDEN = r"(^|/)(\.[^./]|__MACOSX)"


def read_chunks(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, CHUNK_SIZE), b"")


def _digest(stream: IO[bytes]) -> str:
    digest = hashlib.sha256()
    for chunk in read_chunks(stream):
        digest.update(chunk)
    return digest.hexdigest()


class Memo(dict[str, Any]):
    """What detection has parsed, and the reader would otherwise parse again."""

    def of(self, name: str, parse: Callable[[], T]) -> T:
        if name not in self:
            self[name] = parse()
        return cast(T, self[name])


class Source:
    """One file. `label` names it in messages, and `name` in results."""

    def __init__(self, label: str, name: str, stream: IO[bytes]) -> None:
        self.label, self.name, self.stream = label, name, stream
        self.opened = ExitStack()
        self.memo = Memo()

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
        source, room = self, ExpansionAllowance(self)
        for _ in range(limits.PACKINGS + 1):
            start = source.rewound().read(4)
            if start.startswith(b"\x1f\x8b"):
                source = self.opened.enter_context(_gunzipped(source, room.left))
            elif start in (b"PK\x03\x04", b"PK\x05\x06"):
                archive = Archive(source, room, self.opened)
                if not archive.is_one_file:
                    return archive
                with archive.member(archive.names[0]) as only:
                    copy = copy_to_temporary_file(only.label, only.name, read_chunks(only.stream))
                    source = self.opened.enter_context(copy)
            else:
                return source
        raise InputError(f"{self.label}: this is packed over {limits.PACKINGS} deep. Unpack it.")


class Bundle(ABC):
    """Several files that are one export, with those in its subfolders and in its zips."""

    def __init__(self, label: str, names: Iterable[str], opened: ExitStack) -> None:
        self.label, self.opened, self.memo = label, opened, Memo()
        files = [name for name in names if not name.endswith("/")]
        self.hidden = [name for name in files if re.search(_HIDDEN, name)]
        self.names = [name for name in files if not re.search(_HIDDEN, name)]
        self.copies: list[str] = []
        """Zips of nothing but files that lie beside them, as when one is unpacked in place."""
        self._packed: dict[str, tuple[str, Bundle, str]] = {}
        """For a file inside a zip: the zip's name, the zip, and the file's name in it."""

    @abstractmethod
    def _own_member(self, name: str) -> AbstractContextManager[Source]: ...

    def member(self, name: str) -> AbstractContextManager[Source]:
        if name in self._packed:
            _, archive, inner = self._packed[name]
            return archive.member(inner)
        return self._own_member(name)

    def start_of(self, name: str) -> bytes:
        """Enough to tell what a member is. Without zeros, UTF-16 reads as ASCII does."""
        with self.member(name) as source:
            return source.rewound().read(2000).replace(b"\0", b"")

    def hash_of(self, name: str) -> str:
        with self.member(name) as source:
            return source.sha256

    def named(self, pattern: str) -> list[str]:
        """The members whose own names match, in any letter case."""
        matches = re.compile(rf"(?is)(?:.*[/\\])?(?:{pattern})").fullmatch
        return in_number_order(filter(matches, self.names))

    @cached_property
    def export_files(self) -> list[str]:
        """What a voting system wrote. Below the top, other XML may lie beside Hart's sheets."""
        if dominions := self.named(DOMINION_FILE):
            return dominions
        xml = self.named(HART_FILE)
        sheets = [name for name in xml if "/" not in name or self._is_a_sheet(name)]
        return (
            sheets if any(map(self._is_a_sheet, sheets)) else sheets + self.named(CLEAR_BALLOT_FILE)
        )

    def _is_a_sheet(self, name: str) -> bool:
        return b"<Cvr" in self.start_of(name)

    def _open_zips(self, room: ExpansionAllowance | None, depth: int) -> None:
        """Put the files inside each zip in its place."""
        for name in self.named(r".*\.zip"):
            if depth == limits.PACKINGS:
                raise InputError(f"{self.label}: this is packed over {depth} deep. Unpack it.")
            with self.member(name) as source:
                copy = self.opened.enter_context(
                    copy_to_temporary_file(source.label, name, read_chunks(source.stream))
                )
            archive = Archive(copy, room or ExpansionAllowance(copy), self.opened, depth + 1)
            self.names.remove(name)
            if self._has_already(archive):
                self.copies.append(name)
                continue
            for inner in (*archive.names, *archive.hidden):
                self._packed[f"{name}/{inner}"] = name, archive, inner
            self.names += [f"{name}/{inner}" for inner in archive.names]
            self.hidden += [f"{name}/{inner}" for inner in archive.hidden]

    def _has_already(self, archive: Bundle) -> bool:
        own = {posixpath.basename(name): name for name in self.names}
        twins = [(own.get(posixpath.basename(name)), name) for name in archive.export_files]
        return bool(twins) and all(
            mine and self.hash_of(mine) == archive.hash_of(theirs) for mine, theirs in twins
        )


class Folder(Bundle):
    """Its hash is that of the `sha256sum` listing of the export's files, in byte order."""

    def __init__(self, path: str, opened: ExitStack) -> None:
        super().__init__(path, sorted(_files_under(path, set())), opened)
        self.name = os.path.basename(os.path.abspath(path))
        self._open_zips(None, 0)

    @property
    def content(self) -> Content:
        return self

    @contextmanager
    def _own_member(self, name: str) -> Iterator[Source]:
        with _open(os.path.join(self.label, name)) as stream:
            yield Source(f"{self.label}: {name}", name, stream)

    @cached_property
    def sha256(self) -> str:
        """A zip stands in the listing for the files inside it."""
        files = {self._packed[n][0] if n in self._packed else n for n in self.export_files}
        return self._hash_of_listing(sorted(files))

    def hashes(self) -> Iterator[str]:
        """Its hash; and then, as some stored results have it, that of every JSON file in it."""
        yield self.sha256
        exported = self.named(DOMINION_FILE)
        if exported and not any("/" in name for name in exported):
            every = sorted(name for name in self.named(r".*\.json") if "/" not in name)
            yield self._hash_of_listing(every)
            results = [name for name in every if re.match(rb'\{\s*"format"', self.start_of(name))]
            yield self._hash_of_listing(name for name in every if name not in results)

    def _hash_of_listing(self, names: Iterable[str]) -> str:
        listing = hashlib.sha256()
        for name in names:
            listing.update(f"{self.hash_of(name)}  ".encode() + os.fsencode(name) + b"\n")
        return listing.hexdigest()


def _files_under(folder: str, seen: set[str]) -> Iterator[str]:
    """With / between the parts of each path. A link back up the tree is followed only once."""
    seen.add(os.path.realpath(folder))
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.is_file():
            yield entry.name
        elif not entry.is_dir():
            if entry.is_symlink():  # opening it will say that it leads nowhere
                yield entry.name
        elif entry.name != ".git" and os.path.realpath(entry.path) not in seen:
            yield from (f"{entry.name}/{name}" for name in _files_under(entry.path, seen))


class ExpansionAllowance:
    """How many more bytes a file may expand to, with all the zips inside it."""

    def __init__(self, source: Source) -> None:
        self.left = max(limits.ARCHIVE_SMALL, limits.ARCHIVE_RATIO * source.size)


class Archive(Bundle):
    """A zip, refused if it would expand to more than there is room for."""

    def __init__(
        self, source: Source, room: ExpansionAllowance, opened: ExitStack, depth: int = 0
    ) -> None:
        import zipfile

        self.source = source
        with _undamaged(source.label):
            self._zip = opened.enter_context(zipfile.ZipFile(source.rewound()))
        members = self._zip.infolist()
        sizes = [member.file_size for member in members]
        room.left -= sum(sizes)
        if room.left < 0 or max(sizes, default=0) > limits.ARCHIVE_MEMBER:
            raise _bomb(source, f"{sum(sizes):,}")
        if members and min(member.header_offset for member in members) > 0:
            raise InputError(
                f"{source.label}: this archive has more in it than it lists, as two that were "
                "joined have. Give each by itself."
            )
        super().__init__(source.label, self._zip.namelist(), opened)
        if len(set(self.names)) < len(self.names):
            raise InputError(f"{self.label}: this archive has two files of the same name.")
        self.is_one_file = len(self.names) == 1 and not any(
            re.search(CAST_VOTE_RECORD_SIGNS, self.start_of(name)) for name in self.hidden
        )
        if (depth or not self.is_one_file) and "xl/workbook.xml" not in self.names:
            self._open_zips(room, depth)

    @contextmanager
    def _own_member(self, name: str) -> Iterator[Source]:
        with _undamaged(self.label), self._zip.open(name) as stream:
            source = Source(f"{self.label}: {name}", name, stream)
            source.size = self._zip.getinfo(name).file_size
            yield source


Content = Source | Bundle
InputFile = Source | Folder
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
            while piece := stream.read(CHUNK_SIZE):
                if stream.tell() > min(room, limits.ARCHIVE_MEMBER):
                    raise _bomb(source, f"over {stream.tell():,}")
                yield piece

    return copy_to_temporary_file(source.label, source.name.removesuffix(".gz"), pieces())


def _open(path: str) -> IO[bytes]:
    try:
        return open(path, "rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}.") from None


@contextmanager
def copy_to_temporary_file(label: str, name: str, pieces: Iterable[bytes]) -> Iterator[Source]:
    """Bytes that can be read only once, copied so that they can be read again."""
    import tempfile

    with tempfile.TemporaryFile() as copy:
        copy.writelines(pieces)
        yield Source(label, name, copy)


def _read_once(label: str, stream: IO[bytes]) -> Iterator[bytes]:
    try:
        yield from read_chunks(stream)
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {os_error_in_words(error)}.") from None


@contextmanager
def open_file(file: BallotFile) -> Iterator[Source]:
    """Open a path, `-` for standard input, or what a file object held."""
    if isinstance(file, StreamContent):
        held = Source(file.label, file.name, BytesIO(file.data))
        with held.opened:
            yield held
        return
    path = os.fspath(file)
    # In an ASCII locale a path arrives as raw bytes; results must not depend on the locale.
    label = "standard input" if path == "-" else os.fsencode(path).decode("utf-8", "replace")
    name = "-" if path == "-" else os.path.basename(label)
    with ExitStack() as stack:
        stream = sys.stdin.buffer if path == "-" else stack.enter_context(_open(path))
        source = Source(label, name, stream)
        if path == "-" or not stream.seekable():
            source = stack.enter_context(
                copy_to_temporary_file(label, name, _read_once(label, stream))
            )
        with source.opened:
            yield source


@contextmanager
def open_all(files: Sequence[BallotFile]) -> Iterator[list[InputFile]]:
    """Open the files and folders of one election, for as long as the block lasts."""
    if not files:
        raise InputError("Name at least one ballot file.")
    refuse_stdin_twice(paths_among(files))
    with ExitStack() as stack:
        yield [
            Folder(os.fspath(file), stack)
            if not isinstance(file, StreamContent) and os.path.isdir(file)
            else stack.enter_context(open_file(file))
            for file in files
        ]


def paths_among(files: Sequence[BallotFile]) -> list[str]:
    """Return the paths of some files, leaving out any that came from a file object."""
    return [os.fspath(file) for file in files if not isinstance(file, StreamContent)]
