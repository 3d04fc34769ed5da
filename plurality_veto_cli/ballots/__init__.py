"""Reading: bytes → marks → profile."""

from collections.abc import Sequence

from plurality_veto_cli import progress
from plurality_veto_cli.ballots.assembly import assemble
from plurality_veto_cli.ballots.detection import read_marks
from plurality_veto_cli.ballots.source import File, Folder, Source, open_all
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.profile import Input, Profile


def read_files(files: Sequence[File], options: ReadOptions) -> Profile:
    with open_all(files) as sources:
        return read_sources(sources, options)


def read_sources(sources: Sequence[Source | Folder], options: ReadOptions) -> Profile:
    """The one election that these sources hold between them."""
    files, inputs = [], []
    for source in sources:
        with progress.watch(f"Reading {source.name}"):
            files.append(read_marks(source, options))
            inputs.append(Input(source.name, source.sha256, files[-1].read_as))
    if not any(file.rows for file in files):
        raise InputError(f"{files[0].label}: there are no ballots in this file.")
    with progress.watch("Cleaning the ballots"):
        return assemble(files, inputs, options)
