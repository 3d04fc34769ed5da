"""Blocks laid out as one page that needs no network and no script."""

from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined, Template
from markupsafe import Markup

from plurality_veto_cli.report.blocks import Block
from plurality_veto_cli.text.names import make_printable


def render(title: str, blocks: Iterable[Block]) -> Iterator[str]:
    """Give the page's HTML, a piece at a time."""
    return _load_template().generate(title=title, blocks=blocks)


@cache
def _load_template() -> Template:
    """Return the page's Jinja template, which escapes all text and refuses an undefined name."""
    environment = Environment(
        loader=FunctionLoader(lambda name: (files(__package__) / name).read_text("utf-8")),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_finalise_value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("page.html.jinja")


def _finalise_value(value: object) -> object:
    """Round a coordinate, and write out any control character in a text."""
    if isinstance(value, float):
        return f"{value:.1f}".removesuffix(".0")
    if isinstance(value, str) and not isinstance(value, Markup):
        return make_printable(value)
    return value
