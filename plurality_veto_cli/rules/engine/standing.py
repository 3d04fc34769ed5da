"""Who stands, with what scores, and the record of how that came about."""

from collections.abc import Sequence

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.traces import Elimination
from plurality_veto_cli.rules.engine.ties import find_standing_last_choices


class Standing:
    """The state of a count of whole vetoes. Its candidates are indices of `labels`."""

    def __init__(self, profile: Profile, labels: Sequence[str], scores: Sequence[int]) -> None:
        self.profile, self.labels = profile, labels
        self.scores = list(scores)
        self.candidates = set(range(len(scores)))
        """Those who still stand."""
        self.bits = (1 << len(scores)) - 1
        """The same candidates, as the bits of a number."""
        self.eliminations: list[Elimination] = []
        self.vetoed: list[int] = []
        """Whom each round so far has vetoed."""
        self.tie_sizes = [1] * profile.counted
        """For each round, how many were tied as the ballot's last choice."""
        self.cached_last_choices: list[Sequence[int] | None] = [None] * len(profile.rankings)
        """Each ranking's last choices, which change only when somebody goes out."""
        self.cached_rankings: list[int] = []
        """Those that have an entry in that cache, so that clearing it need not visit all."""
        self._left_out = profile.left_out
        self._last_choices_by_left_out: dict[int, Sequence[int]] = {}

    def find_last_choices(self, ranking: int) -> Sequence[int]:
        """Return the standing candidates whom the ranking with this id likes least.

        Short rankings that leave out the same standing candidates share an answer, which halves the
        time of a count in which few rankings repeat.
        """
        left_out = self._left_out[ranking] & self.bits
        if left_out in self._last_choices_by_left_out:
            return self._last_choices_by_left_out[left_out]
        tiers = self.profile.rankings[ranking]
        if not left_out and self.candidates.issuperset(lowest := tiers[-1]):
            return lowest  # the usual case; it saves a tenth where few rankings repeat
        last = find_standing_last_choices(tiers, self.candidates, len(self.scores))
        if left_out:
            self._last_choices_by_left_out[left_out] = last
        return last

    def on_zero_score(self, candidate: int, round_: int) -> None:
        """Eliminate a candidate whose score has reached zero. A rule may do otherwise."""
        self.eliminate(candidate, round_)

    def eliminate(self, candidate: int, round_: int) -> None:
        """Put a candidate out, and record the round in which that happened."""
        self.candidates.remove(candidate)
        self.bits ^= 1 << candidate
        self.eliminations.append(Elimination(candidate, round_))
        self._last_choices_by_left_out.clear()
        self.clear_cache()

    def clear_cache(self) -> None:
        """Forget every ranking's last choices, so that they are found afresh."""
        for ranking in self.cached_rankings:
            self.cached_last_choices[ranking] = None
        self.cached_rankings.clear()

    def veto_last_candidate(self, turns: int) -> None:
        """Give all the remaining vetoes to the one candidate who still stands."""
        (candidate,) = self.candidates
        self.vetoed += [candidate] * turns
        self.scores[candidate] -= turns
        if not self.scores[candidate]:
            self.on_zero_score(candidate, len(self.vetoed))
