"""The report as one page that needs no network and no script."""

import shlex
from collections.abc import Iterator
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from plurality_veto_cli.names import visible
from plurality_veto_cli.report import charts, count, proof
from plurality_veto_cli.report.blocks import Block, Command, Heading, Paragraph
from plurality_veto_cli.result import Result, Rounds


def _safe(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.1f}".removesuffix(".0")
    return visible(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def page(result: Result, detail: str, certificate: str) -> Iterator[str]:
    """`certificate` is the file name under which the JSON is published."""
    inputs = [
        file.name if file.name != "-" else "BALLOTS" for file in result.profile.reading.inputs
    ]
    blocks: list[Block] = [
        *count.blocks(result, inputs, detail, charts.KEYED),
        Heading("Check it yourself"),
        Paragraph(
            "With the ballot files above and this count's certificate (its JSON result), this "
            "command checks the hashes, the accounting and every pair, using none of the code "
            "that counted:"
        ),
        Command(["plurality-veto verify", *map(shlex.quote, [certificate, *inputs])]),
    ]
    drawn_whole = isinstance(result.trace, Rounds) and count.shown_whole(result, "auto")
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_safe,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = environment.from_string((files(__package__) / "page.html.jinja").read_text("utf-8"))
    # A drawing of bands needs its table even where the report lists the pairs one by one.
    listed = count.shown_whole(result, detail)
    banded = bool(result.pairs) and not drawn_whole
    return template.generate(
        title=" · ".join(filter(None, [result.profile.reading.title, count.headline(result)])),
        blocks=[(type(block).__name__, block) for block in blocks],
        scores=charts.scores_chart(result),
        pairs=charts.pairs_chart(result, result.trace)
        if isinstance(result.trace, Rounds) and drawn_whole
        else None,
        bands=charts.bands_chart(result) if banded else None,
        band_table=[*proof.summed(result, charts.KEYED)][-1]
        if banded and listed and result.rule != "simultaneous"
        else None,
    )
