"""Which format a file is in. Its content decides, and its name only where that cannot."""

import os
import re
from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.source import Folder, Source, spooled
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import BLT_LAYOUTS, TABLE_LAYOUTS, TABLE_ONLY, ReadOptions

_TWO_NUMBERS = r"[ \t\"]*\d+\"?{}\"?\d+[ \t\",;]*(?:#.*)?\n"


def _starts(text: Text, pattern: str) -> bool:
    """Whether the text starts so, once comments and empty lines are passed over."""
    start = re.sub(r"(?s)/\*.*?\*/", "", text.head[:50_000])
    lines = (line for line in start.split("\n") if line.strip(' \t,;"')[:1] not in ("", "#"))
    return bool(re.match(pattern, "\n".join(lines) + "\n"))


def _has(text: str, pattern: str) -> bool:
    return bool(re.search(pattern, text, re.MULTILINE | re.IGNORECASE))


def _is_blt(text: Text) -> bool:
    if _starts(text, _TWO_NUMBERS.format(" +")):
        return True
    spreadsheet = _starts(text, _TWO_NUMBERS.format("[,;\t] *"))
    return spreadsheet and _has(text.tail, r'^"?0"?[ \t,;]*$')


def _is_scottish(text: Text) -> bool:
    return _starts(text, _TWO_NUMBERS.format("[,;\t] *")) and _has(
        text.tail, r'^"?Candidate 1 *"? *[,;\t]'
    )


def _is_preflib(text: Text) -> bool:
    legacy = _starts(text, r" *\d+ *\n *[01] *,.*\n") and _has(text.head, r"^\d+, *\d+, *\d+ *$")
    return legacy or _has(text.head[:50_000], r"^# *(ALTERNATIVE NAME|NUMBER ALTERNATIVES)")


def _is_abif(text: Text) -> bool:
    return _starts(text, r"(?: *(?:\{.*\}|=.*:.*|\[.*\] *:.*) *(?:#.*)?\n)* *\d+ *[:*](?!\d\d\b)")


def _is_nist(text: Text) -> bool:
    marker = r'"CVR" *:|"CVR\.\w+"'
    return _starts(text, r"\s*\{") and (_has(text.head, marker) or _has(text.tail, marker))


def _is_yaml(text: Text) -> bool:
    start = r"---\s|%YAML|\s*- |\s*\{\s*\"?(title|candidates|ballots)|\s*[\w\"' ]+:\s"
    listed = r"^\s*- |\bballots[\"']? *:\s*[\[*&]"
    return _starts(text, start) and _has(text.head[:50_000], listed)


class Format(NamedTuple):
    module: str
    """In `formats/`, with `read(text or source, marked)`."""
    title: str
    endings: tuple[str, ...] = ()
    recognise: Callable[[Text], bool] | None = None
    """None for a format that is not text."""


FORMATS = {
    "preflib": Format("preflib", "PrefLib", (".soc", ".soi", ".toc", ".toi"), _is_preflib),
    "scottish": Format("scottish", "Scottish archive CSV", (), _is_scottish),
    "blt": Format("blt", "BLT", (".blt",), _is_blt),
    "abif": Format("abif", "ABIF", (".abif",), _is_abif),
    "nist": Format("nist", "NIST cast vote record JSON", (), _is_nist),
    "yaml": Format("yaml_ballots", "YAML", (".yaml", ".yml", ".json"), _is_yaml),
    "csv": Format("delimited", "CSV", (), lambda text: False),
    "xlsx": Format("xlsx", "xlsx"),
    "dominion": Format("dominion", "Dominion JSON export"),
}

_NOT_BALLOTS = {
    r"\s*\Z": "this file is empty.",
    r"```": "this is a Markdown code fence. Remove it, and the one at the end.",
    r'\{"journal"': "this is a live journal. Use it with live or verify.",
    r'\{\s*"format"[^{]*"rule"': "this is a result, not ballots. Check it with verify.",
    r'\{[^{]*"Sessions"': "this is one part of a Dominion export. Give its whole folder or zip.",
    r"\s*(%PDF|<\?xml|<!DOCTYPE|<html)": "PDF, XML and HTML are not read. Export CSV or JSON.",
}


def read_marks(source: Source | Folder, options: ReadOptions) -> Marked:
    if options.from_format not in (None, *FORMATS):
        raise InputError(f"--from must be one of {', '.join(FORMATS)}.")
    if isinstance(source, Folder):
        return _read("dominion", source, options)
    start = source.rewound().read(8)
    if start.startswith(b"PK\x03\x04"):
        return _read_archive(source, options)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{source.label}: this is an old or encrypted Excel file. Save it as xlsx or CSV."
        )
    if start.startswith(b"\x1f\x8b"):
        raise InputError(f"{source.label}: this is gzip data. Unpack it, or pipe it from zcat.")
    return _read_text(source, options)


def _read_text(source: Source, options: ReadOptions) -> Marked:
    text = Text(source, options.encoding)
    for pattern, problem in _NOT_BALLOTS.items():
        if re.match(pattern, text.head):
            raise InputError(f"{text.place(1)}: {problem}")
    name = options.from_format or _text_format(text, options)
    if FORMATS[name].recognise is None:
        raise InputError(f"{source.label}: this is not {name}, which comes as a zip or a folder.")
    marked = _read(name, text, options)
    marked.read_as["encoding"] = text.encoding
    marked.notes[:0] = text.notes
    return marked


def _text_format(text: Text, options: ReadOptions) -> str:
    for name, known in FORMATS.items():
        if known.recognise and known.recognise(text):
            return name
    ending = os.path.splitext(text.source.name)[1].lower()
    return next((name for name, known in FORMATS.items() if ending in known.endings), "csv")


def _read_archive(source: Source, options: ReadOptions) -> Marked:
    with source.archive() as archive:
        members = [
            name
            for name in archive.namelist()
            if not name.endswith("/") and not re.search(r"(^|/)(\.|__MACOSX)", name)
        ]
        if len(members) == 1:
            with (
                archive.open(members[0]) as stream,
                spooled(f"{source.label}: {members[0]}", members[0], stream) as inner,
            ):
                return _read_text(inner, options)
    return _read("xlsx" if "xl/workbook.xml" in members else "dominion", source, options)


def _read(name: str, content: Text | Source | Folder, options: ReadOptions) -> Marked:
    title = FORMATS[name].title
    if options.from_format not in (None, name):
        raise InputError(f"{content.label}: this is not {options.from_format}. Leave out --from.")
    marked = Marked(content.label, options)
    marked.read_as["format"] = title
    with located(content.label):
        import_module(f"{__package__}.formats.{FORMATS[name].module}").read(content, marked)

    # Such a flag may be meant for another of the files, so it is noted, not refused.
    unused = [] if name in ("csv", "xlsx") else list(TABLE_ONLY)
    unused += ["sheet"] * (name != "xlsx") + ["delimiter"] * (name != "csv")
    unused += ["contest"] * ("contest" not in marked.read_as)
    layouts = {"csv": TABLE_LAYOUTS, "xlsx": TABLE_LAYOUTS, "blt": BLT_LAYOUTS}.get(name, ())
    unused += ["layout"] * (options.layout not in layouts)
    for option in sorted(options.recorded().keys() & unused):
        marked.notes.append(f"{content.label}: --{option.replace('_', '-')} has no effect here.")
    return marked
