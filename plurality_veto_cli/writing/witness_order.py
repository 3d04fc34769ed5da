"""The order file that `winners --witness` prints: an order under which some candidate wins."""

from collections.abc import Iterable, Iterator, Sequence

from plurality_veto_cli.text import names


def write_order_file(candidates: Sequence[str], turns: Iterable[tuple[int, int]]) -> Iterator[str]:
    """Give an order file's lines. Each turn is the index of a ballot, and of whom it vetoes."""
    cells = list(map(names.to_csv_cell, candidates))
    yield "ballot,vetoes\n"
    for ballot, vetoed in turns:
        yield f"{ballot + 1},{cells[vetoed]}\n"
