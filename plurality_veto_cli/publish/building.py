"""Building a folder's files. `publish` writes them, and `verify` compares them with a folder."""

import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256
from typing import NamedTuple

import msgspec

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model import summary as layout
from plurality_veto_cli.model.summary import FolderSummary, HashedFile, PublishedContest
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish import editions
from plurality_veto_cli.publish.contest import CountedContest
from plurality_veto_cli.reading.pipeline import ranked_contest_titles
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.report.publish import folder_pages
from plurality_veto_cli.text import names

_LONGEST_NAME = 40


class FolderHeading(NamedTuple):
    """What a folder holds beside its contests. See `FolderSummary`."""

    title: str
    statement: str
    program_url: str
    inputs: list[HashedFile]
    contests_left_out: int
    election: bytes | None


def build_folder(
    heading: FolderHeading, contests: Sequence[CountedContest]
) -> tuple[dict[str, bytes], FolderSummary]:
    """Build a published folder in memory. Return each file's bytes by path, and the summary."""
    summary = build_summary(heading, contests)
    contents = {name: editions.read_checker(name) for name in layout.CHECKERS}
    if heading.election is not None:
        contents[layout.ELECTION] = heading.election
    shown_contests = []
    for contest, line in zip(contests, summary.contests, strict=True):
        if contest.result:
            is_covered = editions.is_covered_by_the_checkers(contest.result)
            shown_contests.append(folder_pages.ShownContest(line, contest.as_shown(), is_covered))
            page = folder_pages.render_contest_page(shown_contests[-1], summary)
            contents[f"{line.folder}/{layout.BALLOTS}"] = contest.ballots
            contents[f"{line.folder}/{layout.RESULT}"] = _encode([contest.result.to_json()])
            contents[f"{line.folder}/{layout.PAGE}"] = _encode(page)
    summary.files = {path: sha256(contents[path]).hexdigest() for path in sorted(contents)}
    contents[layout.PAGE] = _encode(folder_pages.render_front_page(shown_contests, summary))
    summary.files[layout.PAGE] = sha256(contents[layout.PAGE]).hexdigest()
    json_lines = json.dumps(msgspec.to_builtins(summary), ensure_ascii=False, indent=2).split("\n")
    contents[layout.SUMMARY] = _encode(names.make_printable(line) + "\n" for line in json_lines)
    return contents, summary


def build_summary(heading: FolderHeading, contests: Sequence[CountedContest]) -> FolderSummary:
    """Return the summary, without the hashes of the folder's files."""
    lines = [
        build_summary_line(contest, number, len(contests), hides_inputs=not heading.inputs)
        for number, contest in enumerate(contests, 1)
    ]
    return FolderSummary(
        format=layout.FORMAT,
        edition=editions.EDITION,
        title=heading.title,
        statement=heading.statement,
        program_url=heading.program_url,
        inputs=heading.inputs,
        contests=lines,
        contests_left_out=heading.contests_left_out,
        files={},
    )


def build_summary_line(
    contest: CountedContest, number: int, contest_count: int, *, hides_inputs: bool
) -> PublishedContest:
    """Return a contest's line with its folder's name, and without a roll's hash that is hidden."""
    line, options = contest.line, dict(contest.line.options)
    if hides_inputs and "roll" in options:
        options["roll"] = {"size": options["roll"]["size"]}
    folder = _folder_name(number, contest_count, line.contest) if contest.result else None
    return msgspec.structs.replace(line, folder=folder, options=options)


def list_ranked_contests(sources: Sequence[InputFile], options: ReadOptions) -> list[str]:
    """Return the titles of the files' ranked contests, or none unless they have several.

    The files are tried with the options and without, since those may pick out one contest.
    """
    titles: list[str] = []
    for_any_contest = replace(options, contest=None, by=None, roll=None)
    attempts = [for_any_contest, ReadOptions()] if for_any_contest.recorded() else [for_any_contest]
    for attempt in attempts:
        with suppress(InputError):
            titles = max(titles, ranked_contest_titles(sources, attempt), key=len)
    return titles


def _encode(pieces: Iterable[str]) -> bytes:
    """Join pieces of text into UTF-8 bytes, escaping whatever has no encoding."""
    return "".join(pieces).encode(errors="backslashreplace")


def _folder_name(number: int, contest_count: int, name: str) -> str:
    """Name a contest's folder, as in "1-chair".

    The number keeps it apart from the others, and from Windows device names such as CON.
    """
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    words = "-".join(re.findall("[a-z0-9]+", letters))[:_LONGEST_NAME].strip("-")
    digits = len(str(contest_count))
    return f"{number:0{digits}}-{words or 'contest'}"
