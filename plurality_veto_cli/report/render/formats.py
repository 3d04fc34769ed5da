"""Every value of `--format`, with the renderer that writes it. This is the only list of them."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.render import text


class Screen(NamedTuple):
    """What the place that the output goes to can show. The defaults are for a file or a pipe."""

    width: int = 80
    has_colour: bool = False


class Renderer(Protocol):
    """A function that writes an answer in one format."""

    def __call__(self, answer: Answer, screen: Screen, /) -> Iterable[str]:
        """Give the output, a piece at a time."""


class OutputFormat(NamedTuple):
    """One value of `--format`."""

    render: Renderer
    shows_blocks: bool = False
    """Whether it lays out `Answer.blocks`, so that what only a report shows must be worked out."""
    is_for_every_command: bool = False
    """If not, a command offers it only by naming it in `flags.output_format`."""


def _render_text(answer: Answer, screen: Screen) -> Iterable[str]:
    """Lay out the report for a terminal or a pipe."""
    return text.render(answer.blocks(), screen.width, colour=screen.has_colour)


DEFAULT_FORMAT = "text"
ELECTION_FILE_FORMAT = "election"
OUTPUT_FORMATS = {
    DEFAULT_FORMAT: OutputFormat(_render_text, shows_blocks=True, is_for_every_command=True),
    "json": OutputFormat(lambda answer, _: answer.json(), is_for_every_command=True),
    "csv": OutputFormat(lambda answer, _: answer.csv()),
    "winner": OutputFormat(lambda answer, _: answer.winners()),
    "html": OutputFormat(lambda answer, _: answer.page()),
    ELECTION_FILE_FORMAT: OutputFormat(lambda answer, _: answer.election_file()),
}
