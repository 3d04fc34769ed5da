"""Refuse the files that people bring in place of ballots, and say what each one is."""

import re
from typing import NoReturn

from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.reading.sources.files import Bundle, Source
from plurality_veto_cli.reading.sources.text import Text

_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file. Save it as xlsx or CSV.",
    b"%PDF": "a PDF. Ask for the cast vote records, or a CSV with a row for each ballot.",
    b"\x89PNG": "a picture. Type the ballots into a CSV, with a row for each.",
    b"\xff\xd8\xff": "a picture. Type the ballots into a CSV, with a row for each.",
    b"SQLite format": "a database. Export its ballots as CSV.",
    b"PAR1": "a Parquet file. Export it as CSV.",
    b"BZh91AY": "a bzip2 archive. Unpack it first.",
    b"\xfd7zXZ": "an xz archive. Unpack it first.",
    b"7z\xbc\xaf": "a 7-Zip archive. Unpack it first.",
    b"Rar!\x1a": "a RAR archive. Unpack it first.",
}
_JSON_OBJECTS = {
    r'\{"journal"': "this is a live journal. Use it with live or verify.",
    r'\{\s*"format"[^{]*"rule"': "this is a result, not ballots. Check it with verify.",
    r'\{[^{]*"(Sessions|List)"': (
        "this is one part of a Dominion export. Give its whole folder or zip."
    ),
    r'(?s)\{.{0,3000}"(results|tallyResults)"\s*:\s*\[\s*\{\s*"(round|inactiveBallots)"': (
        "this is a summary of results, round by round. Ask for the cast vote records."
    ),
}
_CHOICE_PLUS = "this is a ChoicePlus Pro file. There is no reader for it: ask for BLT or CSV."
_TEXT = {
    r"\s*\Z": "this file is empty.",
    r"```": "this is a Markdown code fence. Remove it, and the one at the end.",
    r"(?i)\s*(<!DOCTYPE html|<html)": "this is a web page. Download the ballots' own file.",
    r"(?s)(.{0,3000}\n)?\.(ELECT \d|CANDIDATE \w+,|BALLOT-FORMAT-)": _CHOICE_PLUS,
    r"[\w, -]{1,80}, ?\d+\) +\w+(\[\d+\])?[,=\n]": _CHOICE_PLUS,
    r"\d+,*\nContest,": (
        "this is a RAIRE file. There is no reader for it: give the export that it was made from."
    ),
    r"version https://git-lfs": "this is a Git LFS pointer. Fetch the file with git lfs pull.",
}
_ARCHIVES = {
    "content.xml": "an OpenDocument sheet (.ods) or document. Save it as xlsx or CSV.",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb). Save it as xlsx or CSV.",
    "word/document.xml": "a Word document. Put the ballots in a CSV, with a row for each.",
    "Index/Document.iwa": "a Numbers sheet. Export it as xlsx or CSV.",
}


def refuse_binary(source: Source) -> None:
    """Refuse a file whose first bytes show a kind that has no reader, such as a PDF or a tar."""
    start = source.rewound().read(262)
    for magic, what in _BINARY.items():
        if start.startswith(magic):
            raise Fault(f"this is {what}")
    if start[257:] == b"ustar" and b"\0" in start:
        raise Fault("this is a tar archive. Unpack it first.")


def refuse_text(text: Text) -> None:
    """Refuse a text that is empty, or is of a kind known not to be read, such as a web page."""
    lookalikes = _JSON_OBJECTS | _TEXT if text.head.startswith("{") else _TEXT
    for pattern, problem in lookalikes.items():
        if re.match(pattern, text.head):
            raise InputError(f"{text.place(1)}: {problem}")


def refuse_bundle(bundle: Bundle) -> NoReturn:
    """Refuse a folder or zip that no format recognised, and say what it is if that is known."""
    for member, what in _ARCHIVES.items():
        if member in bundle.names:
            raise Fault(f"this is {what}")
    raise Fault(
        "a folder or zip should be a Dominion export, with CvrExport JSON files, or a Hart export, "
        "with a Cvr XML file for each sheet. This is neither. Give other ballot files, unpacked, "
        "by their own names."
    )
