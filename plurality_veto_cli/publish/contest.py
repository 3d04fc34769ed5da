"""One contest, counted from the very bytes that are published."""

from dataclasses import dataclass, replace
from io import BytesIO

from plurality_veto_cli import counting
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.summary import BALLOTS, Accounting, PublishedContest
from plurality_veto_cli.options import ReadOptions, RuleOptions
from plurality_veto_cli.profile import Doubt, Profile
from plurality_veto_cli.publish.doubts import in_public
from plurality_veto_cli.reading import Stopped, read_sources, sorting
from plurality_veto_cli.reading.sources.files import Source
from plurality_veto_cli.report.converted import WRITERS, Convertible
from plurality_veto_cli.result import Result


@dataclass
class CountedContest:
    name: str
    options: ReadOptions
    original: Profile | None = None
    """None where no record has the contest."""
    ballots: bytes = b""
    result: Result | None = None
    """None where no ballot ranks anyone."""

    def line(self, folder: str | None) -> PublishedContest:
        original, result, options = self.original, self.result, self.options.recorded()
        if roll := self.options.roll:
            options["roll"] = roll.recorded
        turnout = original.reading.turnout if original else None
        return PublishedContest(
            contest=self.name,
            folder=folder,
            winners=list(result.winners if result else ()),
            elected=list(result.elected if result else ()),
            undecided=list(result.undecided if result else ()),
            ballots=Accounting(**original.accounting) if original else Accounting(0, 0, {}),
            doubts=in_public(original.reading.doubts if original else ()),
            options=options,
            turnout=turnout.voted if turnout else None,
            turnout_weight=turnout.weights_as_json if turnout else None,
            drawn=list(result.drawn if result else ()),
        )

    def as_tabulated(self) -> Result:
        """Return the result with all that is known of the original files, for whoever counts."""
        assert self.original and self.result
        return replace(
            self.result, profile=replace(self.result.profile, reading=self.original.reading)
        )

    def as_shown(self) -> Result:
        """For the page: with the original's accounting, and only what is public of the rest."""
        assert self.original and self.result
        profile, was = self.result.profile, self.original.reading
        reading = replace(
            profile.reading,
            title=self.name,
            set_aside=was.set_aside,
            marks_discarded=was.marks_discarded,
            turnout=was.turnout,
            doubts=[Doubt("", text) for text in in_public(was.doubts)],
        )
        return replace(self.result, profile=replace(profile, voters=None, reading=reading))


def keeps_the_order(rule: str, options: ReadOptions) -> bool:
    return rule != "simultaneous" and not options.sort_ballots


def counted(contest: CountedContest, rule: str, given: RuleOptions) -> CountedContest:
    original = contest.original
    assert original
    if rule == "simultaneous":
        original = sorting.by_ranking(original)
    text = "".join(WRITERS["csv"](Convertible.of(replace(original, voters=None))))
    ballots = text.encode(errors="backslashreplace")
    profile = _read_back(ballots, original)
    # The options may refer to what the published file leaves out. None of it enters a result.
    was = original.reading
    reading = replace(
        profile.reading,
        seats=was.seats,
        withdrawn=was.withdrawn,
        names_not_standing=was.names_not_standing,
    )
    profile = replace(profile, voters=original.voters, reading=reading)
    result = counting.with_order_check(counting.count(profile, rule, given))
    return replace(contest, ballots=ballots, result=counting.explained(result))


def _read_back(ballots: bytes, original: Profile) -> Profile:
    def read(options: ReadOptions) -> Profile:
        return read_sources([Source(BALLOTS, BALLOTS, BytesIO(ballots))], options)

    def said(profile: Profile) -> tuple[object, ...]:
        rankings = [profile.rankings[row] for row in profile.rows]
        return profile.candidates, rankings, list(profile.weights or [1] * len(rankings))

    try:
        profile = read(ReadOptions(peers=original.peers))
    except Stopped:  # the same doubt was settled on the originals
        profile = read(ReadOptions(peers=original.peers, accept_reading=True))
    if said(profile) != said(original):
        raise InputError("its ballots would not be the same if read back from a CSV file.")
    return profile
