"""Signs that the files are not one election, with each ballot in it once."""

from collections.abc import Iterator
from itertools import combinations

from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.contests import have_the_same_field
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.text.names import comparison_key, listing, quoted


def _same_file(usage: NameStatistics) -> Iterator[FoundDoubt]:
    seen: dict[str, RawBallots] = {}
    for file, source in zip(usage.files, usage.profile.reading.inputs, strict=True):
        if (other := seen.setdefault(source.sha256, file)) is not file and file.rows:
            text = f"{file.label}: this is the same as {other.label}, so its ballots come twice."
            yield FoundDoubt("same file", text, stops=True, otherwise="Give each file once.")


def _other_contests(usage: NameStatistics) -> Iterator[FoundDoubt]:
    files = [file for file in usage.files if file.rows][:50]
    for one, other in combinations(files, 2):
        titles = {comparison_key(file.plan.contest) for file in (one, other)}
        if len(titles - {""}) > 1 and not have_the_same_field(one, other):
            text = (
                f"{other.label}: its contest is {quoted(other.plan.contest)}, but {one.label} has "
                f"{quoted(one.plan.contest)}, with other candidates."
            )
            yield FoundDoubt("contests", text, stops=True, otherwise="Count each by itself.")
            return
    rosters = {
        frozenset(f.declared): f.label for f in files if f.declared and f.plan.format != "hart"
    }
    if len(rosters) > 1:
        yield FoundDoubt(
            "rosters", f"{listing(rosters.values())} list different candidates. All stand."
        )


SIGNS = (_same_file, _other_contests)
