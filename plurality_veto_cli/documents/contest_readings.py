"""Reading several contests from the same files, where some may fail and others not."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from plurality_veto_cli.documents.contests import choose_contest_name
from plurality_veto_cli.errors import CollectedErrors, InputError
from plurality_veto_cli.model.picture import TablePicture
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.reading.explain.table_pictures import draw_table
from plurality_veto_cli.reading.pipeline import NoBallots, read_contests
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text import names

_MOST_FILES_DRAWN = 3
"""The parts of one export are all alike, so a few pictures are enough."""


class ContestReading(NamedTuple):
    """What came of reading one contest."""

    name: str
    options: Options
    outcome: Profile | InputError

    @property
    def profile(self) -> Profile | None:
        """The ballots; or None if no record has the contest, or it could not be read."""
        return self.outcome if isinstance(self.outcome, Profile) else None

    @property
    def problem(self) -> str:
        """Why it could not be read; or "" if it could, or if only no record has it."""
        return "" if isinstance(self.outcome, Profile | NoBallots) else str(self.outcome)


def read_each_contest(
    sources: Sequence[InputFile], contest_options: Sequence[Options]
) -> Iterator[ContestReading]:
    """Read a contest for each set of options, in one pass over the files."""
    outcomes = read_contests(sources, [options.reading for options in contest_options])
    for options, outcome in zip(contest_options, outcomes, strict=True):
        yield ContestReading(choose_contest_name(options, outcome), options, outcome)


def collect_problems(problems: Iterable[tuple[str, str]]) -> CollectedErrors:
    """Turn pairs of a contest's name and its problem into one error for each distinct problem."""
    contests_by_problem: dict[str, list[str]] = {}
    for contest, problem in problems:
        contests_by_problem.setdefault(problem, []).append(contest)
    return CollectedErrors(
        f"{names.listing(contests)}: {problem}" for problem, contests in contests_by_problem.items()
    )


def draw_tables(
    sources: Sequence[InputFile],
    contest_options: Sequence[Options],
    *,
    show_voters: bool,
    is_refused: bool,
) -> list[TablePicture]:
    """Return a picture of each table among the first few files, with its roles in each contest."""
    readings = [options.reading for options in contest_options]
    pictures = (
        draw_table(source, readings, show_voters=show_voters, is_refused=is_refused)
        for source in sources[:_MOST_FILES_DRAWN]
    )
    return [picture for picture in pictures if picture]
