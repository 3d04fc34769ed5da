"""Who stands, with what scores, and the record of how that came about."""

from collections.abc import Sequence

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.traces import Elimination
from plurality_veto_cli.rules.engine.ties import last_choices


class Standing:
    def __init__(self, profile: Profile, labels: Sequence[str], scores: Sequence[int]) -> None:
        self.profile, self.labels = profile, labels
        self.scores = list(scores)
        self.candidates = set(range(len(scores)))
        self.bits = (1 << len(scores)) - 1
        """The same candidates, as the bits of a number."""
        self.eliminations: list[Elimination] = []
        self.vetoed: list[int] = []
        self.tie_sizes = [1] * profile.counted
        self.cached_last_choices: list[Sequence[int] | None] = [None] * len(profile.rankings)
        """Each ranking's last choices, which change only when somebody goes out."""
        self.cached_rankings: list[int] = []
        self._left_out, self._last_choices_by_left_out = (
            profile.left_out,
            dict[int, Sequence[int]](),
        )

    def find_last_choices(self, ranking: int) -> Sequence[int]:
        """Short rankings that leave out the same standing candidates share an answer."""
        left_out = self._left_out[ranking] & self.bits
        if left_out in self._last_choices_by_left_out:
            return self._last_choices_by_left_out[left_out]
        tiers = self.profile.rankings[ranking]
        if not left_out and self.candidates.issuperset(lowest := tiers[-1]):
            return lowest
        last = last_choices(tiers, self.candidates, len(self.scores))
        if left_out:
            self._last_choices_by_left_out[left_out] = last
        return last

    def on_zero_score(self, candidate: int, round_: int) -> None:
        """A score has reached zero."""
        self.eliminate(candidate, round_)

    def eliminate(self, candidate: int, round_: int) -> None:
        self.candidates.remove(candidate)
        self.bits ^= 1 << candidate
        self.eliminations.append(Elimination(candidate, round_))
        self._last_choices_by_left_out.clear()
        self.clear_cache()

    def clear_cache(self) -> None:
        for ranking in self.cached_rankings:
            self.cached_last_choices[ranking] = None
        self.cached_rankings.clear()

    def veto_last_candidate(self, turns: int) -> None:
        """With one candidate left, all the remaining vetoes are his."""
        (candidate,) = self.candidates
        self.vetoed += [candidate] * turns
        self.scores[candidate] -= turns
        if not self.scores[candidate]:
            self.on_zero_score(candidate, len(self.vetoed))
