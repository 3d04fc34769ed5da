"""One contest, counted from the very bytes that are published."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from io import BytesIO

from msgspec import structs

from plurality_veto_cli import counting
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Doubt, Profile, ReadingRecord
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.model.summary import BALLOTS, Accounting, PublishedContest
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish.doubts import describe_in_public
from plurality_veto_cli.reading.assembly import sorting
from plurality_veto_cli.reading.pipeline import StoppedByDoubt, have_same_ballots, read_election
from plurality_veto_cli.reading.sources.files import InputFile, Source
from plurality_veto_cli.rules.places import EXHAUSTED
from plurality_veto_cli.writing.converted_ballots import WRITERS, BallotsToWrite


@dataclass(frozen=True)
class CountedContest:
    """A contest as it is published: its line in the summary, its ballots.csv and its result."""

    line: PublishedContest
    """Its line in the summary. It is given its folder when the whole is built."""
    original: Profile | None = None
    """None where no record has the contest, or the original files are not at hand."""
    ballots: bytes = b""
    result: Result | None = None
    """None where no ballot ranks anyone."""

    def as_tabulated(self) -> Result:
        """Return the result as `tabulate` has it, with all that reading the originals found."""
        assert self.original and self.result
        return replace(
            self.result, profile=replace(self.result.profile, reading=self.original.reading)
        )

    def as_shown(self) -> Result:
        """Return the result for the public pages, with only what `line` says of the originals."""
        assert self.result
        line, counted_at_first = self.line, self.result.profile.counted
        weighting = {name: value for name, value in line.options.items() if name == "roll_weight"}

        def with_public_reading(count: Result) -> Result:
            set_aside = dict(line.ballots.set_aside)
            if count.profile.counted < counted_at_first:
                set_aside[EXHAUSTED] = counted_at_first - count.profile.counted
            reading = replace(
                count.profile.reading,
                options={**count.profile.reading.options, **weighting},
                title=line.contest,
                seats=line.seats_in_file,
                set_aside=set_aside,
                marks_discarded=line.marks_discarded,
                doubts=[Doubt("", text) for text in line.doubts],
            )
            return replace(count, profile=replace(count.profile, voters=None, reading=reading))

        return counting.with_later_counts(list(map(with_public_reading, self.result.counts)))


def describe_originals(name: str, options: ReadOptions, original: Profile | None) -> CountedContest:
    """Return a contest that is not yet counted, with all that is public of its original files."""
    recorded_options = options.recorded() | (
        {"roll": options.roll.recorded} if options.roll else {}
    )
    reading = original.reading if original else ReadingRecord()
    line = PublishedContest(
        contest=name,
        folder=None,
        winners=[],
        elected=[],
        undecided=[],
        ballots=Accounting(**original.accounting) if original else Accounting(0, 0, {}),
        doubts=describe_in_public(reading.doubts),
        options=recorded_options,
        turnout=reading.turnout.voted if reading.turnout else None,
        turnout_weight=reading.turnout.weights_as_json if reading.turnout else None,
        withdrawn=list(reading.withdrawn),
        marks_discarded=reading.marks_discarded,
        seats_in_file=reading.seats,
    )
    return CountedContest(line, original)


def in_published_order(ballots: Profile, rule: str) -> Profile:
    """Return the ballots in the order in which they are published: sorted, if all veto at once."""
    return sorting.sort_by_ranking(ballots) if RULES[rule].vetoes_at_once else ballots


def count_for_publishing(
    contest: CountedContest, cleaned: Profile, rule: str, rule_options: RuleOptions
) -> CountedContest:
    """Write the `cleaned` ballots without ids, count what was written, and record the outcome."""
    cleaned = in_published_order(cleaned, rule)
    text = "".join(WRITERS["csv"](BallotsToWrite.of(replace(cleaned, voters=None))))
    ballots = text.encode(errors="backslashreplace")
    profile = _read_back(ballots, cleaned)
    # The options may refer to what the published file leaves out. None of it enters a result.
    original_reading = cleaned.reading
    reading = replace(
        profile.reading,
        seats=original_reading.seats,
        withdrawn=original_reading.withdrawn,
        names_not_standing=original_reading.names_not_standing,
    )
    profile = replace(profile, voters=cleaned.voters, reading=reading)
    result = counting.with_explanations(
        counting.with_order_check(counting.count(profile, rule, rule_options))
    )
    line = structs.replace(
        contest.line,
        winners=list(result.winners),
        elected=list(result.elected),
        undecided=list(result.undecided),
        drawn=list(result.drawn),
        ballots=Accounting(profile.read, profile.counted, contest.line.ballots.set_aside),
    )
    return replace(contest, line=line, ballots=ballots, result=result)


def have_the_same_rankings(one: Profile, other: Profile) -> bool:
    """Whether two profiles have the same candidates, and the same rankings and weights in turn."""

    def comparable(profile: Profile) -> tuple[object, ...]:
        rankings = [profile.rankings[row] for row in profile.rows]
        return profile.candidates, rankings, list(profile.weights or [1] * len(rankings))

    return comparable(one) == comparable(other)


def gives_the_same_ballots(
    sources: Sequence[InputFile], options: ReadOptions, original: Profile
) -> bool:
    """Whether the files still give a contest's ballots when they are read under other options."""
    turnout = original.reading.turnout
    options = replace(options, by=None, roll=turnout.roll if turnout else None)
    try:
        return have_same_ballots(read_despite_doubts(sources, options), original)
    except InputError:
        return False


def read_despite_doubts(
    sources: Sequence[InputFile], options: ReadOptions, *, keep_locations: bool = False
) -> Profile:
    """Read one contest, even if a doubt would stop its count."""
    try:
        return read_election(sources, options, keep_locations=keep_locations)
    except StoppedByDoubt as stopped:
        return stopped.profile


def _read_back(ballots: bytes, original: Profile) -> Profile:
    """Return the profile in a ballots.csv's bytes, which must have the original's rankings."""

    def read(options: ReadOptions) -> Profile:
        return read_election([Source(BALLOTS, BALLOTS, BytesIO(ballots))], options)

    try:
        profile = read(ReadOptions(peers=original.peers))
    except StoppedByDoubt:  # the same doubt was settled on the originals
        profile = read(ReadOptions(peers=original.peers, accept_reading=True))
    if not have_the_same_rankings(profile, original):
        raise InputError("its ballots would not be the same if read back from a CSV file.")
    return profile
