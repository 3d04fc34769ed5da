"""Every guess about a file. Its content gives a plan, or a question for the user."""

import os
from contextlib import suppress
from dataclasses import replace
from importlib import import_module

from plurality_veto_cli.ballots import FORMATS
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.source import Bundle, Content
from plurality_veto_cli.detect import lookalikes
from plurality_veto_cli.detect.encoding import as_text
from plurality_veto_cli.detect.finding import Finding, Unknown
from plurality_veto_cli.errors import InputError, Offer, located
from plurality_veto_cli.options import BLT_LAYOUTS, TABLE_LAYOUTS, ReadOptions, flag

# In the order tried. Each is "module.function", from the content and the options to a `Finding`,
# or to None if nothing speaks for that format. Under `--from` it must not answer None.
RECOGNISERS = {
    "xlsx": "workbook.recognise",
    "dominion": "dominion.recognise",
    "hart": "hart.recognise",
    "nist-xml": "nist.xml",
    "scottish": "texts.scottish",
    "blt": "blt.recognise",
    "preflib": "texts.preflib",
    "debian": "texts.debian",
    "abif": "texts.abif",
    "nist": "nist.json",
    "yaml": "texts.yaml",
    "condorcet": "texts.condorcet",
    "csv": "delimited.recognise",
}
_ENDINGS = {
    **dict.fromkeys((".soc", ".soi", ".toc", ".toi"), "preflib"),
    **dict.fromkeys((".yaml", ".yml", ".json"), "yaml"),
    ".blt": "blt",
    ".abif": "abif",
    ".cvotes": "condorcet",
}
_TABLE_ONLY = ("columns", "id_column", "count_column", "header", "decimal")


def detect(content: Content, options: ReadOptions, by_name: bool = True) -> Finding:
    """Unless `by_name`, the ending of the file's name is passed over."""
    if options.from_format not in (None, *FORMATS):
        raise InputError(f"--from must be one of {', '.join(FORMATS)}.")
    notes: list[str] = []
    with located(content.label):
        if isinstance(content, Bundle):
            found = _first(content, options) or lookalikes.refuse_bundle(content)
        else:
            lookalikes.refuse_binary(content)
            found = _in_text(as_text(content, options.encoding, notes), options, by_name)
    found.notes[:0] = notes + _idle_flags(content.label, found, options)
    return found


def _first(content: Text | Bundle, options: ReadOptions) -> Finding | None:
    fitting = [
        name
        for name in RECOGNISERS
        if (FORMATS[name].comes_as == "files") == isinstance(content, Bundle)
    ]
    if options.from_format not in (None, *fitting):
        problem = InputError(f"{content.label}: this is not {options.from_format}.")
        raise problem.offering(Offer("To have the format detected", {"from_format": None}))
    for name in [options.from_format] if options.from_format else fitting:
        module, function = RECOGNISERS[name].split(".")
        recognise = getattr(import_module(f"{__name__}.{module}"), function)
        found: Finding | None = recognise(content, options)
        if found:
            return found
    return None


def _in_text(text: Text, options: ReadOptions, by_name: bool) -> Finding:
    """A file's name counts only where its content shows no format, and no table's header."""
    lookalikes.refuse_text(text)
    ending = os.path.splitext(text.source.name)[1].lower()
    named = _ENDINGS.get(ending) if by_name and not options.from_format else None
    found = None
    with suppress(*[Unknown] * bool(named)):
        found = _first(text, options)
    if named and not (found and (found.plan.format != "csv" or found.plan.header)):
        found = _first(text, replace(options, from_format=named))
        if found:
            found.evidence[0] = f"the file's name ends in {ending}"
    assert found
    return replace(found, plan=replace(found.plan, encoding=text.encoding))


def _idle_flags(label: str, found: Finding, options: ReadOptions) -> list[str]:
    """Such a flag may be meant for another of the files, so it is noted, not refused."""
    name = found.plan.format
    idle = [] if name in ("csv", "xlsx") else list(_TABLE_ONLY)
    idle += ["sheet", "pictures"] * (name != "xlsx") + ["delimiter"] * (name != "csv")
    idle += ["contest"] * (not found.plan.contest) + ["blt_names"] * (name != "blt")
    layouts = {"csv": TABLE_LAYOUTS, "xlsx": TABLE_LAYOUTS, "blt": BLT_LAYOUTS}.get(name, ())
    idle += ["layout"] * (options.layout not in layouts)
    given = sorted(options.recorded().keys() & idle) if found.plan.layout != "names" else []
    return [f"{label}: {flag(option)} has no effect here." for option in given]
