"""The formats. Each is a module here and a line in `catalogue.FORMATS`, and has:

- `recognise(content)`: what in the content speaks for the format, or "" if nothing does.
- `make_plan(content, options)`, if the format leaves anything to choose: a `Detection`. Every guess
  is made here.
- `read(content, marked)`: follows `marked.plan`, and guesses nothing. A format with several
  contests has `read_contests(content, contests)` instead. It fills them all in one pass.
- `find_table(content, options)`, if the format is a table: its records.

Whatever those two leave unread, they list in the `unread` of its `Detection` or `RawBallots`.

The content is a `Text`, or a `Bundle` for a format of several files.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any

from plurality_veto_cli.catalogue import FORMATS
from plurality_veto_cli.errors import Fault, InputError, Offer, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection, UnknownFormat
from plurality_veto_cli.reading.plan import ABSENT
from plurality_veto_cli.reading.sources import lookalikes
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import Bundle, Content
from plurality_veto_cli.reading.sources.text import Text
from plurality_veto_cli.reading.tables.records import Records


def _module(name: str) -> Any:
    module = import_module(f"{__package__}.{FORMATS[name].module}")
    return getattr(module, "FORMAT", module)


def read_as_planned(content: Content, contests: Sequence[RawBallots]) -> None:
    """Fill each `RawBallots` with what the file says, read as its plan says."""
    passes: dict[tuple[object, ...], list[RawBallots]] = {}
    for marked in contests:
        plan = marked.plan
        if plan.layout != ABSENT:
            alike = plan.format, plan.encoding, plan.separator, plan.sheet, plan.lines, plan.width
            passes.setdefault(alike, []).append(marked)
    for together in passes.values():
        with located(content.label):
            _one_pass(content, together)
        for marked in together:
            marked.close()


def _one_pass(content: Content, contests: Sequence[RawBallots]) -> None:
    plan = contests[0].plan
    if plan.format not in _possible_formats(content):
        raise Fault(f"this cannot be read as {plan.format}.")
    module = _module(plan.format)
    opened = content if isinstance(content, Bundle) else Text(content, plan.encoding)
    if hasattr(module, "read_contests"):
        module.read_contests(opened, contests)
    else:
        for marked in contests:
            module.read(opened, marked)


def detect(content: Content, options: ReadOptions, by_name: bool = True) -> Detection:
    """A plan, or a question for the user. Unless `by_name`, the file's ending is passed over."""
    notes: list[str] = []
    with located(content.label):
        if isinstance(content, Bundle):
            found = _by_content(content, options)
        else:
            lookalikes.refuse_binary(content)
            text = as_text(content, options.encoding, notes)
            lookalikes.refuse_text(text)
            found = _by_content_or_name(text, options) if by_name else _by_content(text, options)
            found.plan = replace(found.plan, encoding=text.encoding)
    found.notes[:0] = notes
    return found


def table_in(content: Content, options: ReadOptions) -> Records[Any] | None:
    """Return the records of the table that a file seems to be, if it seems to be one."""
    if not isinstance(content, Bundle):
        lookalikes.refuse_binary(content)
    opened = content if isinstance(content, Bundle) else as_text(content, options.encoding)
    if isinstance(opened, Text):
        lookalikes.refuse_text(opened)
    recognised = (name for name in _possible_formats(opened) if _module(name).recognise(opened))
    name = _given_format(opened, options) or next(recognised, "")
    if name not in _possible_formats(opened) or not hasattr(_module(name), "find_table"):
        return None
    records: Records[Any] = _module(name).find_table(opened, options)
    return records


def _given_format(content: Text | Bundle, options: ReadOptions) -> str | None:
    """Return the format that a flag gives. Numbers with spaces between them would pass for BLT."""
    is_spaced = options.delimiter == "space" and isinstance(content, Text)
    return options.from_format or ("csv" if is_spaced else None)


def _possible_formats(content: Content | Text) -> list[str]:
    is_bundle = isinstance(content, Bundle)
    return [name for name, known in FORMATS.items() if known.is_bundle == is_bundle]


def _by_content(content: Text | Bundle, options: ReadOptions) -> Detection:
    possible, given = _possible_formats(content), _given_format(content, options)
    if given is not None:
        if given not in possible:
            problem = InputError(f"{content.label}: this is not {given}.")
            raise problem.offering(Offer("To have the format detected", {"from_format": None}))
        return _planned(given, content, options, _module(given).recognise(content))
    for name in possible:
        if evidence := _module(name).recognise(content):
            return _planned(name, content, options, evidence)
    assert isinstance(content, Bundle)  # any text is tried as CSV
    lookalikes.refuse_bundle(content)


def _by_content_or_name(text: Text, options: ReadOptions) -> Detection:
    """A file's name counts only where its content shows no format, and no table's header."""
    ending = os.path.splitext(text.source.name)[1].lower()
    named = next((name for name, known in FORMATS.items() if ending in known.endings), None)
    if named is None or _given_format(text, options):
        return _by_content(text, options)
    try:
        found = _by_content(text, options)
        if found.plan.format != "csv" or found.plan.header:
            return found
    except UnknownFormat:
        pass
    return _planned(named, text, options, f"the file's name ends in {ending}")


def _planned(name: str, content: Text | Bundle, options: ReadOptions, evidence: str) -> Detection:
    module = _module(name)
    found: Detection = (
        module.make_plan(content, options) if hasattr(module, "make_plan") else Detection()
    )
    found.plan = replace(found.plan, format=name)
    if not found.plan.columns:  # a table's own evidence says more than that it is one
        found.evidence.insert(0, evidence or f"--from {name}")
    return found
