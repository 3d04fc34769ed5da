"""A published folder as it is on disk. Nothing in it is trusted yet."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import msgspec

from plurality_veto_cli.checker.core.claims import FalseClaim, require, shown
from plurality_veto_cli.checker.inputs import hints
from plurality_veto_cli.documents.election_file import ElectionFile, load_election
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model import summary as layout
from plurality_veto_cli.model.summary import FolderSummary, PublishedContest
from plurality_veto_cli.options.declaring import typed_as_declared
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.publish.editions import EDITION
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import File, open_file
from plurality_veto_cli.text import names

_SAFE_NAME = r"\w[\w.-]*"


class StoredFolder:
    """A published folder's summary, and the way to the files that it lists.

    `claims` is the summary's JSON as it stands, and `summary` the fields of it that we know.
    """

    def __init__(self, path: str) -> None:
        self.path = path
        file = os.path.join(path, layout.SUMMARY)
        if not os.path.isfile(file):
            raise InputError(f"{path}: this is no published folder, as it has no {layout.SUMMARY}.")
        with open_file(file) as source:
            self.claims: Any = strict_json.load(as_text(source))
        version = self.claims.get("format") if isinstance(self.claims, dict) else None
        if version not in (layout.FORMAT, None):
            raise InputError(
                f"{file}: this is in format {shown(version)}. A newer release is needed."
            )
        try:
            self.summary = msgspec.convert(self.claims, FolderSummary)
        except (msgspec.ValidationError, UnicodeError) as error:
            raise FalseClaim(
                f"{layout.SUMMARY}: this is not shaped like a summary ({error})."
            ) from None
        self._check_the_listing()

    @property
    def is_this_edition(self) -> bool:
        """Whether the folder is of the edition that this release builds, byte for byte."""
        return self.summary.edition == EDITION

    @property
    def is_a_later_edition(self) -> bool:
        """Whether a newer release published the folder, which may then have unknown fields."""
        return self.summary.edition > EDITION

    @cached_property
    def election(self) -> ElectionFile | None:
        """The folder's own election file, if the summary lists one."""
        if layout.ELECTION not in self.summary.files:
            return None
        with input_errors_as_false_claims():
            return load_election(self.path_of(layout.ELECTION))

    def path_of(self, name: str) -> str:
        """Return the path of a file that must be listed in the summary, and must be there."""
        require(name in self.summary.files, f"{layout.SUMMARY}: it does not list {name}.")
        path = os.path.join(self.path, *name.split("/"))
        require(os.path.isfile(path), f"{name} is missing.")
        return path

    def holds(self, file: File) -> bool:
        """Whether a path is inside this folder, or leads there."""
        if file == "-":
            return False
        top = os.path.join(os.path.realpath(self.path), "")
        parent = os.path.join(os.path.realpath(os.path.dirname(file)), "")
        return parent.startswith(top) or os.path.realpath(file).startswith(top)

    def check_hash(self, name: str) -> None:
        """Require a listed file to have the hash that the summary gives it."""
        with open_file(self.path_of(name)) as source:
            if source.sha256 != self.summary.files[name]:
                hint = hints.about_a_copy(source, self.summary.files[name])
                raise FalseClaim(f"{name} has been changed since the summary was written.{hint}")

    def find_unlisted(self, inside: str = "") -> Iterator[str]:
        """Name each file that the summary does not list; or its folder, if none in it is listed."""
        listed = [layout.SUMMARY, *self.summary.files]
        for entry in sorted(os.listdir(os.path.join(self.path, inside))):
            name = inside + entry
            if not os.path.isdir(os.path.join(self.path, name)):
                if name not in listed:
                    yield name
            elif any(path.startswith(f"{name}/") for path in listed):
                yield from self.find_unlisted(f"{name}/")
            else:
                yield f"{name}/"

    def reading_of(self, line: PublishedContest) -> ReadOptions:
        """Return the options under which a contest's originals were read, without the roll."""
        recorded = {name: value for name, value in line.options.items() if name != "roll"}
        if unknown := sorted(recorded.keys() - READING.keys()):
            problem = f"{layout.SUMMARY}, options: {shown(unknown[0])} is unknown."
            if self.is_a_later_edition:
                raise InputError(f"{self.path}: {problem} A newer release is needed.")
            raise FalseClaim(problem)
        with input_errors_as_false_claims(f"{layout.SUMMARY}, options: "):
            reading = ReadOptions(**typed_as_declared(ReadOptions, recorded))
            if "roll" not in line.options:
                reading.refuse_flags_that_need_a_roll()
        return reading

    def _check_the_listing(self) -> None:
        """Require distinct contests, and only paths that stay inside the folder."""
        summary = self.summary
        is_an_edition = summary.edition >= layout.FIRST_EDITION
        require(is_an_edition, f"{layout.SUMMARY}: there is no edition {summary.edition}.")
        counted = [line for line in summary.contests if line.folder is not None]
        require(counted, f"{layout.SUMMARY}: it lists no counted contest.")
        titles = {names.comparison_key(line.contest) for line in summary.contests}
        require(len(titles) == len(summary.contests), f"{layout.SUMMARY}: a contest comes twice.")
        for name in summary.files:
            is_inside = re.fullmatch(f"({_SAFE_NAME}/)?{_SAFE_NAME}", name, re.ASCII)
            require(is_inside, f"{layout.SUMMARY}: {shown(name)} is no file of a folder.")


@contextmanager
def input_errors_as_false_claims(prefix: str = "") -> Iterator[None]:
    """Turn an input error into a `FalseClaim`: a folder that cannot be followed is wrong."""
    try:
        yield
    except InputError as error:
        raise FalseClaim(f"{prefix}{error}") from None


@contextmanager
def naming_the_contest(line: PublishedContest) -> Iterator[None]:
    """Put the contest's name before whatever is found wrong."""
    try:
        yield
    except FalseClaim as wrong:
        raise FalseClaim(f"{line.contest}: {wrong}") from None
