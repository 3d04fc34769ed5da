"""How the ballots use each name: what the signs of a misread are judged by."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from plurality_veto_cli.catalogue import IN_MEMORY
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.assembly.profile import SampledRows, place
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.voters.screening import Screening
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount

_MOST_RANKINGS = 100_000
"""How a name is used shows in so many distinct rankings, and more would only take longer."""


class FoundDoubt(NamedTuple):
    kind: str
    text: str
    stops: bool = False
    offers: tuple[Offer, ...] = ()
    otherwise: str = ""
    of_names: bool = False
    """Whether a roster settles it."""
    explains_all: bool = False
    """Whether the ballots are so far from a ranking that no other sign is worth a look."""
    private: str = ""


class NameStatistics:
    def __init__(
        self,
        profile: Profile,
        files: Sequence[RawBallots],
        unread: Sequence[list[UnreadPart]],
        sample: Sequence[SampledRows],
        screening: Screening,
        options: ReadOptions,
    ) -> None:
        self.profile, self.files, self.options = profile, files, options
        self.screening, self.unread = screening, unread
        """`unread` has what was left of each file."""
        self.sample = [row for row in sample if row.ranks]
        self.rows = sum(row.rows for row in self.sample)
        self.names = profile.candidates
        self.guessed = any(source.guessed for source in profile.reading.inputs)
        self.is_from_python = files[0].plan.format == IN_MEMORY
        self.index = {names.comparison_key(name): c for c, name in enumerate(self.names)}
        self.label = next(file.label for file in files if file.rows)
        vouched = set(map(names.comparison_key, [*options.candidates, *options.alias.values()]))
        self.unvouched = [c for known, c in self.index.items() if known not in vouched]
        """The candidates that the user has not named."""
        listed = {
            k for file in files if file.plan.cleaned or not file.plan.columns for k in file.declared
        }
        self.unlisted = [
            c for c in self.unvouched if names.comparison_key(self.names[c]) not in listed
        ]
        """Those that no file's own roster names either. A row of headers is no roster."""
        self._holding: dict[int, set[int]] = {}

    def shown(self, candidate: int) -> str:
        return names.quoted(names.without_personal_data(self.names[candidate]))

    def holding(self, candidate: int) -> set[int]:
        """The rankings that have a candidate. It takes a pass, so ask only about a suspect."""
        if candidate not in self._holding:
            self._holding[candidate] = {
                index for tier in self._tiers_of[candidate] for index in self._by_tier[tier]
            }
        return self._holding[candidate]

    @cached_property
    def _by_tier(self) -> dict[tuple[int, ...], list[int]]:
        found: dict[tuple[int, ...], list[int]] = {}
        for index, ranking in enumerate(self.profile.rankings[:_MOST_RANKINGS]):
            for tier in ranking:
                found.setdefault(tier, []).append(index)
        return found

    @cached_property
    def _tiers_of(self) -> list[list[tuple[int, ...]]]:
        found: list[list[tuple[int, ...]]] = [[] for _ in self.names]
        for tier in self._by_tier:
            for candidate in tier:
                found[candidate].append(tier)
        return found

    def ballots(self, *candidates: int) -> Amount:
        """How many rank all of these."""
        together = set.intersection(*map(self.holding, candidates))
        return sum(map(self.profile.totals.__getitem__, together))

    def place(self, candidate: int) -> str:
        """Where a candidate is first ranked."""
        rows = (r for r, held in enumerate(self.profile.rows) if held in self.holding(candidate))
        row = next(rows, None) if self.holding(candidate) else None
        return self.label if row is None else place(self.files, row)

    @cached_property
    def written(self) -> list[SampledRows]:
        """The sampled rows in which a name is written at each rank, as against under a header."""
        layouts = [(row, row.file.plan.traits) for row in self.sample]
        return [row for row, traits in layouts if not (traits.has_rank_numbers or traits.has_ticks)]

    @cached_property
    def held(self) -> Counter[int]:
        """How many of the `written` rows have each candidate."""
        held: Counter[int] = Counter()
        for row in self.written:
            for candidate in {*chain(*row.ranks)}:
                held[candidate] += row.rows
        return held
