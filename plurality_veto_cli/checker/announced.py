"""Whether a result, already found sound, was counted as the election file and the seed say."""

from collections.abc import Mapping, Sequence
from typing import Any

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.core.ballots import Ballots
from plurality_veto_cli.checker.core.claims import FalseClaim, require
from plurality_veto_cli.checker.differences.difference import Difference, describe_difference
from plurality_veto_cli.checker.differences.in_counting import differences_in_counting
from plurality_veto_cli.checker.differences.in_reading import (
    comparable,
    differences_in_candidates,
    differences_in_published_reading,
    differences_in_reading,
    differences_in_roll,
)
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.counting import DEFAULT_ORDER
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text import names


def as_announced(file: ElectionFile, result: Mapping[str, Any], seed: str | None) -> Options:
    """Return the options that an election file gives for the contest that a result is of."""
    typed = {} if seed is None else {"seed": seed}
    if not file.contest_settings:
        return Options.of(file.with_flags(typed))
    plans = result.get("reading")
    sources = [result["options"], *(plans if type(plans) is list else ())]
    known_as = [source.get("contest") for source in sources if type(source) is dict]
    titles = [title for title in known_as if type(title) is str]
    whole = [
        c
        for title in titles[::-1]
        for c in file.contests
        if names.comparison_key(c) == names.comparison_key(title)
    ]
    for title in (*whole, *titles, None):
        try:
            contest = file.entry_for(title)["contest"]
        except InputError:
            continue
        return Options.of(file.with_flags({**typed, "contest": contest}))
    raise FalseClaim("options: not counted as announced. The election file has no such contest.")


class Announcement:
    """What was announced before a count: the options of an election file, a seed, or both."""

    def __init__(self, options: Options | None, seed: str | None, seed_flag: str) -> None:
        self._options, self._seed_flag = options, seed_flag
        self._seed = options.counting.seed if options else seed

    def check(
        self,
        verdict: Verdict,
        reading: ReadOptions,
        sources: Sequence[InputFile],
        profile: Profile,
        ballots: Ballots,
    ) -> None:
        """Check that a result's ballots were read and counted as announced."""
        found: list[Difference] = []
        if self._options:
            found += differences_in_counting(verdict, self._options, profile, ballots)
            found += differences_in_reading(reading, self._options.reading, sources, profile)
            found += differences_in_roll(reading, self._options)
        self._conclude(verdict, found)

    def check_published(
        self,
        verdict: Verdict,
        reading: Mapping[str, Any] | None,
        profile: Profile,
        ballots: Ballots,
    ) -> None:
        """Check a published result. `reading` is how its ballots are said to have been made.

        `profile` has those ballots, with the voters' ids if the originals are at hand.
        """
        found: list[Difference] = []
        if options := self._options:
            found += differences_in_counting(verdict, options, profile, ballots)
            found += differences_in_candidates(options.reading, profile)
            if reading is not None:
                found += differences_in_published_reading(reading, options)
        self._conclude(verdict, found)

    def check_live(self, verdict: Verdict, candidates: Sequence[str]) -> None:
        """Check that a live vote had the announced rule, order and candidates."""
        found: list[Difference] = []
        if options := self._options:
            roster = options.reading.candidates or candidates
            found.append(("rule", verdict.rule, options.rule or verdict.rule))
            found.append(
                ("order", verdict.options["order"], options.counting.order or DEFAULT_ORDER)
            )
            if comparable("candidates", roster) != comparable("candidates", candidates):
                found.append(("candidates", candidates, roster))
        self._conclude(verdict, found)

    def _conclude(self, verdict: Verdict, found: list[Difference]) -> None:
        """Compare the seed too. Raise `FalseClaim` with all that differs, if anything does."""
        recorded = verdict.options
        if self._seed is not None:
            found.append(("seed", recorded.get("seed"), self._seed))
            found.append(("draw", "draw" in recorded, RULES[verdict.rule].is_lottery))
        elif self._options and "seed" in recorded:
            verdict.doubts.append(
                f"The seed {names.quote_seed(recorded['seed'])} is taken on trust. Check it "
                f"with {self._seed_flag}."
            )
        differences = dict.fromkeys(
            describe_difference(*difference)
            for difference in found
            if difference[1] != difference[2]
        )
        require(not differences, f"options: not counted as announced. {' '.join(differences)}")
        if self._options:
            verdict.checks.append("It was counted as the election file says.")
        if self._seed is not None:
            verdict.checks.append(f"Its seed is {names.quote_seed(self._seed)}.")
