"""The report as one page that needs no network and no script."""

import shlex
from collections.abc import Iterable, Iterator
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from plurality_veto_cli.names import visible
from plurality_veto_cli.report import charts, count, proof
from plurality_veto_cli.report.blocks import Block, Command, Heading, Paragraph
from plurality_veto_cli.report.kinds import view_of
from plurality_veto_cli.report.kinds.rounds import RoundsView
from plurality_veto_cli.result import Result


def _safe(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.1f}".removesuffix(".0")
    return visible(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def render(title: str, blocks: Iterable[Block], **figures: object) -> Iterator[str]:
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_safe,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = environment.from_string((files(__package__) / "page.html.jinja").read_text("utf-8"))
    named = [(type(block).__name__, block) for block in blocks]
    return template.generate(title=title, blocks=named, **figures)


def page(result: Result, detail: str, certificate: str) -> Iterator[str]:
    """`certificate` is the file name under which the JSON is published."""
    view = view_of(result)
    inputs = [
        file.name if file.name != "-" else "BALLOTS" for file in result.profile.reading.inputs
    ]
    blocks: list[Block] = [
        *count.blocks(view, inputs, detail, charts.KEYED),
        Heading("Check it yourself"),
        Paragraph(
            "With the ballot files above and this count's certificate (its JSON result), this "
            "command checks the hashes, the accounting and every pair, using none of the code "
            "that counted:"
        ),
        Command(["plurality-veto verify", *map(shlex.quote, [certificate, *inputs])]),
    ]
    drawn_whole = (
        view.is_whole("auto") and isinstance(view, RoundsView) and charts.pairs_chart(view)
    )
    # A drawing of bands needs its table even where the report lists the pairs one by one.
    listed = view.is_whole(detail) and view.matching() is not None
    banded = bool(result.pairs) and not drawn_whole
    return render(
        " · ".join(filter(None, [result.profile.reading.title, view.headline()])),
        blocks,
        scores=charts.scores_chart(view),
        pairs=drawn_whole,
        bands=charts.bands_chart(result) if banded else None,
        band_table=[*proof.summed(result, charts.KEYED)][-1] if banded and listed else None,
    )
