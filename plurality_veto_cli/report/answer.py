"""What a command has to print, in each of the forms that it can give."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from plurality_veto_cli.report.blocks import Block
from plurality_veto_cli.text.names import escape_seed_in_json, make_printable

Text = Callable[[], Iterable[str]]
"""A function that gives some text, a piece at a time."""


def _not_offered() -> Iterable[str]:
    """Stand in for a form that a command does not have, and so must not list under `--format`."""
    raise NotImplementedError("This command lists a format for which its Answer has nothing.")


class Answer(NamedTuple):
    """A function for each form of a command's output. Only the one that is wanted is called."""

    blocks: Callable[[], Iterable[Block]]
    """The report."""
    json: Text
    csv: Text = _not_offered
    page: Text = _not_offered
    winners: Text = _not_offered
    """Their names, a line each."""
    election_file: Text = _not_offered

    @staticmethod
    def of(data: Any, blocks: Callable[[], Iterable[Block]]) -> "Answer":
        """Return the answer of a command that has only a report, and this data as its JSON."""
        return Answer(blocks, lambda: json_lines(data))


def json_lines(data: Any) -> Iterator[str]:
    """Give the data as indented JSON that is safe to show on a terminal."""
    import json

    text = escape_seed_in_json(json.dumps(data, ensure_ascii=False, indent=2))
    return (make_printable(line) + "\n" for line in text.split("\n"))
