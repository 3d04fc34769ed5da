"""What each check for a misreading is given, `NameStatistics`, and yields, `FoundDoubt`."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.catalogue import IN_MEMORY
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.profile import Profile, Tier
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.assembly.profile import SampledRows, place_of_row
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.text.names import comparison_key, hide_addresses, quoted
from plurality_veto_cli.text.numerals import Amount

_MOST_RANKINGS = 100_000
"""How a name is used shows in so many distinct rankings, and more would only take longer."""


class FoundDoubt(NamedTuple):
    """A sign of a misreading as a check finds it, with the advice that goes with it."""

    kind: str
    text: str
    stops: bool = False
    """Whether it would make the count nonsense."""
    offers: tuple[Offer, ...] = ()
    otherwise: str = ""
    """What to do if it stops the count, and no offer passes its trial."""
    roster_settles: bool = False
    """Whether it is a doubt about names, which `--candidates` would end."""
    explains_all: bool = False
    """Whether the ballots are so far from a ranking that no other sign is worth a look."""
    private: str = ""
    """What names a voter. It goes to standard error, and into no report."""


class NameStatistics:
    """A finished reading, with the counts of how its ballots use each name.

    Every check for a misreading is given one. A candidate is an index into `names`.
    """

    def __init__(
        self,
        profile: Profile,
        files: Sequence[RawBallots],
        unread: Sequence[list[UnreadPart]],
        sample: Sequence[SampledRows],
        options: ReadOptions,
    ) -> None:
        self.profile, self.files, self.options = profile, files, options
        self.unread = unread
        """What was left of each file."""
        self.sample = [row for row in sample if row.ranks]
        """The sampled rows that mark some candidate."""
        self.sample_size = sum(row.rows for row in self.sample)
        self.names = profile.candidates
        self.candidate_by_key = {comparison_key(name): c for c, name in enumerate(self.names)}
        self.guessed = any(source.guessed for source in profile.reading.inputs)
        """Whether the layout of some file was inferred."""
        self.is_from_python = files[0].plan.format == IN_MEMORY
        self.label = next(file.label for file in files if file.rows)
        """What messages call the first file with ballots."""
        self._rankings_by_candidate: dict[int, set[int]] = {}

    @cached_property
    def unvouched(self) -> list[int]:
        """The candidates that the user has not named, in `--candidates` or as an alias's end."""
        named = [*self.options.candidates, *self.options.alias.values()]
        vouched = set(map(comparison_key, named))
        return [c for key, c in self.candidate_by_key.items() if key not in vouched]

    @cached_property
    def unlisted(self) -> list[int]:
        """Those of `unvouched` that no file's roster names either. Headers are no roster."""
        with_rosters = [file for file in self.files if file.plan.cleaned or not file.plan.columns]
        listed = {key for file in with_rosters for key in file.declared}
        return [c for c in self.unvouched if comparison_key(self.names[c]) not in listed]

    def quoted_name(self, candidate: int) -> str:
        """Return a candidate's name for a message: in quotes, and without any personal data."""
        return quoted(hide_addresses(self.names[candidate]))

    def rankings_with(self, candidate: int) -> set[int]:
        """Return the ids of the rankings that have a candidate.

        The first call goes through the rankings, so ask only about a suspect.
        """
        if candidate not in self._rankings_by_candidate:
            self._rankings_by_candidate[candidate] = {
                ranking
                for tier in self._tiers_by_candidate[candidate]
                for ranking in self._rankings_by_tier[tier]
            }
        return self._rankings_by_candidate[candidate]

    @cached_property
    def _rankings_by_tier(self) -> dict[Tier, list[int]]:
        """The ids of the rankings that have each tier, among the first `_MOST_RANKINGS`."""
        rankings: dict[Tier, list[int]] = {}
        for ranking_id, ranking in enumerate(self.profile.rankings[:_MOST_RANKINGS]):
            for tier in ranking:
                rankings.setdefault(tier, []).append(ranking_id)
        return rankings

    @cached_property
    def _tiers_by_candidate(self) -> list[list[Tier]]:
        """The distinct tiers that each candidate is in."""
        tiers: list[list[Tier]] = [[] for _ in self.names]
        for tier in self._rankings_by_tier:
            for candidate in tier:
                tiers[candidate].append(tier)
        return tiers

    def ballots_ranking(self, *candidates: int) -> Amount:
        """Return how many ballots rank all of these candidates."""
        rankings = set.intersection(*map(self.rankings_with, candidates))
        return sum(self.profile.totals[ranking] for ranking in rankings)

    def is_always_the_only_rank(self, candidate: int) -> bool:
        """Whether no ballot that ranks a candidate has a second rank."""
        rankings = self.profile.rankings
        return all(len(rankings[ranking]) == 1 for ranking in self.rankings_with(candidate))

    def first_place_of(self, candidate: int) -> str:
        """Return the file and line on which a candidate is first ranked; or else `label`."""
        if rankings := self.rankings_with(candidate):
            for row, ranking in enumerate(self.profile.rows):
                if ranking in rankings:
                    return place_of_row(self.files, row)
        return self.label

    @cached_property
    def name_rows(self) -> list[SampledRows]:
        """The sampled rows that write a name at each rank, as against a mark under a name."""
        layouts = [(row, row.file.plan.traits) for row in self.sample]
        return [row for row, traits in layouts if not (traits.has_rank_numbers or traits.has_ticks)]

    @cached_property
    def rows_naming(self) -> Counter[int]:
        """How many of the `name_rows` have each candidate."""
        rows: Counter[int] = Counter()
        for row in self.name_rows:
            for candidate in set(chain(*row.ranks)):
                rows[candidate] += row.rows
        return rows
