"""The report of `verify`: the verdict, and then all that it rests on, whole."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.profile import Input
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph


def blocks(verdict: Mapping[str, Any], inputs: Sequence[Input], announced: bool) -> Iterator[Block]:
    """`verdict` is the command's JSON."""
    if verdict["verified"]:
        elected = names.listing(verdict["winners"], len(verdict["winners"]) + 1)
        yield Headline(f"Verified: {elected or 'the lottery, in which no winner is drawn yet'}")
    else:
        yield Headline("NOT VERIFIED", good=False)
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in verdict["doubts"])
    if verdict["effects"]:
        yield Heading("What the options did to the ballots")
        yield Facts([("*", effect) for effect in verdict["effects"]])
    yield Heading("Checks")
    failed = [] if verdict["verified"] else [("WRONG", str(verdict["problem"]))]
    yield Facts([*(("ok", text) for text in verdict["checks"]), *failed])
    if inputs:
        yield Heading("Read as")
        yield from (Paragraph(f"{source.name}: {sources.read_as(source)}") for source in inputs)
    yield Heading("Options relied on")
    if not announced:
        yield Paragraph(
            "These come from the result itself. Compare them with what was announced, or give "
            "--election and --seed."
        )
    options = [
        (json.dumps(name)[1:-1][:30], _value(name, v)) for name, v in verdict["options"].items()
    ]
    yield Facts([("rule", verdict["rule"]), *options])


def _value(name: str, value: Any) -> str:
    if not isinstance(value, str):
        return names.exposed(json.dumps(value, ensure_ascii=False))
    shown = names.unmistakable(value)
    if name != "seed" and value == names.tidy(value) == names.exposed(value):
        return value
    return value if shown[1:-1] == value and value and " " not in value else shown
