"""Building a folder's contests again from the original files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from plurality_veto_cli.checker.core.claims import FalseClaim, require
from plurality_veto_cli.checker.verify import CheckedResult, check_inputs
from plurality_veto_cli.documents.contests import choose_contest_name
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.summary import PublishedContest
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish.building import list_ranked_contests
from plurality_veto_cli.publish.checking import other_editions
from plurality_veto_cli.publish.checking.announced import options_for
from plurality_veto_cli.publish.checking.contest import (
    RebuiltContest,
    count_again,
    has_these_ballots,
)
from plurality_veto_cli.publish.checking.rolls import ObserverRolls
from plurality_veto_cli.publish.checking.stored import (
    StoredFolder,
    input_errors_as_false_claims,
    naming_the_contest,
)
from plurality_veto_cli.publish.contest import describe_originals, gives_the_same_ballots
from plurality_veto_cli.reading import pipeline
from plurality_veto_cli.reading.explain import option_effects
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text import names


class OriginalFiles:
    """The original files of a folder. What is found of them is added to the `verdict`.

    They may be given in any order, unless the folder hides their hashes. An audit has them read
    with `keep_locations`.
    """

    def __init__(
        self,
        folder: StoredFolder,
        sources: Sequence[InputFile],
        verdict: Verdict,
        *,
        keep_locations: bool,
    ) -> None:
        self._folder, self._verdict, self._keep_locations = folder, verdict, keep_locations
        index_by_hash = {file.sha256: index for index, file in enumerate(folder.summary.inputs)}
        are_known = len(index_by_hash) == len(sources) and all(
            source.sha256 in index_by_hash for source in sources
        )
        self._sources = (
            sorted(sources, key=lambda source: index_by_hash[source.sha256])
            if are_known
            else sources
        )

    def check_hashes(self) -> None:
        """Require each original to have the summary's hash for it, unless those are hidden."""
        inputs = self._folder.summary.inputs
        if not inputs:
            self._verdict.not_checked.append(
                "That these are the very files that were counted. The folder hides the originals' "
                "hashes, so only the ballots and figures that they give are compared."
            )
            return
        claimed = [{"name": file.name, "sha256": file.sha256} for file in inputs]
        self._verdict.checks += check_inputs(claimed, self._sources)
        self._verdict.not_checked += [
            f"That the original file {source.name} was called {names.quoted(file.name)}."
            for file, source in zip(inputs, self._sources, strict=True)
            if file.name != source.name
        ]

    def check_which_are_left_out(self) -> int:
        """Check that the folder may lack the contests that it does, and return their number."""
        lines, election = self._folder.summary.contests, self._folder.election
        options = self._folder.reading_of(lines[0])
        titles = list_ranked_contests(self._sources, options)
        if not (election and (election.contest_settings or election.settings.get("contest"))):
            self._check_that_it_has_them_all(titles, options)
        return max(len(titles) - len(lines), 0)

    def _check_that_it_has_them_all(self, titles: Sequence[str], options: ReadOptions) -> None:
        """Doubt a folder that lacks some of the originals' contests; with several, require all.

        Without an election file, only `--contest` leaves any out, and it keeps just one.
        """
        lines = self._folder.summary.contests
        listed = [names.comparison_key(line.contest) for line in lines]
        if missing := [
            names.quoted(title) for title in titles if names.comparison_key(title) not in listed
        ]:
            doubt = f"The originals also have {names.listing(missing)}, which this folder has not."
            self._verdict.doubts.append(doubt)
            self._verdict.not_checked.append(
                "That the contests which it lacks were to be left out."
            )
        if len(lines) > 1 and self._folder.is_this_edition:
            with input_errors_as_false_claims("the originals cannot be read as the summary says. "):
                ranked = pipeline.ranked_contest_titles(
                    self._sources, replace(options, contest=None)
                )
            in_words = names.listing(map(names.quoted, ranked)) or "one contest"
            require(
                [line.options.get("contest") for line in lines] == ranked,
                f"the originals have {in_words}, and this folder does not have just those.",
            )

    def rebuild(
        self, proved: Sequence[CheckedResult | None], rolls: ObserverRolls
    ) -> Iterator[RebuiltContest]:
        """Read each contest as the summary says, and count it as its proved result says."""
        lines = self._folder.summary.contests
        readings = []
        for line in lines:
            with naming_the_contest(line):
                readings.append(rolls.options_with_roll(line))
        outcomes = pipeline.read_contests(
            self._sources, readings, keep_locations=self._keep_locations
        )
        for line, checked, options, outcome in zip(lines, proved, readings, outcomes, strict=True):
            with naming_the_contest(line):
                yield self._rebuild_one(line, checked, options, outcome)

    def check_as_announced(
        self, contests: Sequence[RebuiltContest], election: ElectionFile
    ) -> None:
        """Require the originals, read as an election file says, to give each contest's ballots."""
        for contest in contests:
            with naming_the_contest(contest.line):
                self._check_one_as_announced(contest, election)

    def _check_one_as_announced(self, contest: RebuiltContest, election: ElectionFile) -> None:
        """Require the same ballots under the announced options, and note any that differ."""
        original, recorded = contest.rebuilt.original, self._folder.reading_of(contest.line)
        announced = options_for(election, contest.line).reading
        expected = replace(announced, by=None, contest=announced.contest or recorded.contest)
        if original is None or expected.recorded() == recorded.recorded():
            return
        is_same = gives_the_same_ballots(self._sources, expected, original)
        require(is_same, "read as the election file says, the originals give other ballots.")
        differing = [
            name for name, value in vars(recorded).items() if value != getattr(expected, name)
        ]
        self._verdict.not_checked.append(
            f"That the originals were read with the summary's {names.listing(map(flag, differing))}"
            ". The election file says otherwise, but gives the same ballots."
        )

    def _rebuild_one(
        self,
        line: PublishedContest,
        checked: CheckedResult | None,
        options: ReadOptions,
        outcome: Profile | InputError,
    ) -> RebuiltContest:
        """Build one contest again from the outcome of reading the originals."""
        if isinstance(outcome, pipeline.NoBallots) and checked is None:
            contest = describe_originals(self._contest_name(line, options, outcome), options, None)
            return RebuiltContest(line, None, contest)
        if isinstance(outcome, Profile):
            original = outcome
        else:
            original = self._read_though_refused(outcome, options, checked)
        contest = describe_originals(self._contest_name(line, options, original), options, original)
        if checked is None:
            require(
                not original.weight, "it is listed with no ballots, and the originals have some."
            )
            return RebuiltContest(line, None, contest)
        ballots = original
        if not self._folder.is_this_edition:
            ballots = other_editions.with_the_published_names(
                original,
                self._sources,
                options,
                checked,
                self._verdict,
                keep_locations=self._keep_locations,
            )
        if options.contest and not original.reading.title:
            unnamed = f"That the contest is {names.quoted(line.contest)}. The originals name none."
            self._verdict.not_checked.append(unnamed)
        if len(self._sources) > 1 and not self._folder.summary.inputs:
            require(
                has_these_ballots(checked, ballots),
                "its ballots are not those of the originals, in the order in which they are given.",
            )
        contest = count_again(contest, ballots, checked)
        effects = option_effects.describe_option_effects(original, self._sources, options)
        return RebuiltContest(line, checked, contest, effects, ballots)

    def _read_though_refused(
        self, error: InputError, options: ReadOptions, checked: CheckedResult | None
    ) -> Profile:
        """Return a contest that this release refuses to read, or else find the folder wrong.

        Only a folder of another edition is given this second try.
        """
        if not self._folder.is_this_edition:
            profile = other_editions.read_under_an_offered_flag(
                self._sources, options, checked, self._verdict, keep_locations=self._keep_locations
            )
            if profile:
                return profile
        raise FalseClaim(f"the originals cannot be read as the summary says. {error}")

    def _contest_name(
        self, line: PublishedContest, options: ReadOptions, outcome: Profile | InputError
    ) -> str:
        """Return the name that `publish` gives a contest. Another edition may keep its fallback."""
        election_options = Options(options, RuleOptions(), title=self._folder.summary.title)
        if not self._folder.is_this_edition and line.contest == choose_contest_name(
            election_options, None
        ):
            return line.contest
        return choose_contest_name(election_options, outcome)
