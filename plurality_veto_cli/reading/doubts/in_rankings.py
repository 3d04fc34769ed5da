"""Signs that a Python program gave its rankings in another shape than it meant to."""

import re
from collections import Counter
from collections.abc import Iterator

from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.thresholds import ENOUGH


def _has_no_second_rank(statistics: NameStatistics) -> bool:
    """Whether none of the sampled rankings goes on after its first rank."""
    return all(len(row.ranks) == 1 for row in statistics.sample)


def _doubt_one_list_too_many(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt ballots that are mostly one tie and nothing else, as a ranking within a list is."""
    if not _has_no_second_rank(statistics):
        return
    tied = sum(row.rows for row in statistics.sample if len(row.ranks[0]) > 1)
    if tied > 1 and 2 * tied > statistics.sample_size:
        text = (
            f"{statistics.label}: most ballots are one tie, and none has a second rank. An inner "
            "list is a tie, so each ranking may be inside one list too many."
        )
        yield FoundDoubt("no second choice", text, stops=tied >= ENOUGH)


def _doubt_unsplit_names(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop at names such as "Ash, Oak" and "Oak, Ash", whose parts come again in other names."""
    if not _has_no_second_rank(statistics):
        return
    names_with_part = Counter(
        part
        for c in statistics.unvouched
        for part in set(re.split(r"\s*[,;|>]\s*", statistics.names[c]))
    )
    recurring_parts = sum(names > 1 for names in names_with_part.values())
    if recurring_parts > 1:
        text = (
            f"{statistics.label}: no ballot has a second rank, and its one name looks like "
            "several. Split each into a list of names."
        )
        yield FoundDoubt("no second choice", text, stops=True, roster_settles=True)


CHECKS = (_doubt_one_list_too_many, _doubt_unsplit_names)
