"""Find which format a file is in, and have that format plan it and read it.

`protocol.py` says what a format does, and `catalogue.FORMATS` lists them in the order tried.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import TypeVar

from plurality_veto_cli.catalogue import FORMAT_OF_ANY_TEXT, FORMATS
from plurality_veto_cli.errors import Fault, InputError, Offer, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection, UnknownFormat
from plurality_veto_cli.reading.formats.protocol import BallotFormat, TableRecords
from plurality_veto_cli.reading.plan import ABSENT_LAYOUT
from plurality_veto_cli.reading.sources import lookalikes
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import Bundle, Content, Source
from plurality_veto_cli.reading.sources.text import Text

TextOrBundle = TypeVar("TextOrBundle", Text, Bundle)


def detect(content: Content, options: ReadOptions, *, by_name: bool = True) -> Detection:
    """Return the plan for reading a file, or raise an error that says what the user must settle.

    With `by_name`, the ending of the file's name may decide what its content does not.
    """
    with located(content.label):
        if isinstance(content, Bundle):
            return _detect_by_content(content, options)
        notes: list[str] = []
        text = _open_text(content, options, notes)
        named = _format_by_ending(text) if by_name else None
        if named is None or _stated_format(text, options):
            detection = _detect_by_content(text, options)
        else:
            detection = _detect_by_content_or_name(text, options, named)
    detection.plan = replace(detection.plan, encoding=text.encoding)
    detection.notes = notes + detection.notes
    return detection


def read_as_planned(content: Content, contests: Sequence[RawBallots]) -> None:
    """Fill each `RawBallots` with what the file says, read as its plan says.

    Contests whose plans split the file alike are read in one pass.
    """
    passes: dict[tuple[object, ...], list[RawBallots]] = {}
    for raw_ballots in contests:
        plan = raw_ballots.plan
        if plan.layout != ABSENT_LAYOUT:
            key = plan.format, plan.encoding, plan.separator, plan.sheet, plan.lines, plan.width
            passes.setdefault(key, []).append(raw_ballots)
    for read_together in passes.values():
        with located(content.label):
            _one_pass(content, read_together)
        for raw_ballots in read_together:
            raw_ballots.close()


def find_table(content: Content, options: ReadOptions) -> TableRecords | None:
    """Return the records of the table that a file seems to be; None if it seems to be no table."""
    if isinstance(content, Bundle):
        return _find_table(content, options)
    return _find_table(_open_text(content, options, notes=[]), options)


def _possible_formats(content: Content | Text) -> list[str]:
    """Return the names of the bundle formats for a bundle, and otherwise of the text formats."""
    is_bundle = isinstance(content, Bundle)
    return [name for name, listed in FORMATS.items() if listed.is_bundle == is_bundle]


def _load_format(name: str, content: TextOrBundle) -> BallotFormat[TextOrBundle]:
    """Import and return the format with this name, which must be a possible one for the content."""
    module = import_module(f"{__package__}.{FORMATS[name].module}")
    ballot_format: BallotFormat[TextOrBundle] = module.FORMAT
    if ballot_format.is_bundle != isinstance(content, Bundle):
        raise TypeError(f"is_bundle in the catalogue does not match the protocol of {name}")
    return ballot_format


def _open_text(source: Source, options: ReadOptions, notes: list[str]) -> Text:
    """Return a file as text, and refuse one that only looks like a file of ballots."""
    lookalikes.refuse_binary(source)
    text = as_text(source, options.encoding, notes)
    lookalikes.refuse_text(text)
    return text


def _stated_format(content: Text | Bundle, options: ReadOptions) -> str | None:
    """Return the format that a flag states, if one does.

    `--delimiter space` states CSV, since numbers with spaces between them would pass for BLT.
    """
    is_spaced = options.delimiter == "space" and isinstance(content, Text)
    return options.from_format or (FORMAT_OF_ANY_TEXT if is_spaced else None)


def _recognise(content: TextOrBundle) -> tuple[str, str]:
    """Return the first format that recognises the content, and its evidence; or two empty texts."""
    for name in _possible_formats(content):
        if evidence := _load_format(name, content).recognise(content):
            return name, evidence
    return "", ""


def _detect_by_content(content: TextOrBundle, options: ReadOptions) -> Detection:
    """Return the plan in the format that a flag states, or else in the first that fits."""
    stated = _stated_format(content, options)
    if stated is not None:
        if stated not in _possible_formats(content):
            problem = InputError(f"{content.label}: this is not {stated}.")
            raise problem.offering(Offer("To have the format detected", {"from_format": None}))
        evidence = _load_format(stated, content).recognise(content)
        return _make_plan(stated, content, options, evidence or f"--from {stated}")
    name, evidence = _recognise(content)
    if not name and isinstance(content, Bundle):  # any text is recognised, as CSV at the last
        lookalikes.refuse_bundle(content)
    return _make_plan(name, content, options, evidence)


def _ending_of(text: Text) -> str:
    """Return the ending of a file's name in lower case, such as ".blt"."""
    return os.path.splitext(text.source.name)[1].lower()


def _format_by_ending(text: Text) -> str | None:
    """Return the format that the ending of a file's name suggests, if any does."""
    ending = _ending_of(text)
    return next((name for name, listed in FORMATS.items() if ending in listed.endings), None)


def _detect_by_content_or_name(text: Text, options: ReadOptions, named: str) -> Detection:
    """Return the plan by content; or in the `named` format, if that shows no format or header."""
    with suppress(UnknownFormat):
        detection = _detect_by_content(text, options)
        if detection.plan.format != FORMAT_OF_ANY_TEXT or detection.plan.header:
            return detection
    return _make_plan(named, text, options, f"the file's name ends in {_ending_of(text)}")


def _make_plan(name: str, content: TextOrBundle, options: ReadOptions, evidence: str) -> Detection:
    """Have a format plan the content, and add that format's name and the evidence for it."""
    detection = _load_format(name, content).make_plan(content, options)
    detection.plan = replace(detection.plan, format=name)
    if not detection.plan.columns:  # a table's own evidence says more than that it is one
        detection.evidence.insert(0, evidence)
    return detection


def _one_pass(content: Content, contests: Sequence[RawBallots]) -> None:
    """Read some contests whose plans split the file alike, in one pass over it."""
    plan = contests[0].plan
    if plan.format not in _possible_formats(content):
        raise Fault(f"this cannot be read as {plan.format}.")
    if isinstance(content, Bundle):
        _load_format(plan.format, content).read_contests(content, contests)
    else:
        text = Text(content, plan.encoding)
        _load_format(plan.format, text).read_contests(text, contests)


def _find_table(content: TextOrBundle, options: ReadOptions) -> TableRecords | None:
    """Return the table that the stated or recognised format finds in the content, if any."""
    name = _stated_format(content, options)
    if not name:
        name, _ = _recognise(content)
    if name not in _possible_formats(content):
        return None
    return _load_format(name, content).find_table(content, options)
