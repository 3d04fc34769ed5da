"""A folder that is safe to make public: what goes into it. See docs/publishing.md."""

import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from hashlib import sha256
from importlib.resources import files
from typing import Any

import msgspec

from plurality_veto_cli import names
from plurality_veto_cli.model import summary as layout
from plurality_veto_cli.model.summary import FolderSummary, Hashed
from plurality_veto_cli.publish.contest import CountedContest
from plurality_veto_cli.report import html, published

_LONGEST_NAME = 40


def checker(name: str) -> bytes:
    """The same bytes on every system, whatever git has made of the line ends."""
    return (files(__package__) / "checkers" / name).read_bytes().replace(b"\r\n", b"\n")


def contents(
    title: str, inputs: list[Hashed], contests: Sequence[CountedContest], election: bytes | None
) -> tuple[dict[str, bytes], dict[str, Any]]:
    """Each file's bytes by its path, and the summary."""
    made = {name: checker(name) for name in layout.CHECKERS}
    if election is not None:
        made[layout.ELECTION] = election
    lines = []
    for number, contest in enumerate(contests, 1):
        folder = None
        if contest.result:
            folder = _folder_name(number, len(contests), contest.name)
            made[f"{folder}/{layout.BALLOTS}"] = contest.ballots
            made[f"{folder}/{layout.RESULT}"] = _as_bytes([contest.result.to_json()])
            made[f"{folder}/{layout.PAGE}"] = _as_bytes(html.published_page(contest.as_shown()))
        lines.append(contest.line(folder))
    summary = msgspec.to_builtins(FolderSummary(layout.FORMAT, title, inputs, lines, {}))
    summary["files"] = {path: sha256(made[path]).hexdigest() for path in sorted(made)}
    blocks = published.index(summary, has_election_file=election is not None)
    made[layout.PAGE] = _as_bytes(html.render(title or "Results", blocks))
    summary["files"][layout.PAGE] = sha256(made[layout.PAGE]).hexdigest()
    text = json.dumps(summary, ensure_ascii=False, indent=2).split("\n")
    made[layout.SUMMARY] = _as_bytes(names.visible(line) + "\n" for line in text)
    return made, summary


def _as_bytes(pieces: Iterator[str] | list[str]) -> bytes:
    return "".join(pieces).encode(errors="backslashreplace")


def _folder_name(number: int, contests: int, name: str) -> str:
    """The number makes it distinct and no device's name. The rest is only a reminder."""
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    words = "-".join(re.findall("[a-z0-9]+", letters))[:_LONGEST_NAME].strip("-")
    return f"{number:0{len(str(contests))}}-{words or 'contest'}"
