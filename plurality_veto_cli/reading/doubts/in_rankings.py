"""Signs that a Python program gave its rankings in another shape than it meant to."""

import re
from collections import Counter
from collections.abc import Iterator

from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.thresholds import ENOUGH


def _has_no_second_rank(usage: NameStatistics) -> bool:
    """Whether these are rankings from Python, and none of them goes on after its first rank."""
    return usage.is_from_python and all(len(row.ranks) == 1 for row in usage.sample)


def _one_list_too_many(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt ballots that are mostly one tie and nothing else, as a ranking within a list is."""
    if not _has_no_second_rank(usage):
        return
    tied = sum(row.rows for row in usage.sample if len(row.ranks[0]) > 1)
    if tied > 1 and 2 * tied > usage.rows:
        text = (
            f"{usage.label}: most ballots are one tie, and none has a second rank. An inner list "
            "is a tie, so each ranking may be inside one list too many."
        )
        yield FoundDoubt("no second choice", text, stops=tied >= ENOUGH)


def _names_not_split(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop at names such as "Ash, Oak" and "Oak, Ash", whose parts come again in other names."""
    if not _has_no_second_rank(usage):
        return
    parts = Counter(
        part for c in usage.unvouched for part in set(re.split(r"\s*[,;|>]\s*", usage.names[c]))
    )
    if sum(names > 1 for names in parts.values()) > 1:
        text = (
            f"{usage.label}: no ballot has a second rank, and its one name looks like several. "
            "Split each into a list of names."
        )
        yield FoundDoubt("no second choice", text, stops=True, of_names=True)


SIGNS = (_one_list_too_many, _names_not_split)
