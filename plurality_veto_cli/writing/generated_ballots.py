"""Writing the invented ballots of `generate`, in a format that is named or that a path implies."""

import os
from collections.abc import Iterable, Iterator, Sequence

from plurality_veto_cli.model.profile import Ranking
from plurality_veto_cli.writing.converted_ballots import WRITERS, BallotsToWrite, rank_columns

GENERATED_WRITERS = {"csv": rank_columns, "blt": WRITERS["blt"], "yaml": WRITERS["yaml"]}
DEFAULT_GENERATED_FORMAT = "csv"


def format_for_path(path: str | None) -> str:
    """Return the format that a file's ending names, or else the default one."""
    ending = os.path.splitext(path or "")[1].removeprefix(".").lower().replace("yml", "yaml")
    return ending if ending in GENERATED_WRITERS else DEFAULT_GENERATED_FORMAT


def write_generated(
    candidates: Sequence[str], rankings: Iterable[Ranking], model: str, file_format: str
) -> Iterator[str]:
    """Give the lines of a file with a ballot for each ranking. Its title names the model."""
    rows = ((ranking, 1, "") for ranking in rankings)
    ballots = BallotsToWrite(candidates, rows, f"Invented: {model} model")
    return GENERATED_WRITERS[file_format](ballots)
