"""Signs that the files are not one election, with each ballot in it once."""

from collections.abc import Iterator
from itertools import combinations

from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.contests import share_most_candidates
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.text.names import comparison_key, listing, quoted

_MOST_COMPARED = 50
"""Files. Each pair of them is compared."""


def _doubt_repeated_files(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop at each file with ballots that has the same bytes as an earlier one."""
    first_by_hash: dict[str, RawBallots] = {}
    for file, source in zip(statistics.files, statistics.profile.reading.inputs, strict=True):
        first = first_by_hash.setdefault(source.sha256, file)
        if first is not file and file.rows:
            text = f"{file.label}: this is the same as {first.label}, so its ballots come twice."
            yield FoundDoubt("same file", text, stops=True, otherwise="Give each file once.")


def _doubt_different_contests(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop at two files that differ in title and candidates; or else doubt rosters that differ."""
    files = [file for file in statistics.files if file.rows][:_MOST_COMPARED]
    for one, other in combinations(files, 2):
        titles = {comparison_key(file.plan.contest) for file in (one, other)} - {""}
        if len(titles) > 1 and not share_most_candidates(one, other):
            text = (
                f"{other.label}: its contest is {quoted(other.plan.contest)}, but {one.label} has "
                f"{quoted(one.plan.contest)}, with other candidates."
            )
            yield FoundDoubt("contests", text, stops=True, otherwise="Count each by itself.")
            return
    with_rosters = [
        file
        for file in files
        if file.declared and not file.plan.format_traits.lists_only_marked_candidates
    ]
    label_by_roster = {frozenset(file.declared): file.label for file in with_rosters}
    if len(label_by_roster) > 1:
        text = f"{listing(label_by_roster.values())} list different candidates. All stand."
        yield FoundDoubt("rosters", text)


CHECKS = (_doubt_repeated_files, _doubt_different_contests)
