"""The report as one page that needs no network and no script."""

from collections.abc import Iterable, Iterator
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from plurality_veto_cli import shell
from plurality_veto_cli.names import visible
from plurality_veto_cli.report import charts, count, proof, published, sources
from plurality_veto_cli.report.blocks import Block, Command, Facts, Heading, Links, Paragraph
from plurality_veto_cli.report.kinds import view_of
from plurality_veto_cli.report.kinds.rounds import RoundsView
from plurality_veto_cli.report.kinds.view import View
from plurality_veto_cli.result import CommitteeResult, Result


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


def page(view: View[Any], detail: str, certificate: str) -> Iterator[str]:
    """`certificate` is the file name under which the JSON is published."""
    result = view.result
    inputs = [
        file.name if file.name != "-" else "BALLOTS" for file in result.profile.reading.inputs
    ]
    roll = ["--roll ROLL"] if result.profile.reading.turnout else []
    checking: list[Block] = [
        Heading("Check it yourself"),
        Paragraph(
            "With the ballot files below and this count's certificate (its JSON result), this "
            "command checks the hashes, the accounting and every pair, using none of the code "
            "that counted:"
        ),
        Command(["plurality-veto verify", *map(shell.word, [certificate, *inputs]), *roll]),
    ]
    return _of_a_count(view, inputs, detail, checking)


def published_page(result: Result) -> Iterator[str]:
    links = [(name, name) for name in ("ballots.csv", "result.json")]
    checking: list[Block] = [
        Heading("Check it yourself"),
        *published.how_to_check("../"),
        Links([*links, ("All the contests", "../index.html")]),
    ]
    return _of_a_count(view_of(result), ["ballots.csv"], "auto", checking)


def _of_a_count(
    view: View[Any], inputs: list[str], detail: str, checking: list[Block]
) -> Iterator[str]:
    result = view.result
    blocks = [*count.blocks(view, inputs, detail, charts.KEYED), *checking]
    blocks += [Heading("Files"), Facts(list(sources.files(result.profile)))]
    can_be_drawn = not isinstance(result, CommitteeResult)  # no chart has room for their names
    drawn_whole = None
    if can_be_drawn and view.is_whole("auto") and isinstance(view, RoundsView):
        drawn_whole = charts.pairs_chart(view)
    # A drawing of bands needs its table even where the report lists the pairs one by one.
    listed = view.is_whole(detail) and view.matching() is not None
    banded = can_be_drawn and bool(result.pairs) and not drawn_whole
    return render(
        " · ".join(filter(None, [result.profile.reading.title, count.headline(view)])),
        blocks,
        scores=charts.scores_chart(view),
        pairs=drawn_whole,
        bands=charts.bands_chart(result) if banded else None,
        band_table=[*proof.summed(result, charts.KEYED)][-1] if banded and listed else None,
    )
