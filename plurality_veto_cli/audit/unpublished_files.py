"""Original files in which no published contest is. Their cards are numbered and counted too."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish.contest import read_despite_doubts
from plurality_veto_cli.reading.contests import titles_by_file
from plurality_veto_cli.reading.plan import ABSENT_LAYOUT
from plurality_veto_cli.reading.sources.files import open_all


def read_unpublished_files(files: Sequence[str], published: Sequence[Profile]) -> Iterator[Profile]:
    """Yield the originals as read for the first contest of each file that has no published one.

    A file that cannot be read so has no cards. A manifest that lists its batches is then refused.
    """
    inputs = published[0].reading.inputs if published else []
    unread = [index for index in range(len(inputs)) if _has_none_of(index, published)]
    if not unread or "-" in files:  # standard input cannot be read again
        return
    with open_all(files) as opened:
        by_hash = {source.sha256: source for source in opened}
        if by_hash.keys() != {file.sha256 for file in inputs}:
            return
        sources = [by_hash[file.sha256] for file in inputs]
        for index in unread:
            with suppress(InputError):
                if titles := titles_by_file([sources[index]], ReadOptions())[0]:
                    options = ReadOptions(contest=titles[0])
                    yield read_despite_doubts(sources, options, keep_locations=True)


def _has_none_of(file_index: int, contests: Sequence[Profile]) -> bool:
    """Whether the file at this index has none of these contests."""
    plans = (contest.reading.inputs[file_index].plan or {} for contest in contests)
    return all(plan.get("layout") == ABSENT_LAYOUT for plan in plans)
