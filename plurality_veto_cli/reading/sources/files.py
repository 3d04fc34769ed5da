"""Open files, pipes, folders and archives as bytes, and hash them."""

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
from plurality_veto_cli.text.names import sort_naturally

File = str | os.PathLike[str]
"""A path, or `-` for standard input."""
BallotFile = File | StreamContent
"""A path, or what a Python program's file object held."""
T = TypeVar("T")
CHUNK_SIZE = 1 << 18

# The names of the files that voting systems export. Nothing else in a folder is counted or hashed.
DOMINION_FILE = r"(CvrExport.*|.*Manifest|Configuration)\.json"
HART_FILE = r".*\.xml"
CLEAR_BALLOT_FILE = r".*\.cvr\.csv"

CAST_VOTE_RECORD_SIGNS = rb'<Cvr[\s>]|CastVoteRecordReport|"Sessions"|"CVR" *:'
"""What shows, near the start of a file, that it holds cast vote records."""

_HIDDEN = r"(^|/)(\.[^./]|__MACOSX)"
_GZIP_START = b"\x1f\x8b"
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06")


def read_chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """Yield the rest of a stream, `CHUNK_SIZE` bytes at a time."""
    return iter(partial(stream.read, CHUNK_SIZE), b"")


class Memo(dict[str, Any]):
    """A cache of what has been parsed from one input, so that detection and reading share it."""

    def get_or_compute(self, name: str, parse: Callable[[], T]) -> T:
        """Return the value kept under `name`, calling `parse` for it the first time."""
        if name not in self:
            self[name] = parse()
        return cast(T, self[name])


class Source:
    """One open file that can be read many times.

    `label` names it in messages, and `name` in results.
    """

    def __init__(self, label: str, name: str, stream: IO[bytes]) -> None:
        self.label, self.name, self.stream = label, name, stream
        self.opened = ExitStack()
        """The archives and temporary files that are closed with it."""
        self.memo = Memo()

    def rewound(self) -> IO[bytes]:
        """Return the stream, set back to its first byte."""
        self.stream.seek(0)
        return self.stream

    @cached_property
    def size(self) -> int:
        """The length in bytes."""
        return self.stream.seek(0, os.SEEK_END)

    @cached_property
    def sha256(self) -> str:
        """The SHA-256 of its bytes as given, before any unpacking, in hex."""
        digest = hashlib.sha256()
        for chunk in read_chunks(self.rewound()):
            digest.update(chunk)
        return digest.hexdigest()

    @cached_property
    def content(self) -> Content:
        """The file or archive that is left once gzip, or a zip of one file, is taken off."""
        source, allowance = self, ExpansionAllowance(self)
        for _ in range(limits.PACKINGS + 1):
            start = source.rewound().read(4)
            if start.startswith(_GZIP_START):
                source = self.opened.enter_context(_gunzip(source, allowance.left))
            elif start in _ZIP_STARTS:
                archive = Archive(source, allowance, self.opened)
                if not archive.is_one_file:
                    return archive
                with archive.member(archive.names[0]) as member:
                    copy = copy_to_temporary_file(
                        member.label, member.name, read_chunks(member.stream)
                    )
                    source = self.opened.enter_context(copy)
            else:
                return source
        raise InputError(f"{self.label}: this is packed over {limits.PACKINGS} deep. Unpack it.")


class Bundle(ABC):
    """Several files that are one input, such as an export or a workbook.

    Its members include the files in its subfolders, and those in the zips inside it.
    """

    def __init__(self, label: str, names: Iterable[str], opened: ExitStack) -> None:
        self.label, self.opened, self.memo = label, opened, Memo()
        files = [name for name in names if not name.endswith("/")]
        self.hidden = [name for name in files if re.search(_HIDDEN, name)]
        """The paths of dot files and of macOS's litter, which no format reads."""
        self.names = [name for name in files if not re.search(_HIDDEN, name)]
        """The paths of all the other members, with / between their parts."""
        self.copies: list[str] = []
        """Zips of nothing but files that lie beside them, as when one is unpacked in place."""
        self._packed: dict[str, tuple[str, Bundle, str]] = {}
        """For a file inside a zip: the zip's name, the zip, and the file's name in it."""

    @abstractmethod
    def _open_own_member(self, name: str) -> AbstractContextManager[Source]:
        """Open a member that is not inside one of its zips."""

    def member(self, name: str) -> AbstractContextManager[Source]:
        """Open the member with this path, for as long as the `with` block lasts."""
        if name in self._packed:
            _, archive, inner = self._packed[name]
            return archive.member(inner)
        return self._open_own_member(name)

    def start_of(self, name: str) -> bytes:
        """Return a member's first 2,000 bytes less any zeros, so that UTF-16 reads as ASCII."""
        with self.member(name) as source:
            return source.rewound().read(2000).replace(b"\0", b"")

    def hash_of(self, name: str) -> str:
        """Return a member's SHA-256, in hex."""
        with self.member(name) as source:
            return source.sha256

    def named(self, pattern: str) -> list[str]:
        """Return the paths of the members whose file names match a regex, in any letter case."""
        matches = re.compile(rf"(?is)(?:.*[/\\])?(?:{pattern})").fullmatch
        return sort_naturally(filter(matches, self.names))

    @cached_property
    def export_files(self) -> list[str]:
        """The members that a voting system wrote: Dominion's, or else Hart's or Clear Ballot's."""
        if dominion_files := self.named(DOMINION_FILE):
            return dominion_files
        # Below the top folder, other XML may lie beside Hart's sheets.
        xml_files = [
            name for name in self.named(HART_FILE) if "/" not in name or self._is_a_hart_sheet(name)
        ]
        if any(map(self._is_a_hart_sheet, xml_files)):
            return xml_files
        return xml_files + self.named(CLEAR_BALLOT_FILE)

    def _is_a_hart_sheet(self, name: str) -> bool:
        return b"<Cvr" in self.start_of(name)

    def _open_zips(self, allowance: ExpansionAllowance | None, depth: int) -> None:
        """Replace each zip among the members by the files inside it.

        `depth` counts the zips around this bundle. With no `allowance`, each zip gets its own.
        """
        for name in self.named(r".*\.zip"):
            if depth == limits.PACKINGS:
                raise InputError(f"{self.label}: this is packed over {depth} deep. Unpack it.")
            with self.member(name) as source:
                copy = self.opened.enter_context(
                    copy_to_temporary_file(source.label, name, read_chunks(source.stream))
                )
            archive = Archive(copy, allowance or ExpansionAllowance(copy), self.opened, depth + 1)
            self.names.remove(name)
            if self._has_unpacked_copy_of(archive):
                self.copies.append(name)
                continue
            for inner in (*archive.names, *archive.hidden):
                self._packed[f"{name}/{inner}"] = name, archive, inner
            self.names += [f"{name}/{inner}" for inner in archive.names]
            self.hidden += [f"{name}/{inner}" for inner in archive.hidden]

    def _has_unpacked_copy_of(self, archive: Bundle) -> bool:
        """Whether a zip has export files, and each is also a member here, byte for byte."""
        by_basename = {posixpath.basename(name): name for name in self.names}
        for packed in archive.export_files:
            unpacked = by_basename.get(posixpath.basename(packed))
            if not unpacked or self.hash_of(unpacked) != archive.hash_of(packed):
                return False
        return bool(archive.export_files)


class Folder(Bundle):
    """A folder on disk, read as one bundle."""

    def __init__(self, path: str, opened: ExitStack) -> None:
        super().__init__(path, sorted(_list_files_under(path, set())), opened)
        self.name = os.path.basename(os.path.abspath(path))
        self._open_zips(allowance=None, depth=0)

    @property
    def content(self) -> Content:
        """The folder itself, which needs no unpacking."""
        return self

    @contextmanager
    def _open_own_member(self, name: str) -> Iterator[Source]:
        with _open(os.path.join(self.label, name)) as stream:
            yield Source(f"{self.label}: {name}", name, stream)

    @cached_property
    def sha256(self) -> str:
        """The SHA-256 of the `sha256sum` listing of the export's files, sorted by path.

        A zip stands in the listing for the files inside it.
        """
        files = set()
        for name in self.export_files:
            if name in self._packed:
                zip_name, _, _ = self._packed[name]
                files.add(zip_name)
            else:
                files.add(name)
        return self._hash_of_listing(sorted(files))

    def hashes(self) -> Iterator[str]:
        """Yield each hash that a result may have recorded for this folder.

        The first is `sha256`. Some stored results instead hashed every JSON file of a Dominion
        export, with or without the results that lay among them.
        """
        yield self.sha256
        exported = self.named(DOMINION_FILE)
        if exported and not any("/" in name for name in exported):
            json_files = sorted(name for name in self.named(r".*\.json") if "/" not in name)
            yield self._hash_of_listing(json_files)
            yield self._hash_of_listing(name for name in json_files if not self._is_a_result(name))

    def _is_a_result(self, name: str) -> bool:
        """Whether a member starts as this program's JSON results do."""
        return bool(re.match(rb'\{\s*"format"', self.start_of(name)))

    def _hash_of_listing(self, names: Iterable[str]) -> str:
        """Return the SHA-256 of what `sha256sum` would print for these members."""
        listing = hashlib.sha256()
        for name in names:
            listing.update(f"{self.hash_of(name)}  ".encode() + os.fsencode(name) + b"\n")
        return listing.hexdigest()


def _list_files_under(folder: str, seen: set[str]) -> Iterator[str]:
    """Yield the relative path of each file under a folder, with / between its parts.

    `seen` collects the folders visited, so that a link back up the tree is not followed for ever.
    """
    seen.add(os.path.realpath(folder))
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.is_file():
            yield entry.name
        elif not entry.is_dir():
            if entry.is_symlink():  # opening it will say that it leads nowhere
                yield entry.name
        elif entry.name != ".git" and os.path.realpath(entry.path) not in seen:
            yield from (f"{entry.name}/{name}" for name in _list_files_under(entry.path, seen))


class ExpansionAllowance:
    """How many more bytes a file may expand to, with all the zips inside it."""

    def __init__(self, source: Source) -> None:
        self.left = max(limits.ARCHIVE_SMALL, limits.ARCHIVE_RATIO * source.size)


class Archive(Bundle):
    """A zip, read as one bundle. It is refused if it would expand past its allowance."""

    def __init__(
        self, source: Source, allowance: ExpansionAllowance, opened: ExitStack, depth: int = 0
    ) -> None:
        import zipfile

        self.source = source
        with _reporting_damage(source.label):
            self._zip = opened.enter_context(zipfile.ZipFile(source.rewound()))
        members = self._zip.infolist()
        sizes = [member.file_size for member in members]
        allowance.left -= sum(sizes)
        if allowance.left < 0 or max(sizes, default=0) > limits.ARCHIVE_MEMBER:
            raise _expansion_error(source, f"{sum(sizes):,}")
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
        """Whether it only wraps one file, beside hidden ones that hold no records."""
        is_unwrapped_by_caller = self.is_one_file and depth == 0
        is_workbook = "xl/workbook.xml" in self.names
        if not is_unwrapped_by_caller and not is_workbook:
            self._open_zips(allowance, depth)

    @contextmanager
    def _open_own_member(self, name: str) -> Iterator[Source]:
        with _reporting_damage(self.label), self._zip.open(name) as stream:
            source = Source(f"{self.label}: {name}", name, stream)
            source.size = self._zip.getinfo(name).file_size
            yield source


Content = Source | Bundle
"""What an input holds once it is unpacked: one file, or several."""
InputFile = Source | Folder
"""An open file or folder, as the user named it."""


def _expansion_error(source: Source, size: str) -> InputError:
    """Return the error for an archive that expands past the limits, to `size` bytes."""
    return InputError(
        f"{source.label}: this archive of {source.size:,} bytes expands to {size}. The limit is "
        f"{limits.ARCHIVE_RATIO} times its size, and {limits.ARCHIVE_MEMBER:,} bytes a file. If "
        "it is sound, unpack it first."
    )


@contextmanager
def _reporting_damage(label: str) -> Iterator[None]:
    """Turn any error from unpacking inside the block into an `InputError` that names the file."""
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


def _gunzip(source: Source, most_bytes: int) -> AbstractContextManager[Source]:
    """Unpack a gzip file into a temporary file, and refuse it if it grows past `most_bytes`."""
    import gzip

    def pieces() -> Iterator[bytes]:
        with (
            _reporting_damage(source.label),
            gzip.GzipFile(fileobj=source.rewound(), mode="rb") as stream,
        ):
            while piece := stream.read(CHUNK_SIZE):
                if stream.tell() > min(most_bytes, limits.ARCHIVE_MEMBER):
                    raise _expansion_error(source, f"over {stream.tell():,}")
                yield piece

    return copy_to_temporary_file(source.label, source.name.removesuffix(".gz"), pieces())


def _open(path: str) -> IO[bytes]:
    """Open a path for reading bytes, or raise an `InputError` that says why it cannot be."""
    try:
        return open(path, "rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}.") from None


@contextmanager
def copy_to_temporary_file(label: str, name: str, pieces: Iterable[bytes]) -> Iterator[Source]:
    """Copy bytes that can be read only once, and yield the copy as a `Source`."""
    import tempfile

    with tempfile.TemporaryFile() as copy:
        copy.writelines(pieces)
        yield Source(label, name, copy)


def _read_once(label: str, stream: IO[bytes]) -> Iterator[bytes]:
    """Yield the chunks of a pipe, and report a failure to read it as an `InputError`."""
    try:
        yield from read_chunks(stream)
    except OSError as error:
        raise InputError(f"{label}: cannot be read: {os_error_in_words(error)}.") from None


@contextmanager
def open_file(file: BallotFile) -> Iterator[Source]:
    """Open a path, `-` for standard input, or what a file object held."""
    if isinstance(file, StreamContent):
        source = Source(file.label, file.name, BytesIO(file.data))
        with source.opened:
            yield source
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
