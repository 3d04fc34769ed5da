"""Who stands, with what scores, and the record of how that came about."""

from collections.abc import Sequence

from plurality_veto_cli.profile import Profile, Ranking
from plurality_veto_cli.rules.ties import last_choices
from plurality_veto_cli.traces import Elimination


class Standing:
    def __init__(self, profile: Profile, labels: Sequence[str], scores: Sequence[int]) -> None:
        self.profile, self.labels = profile, labels
        self.scores = list(scores)
        self.candidates = set(range(len(scores)))
        self.eliminations: list[Elimination] = []
        self.vetoed: list[int] = []
        self.tie_sizes = [0] * profile.counted
        self.remembered: list[Sequence[int] | None] = [None] * len(profile.rankings)
        """Each ranking's last choices, which change only when somebody goes out."""
        self._seen: list[int] = []

    def last_choices(self, ranking: int) -> Sequence[int]:
        last = self.remembered[ranking] = self.least_liked(self.profile.rankings[ranking])
        self._seen.append(ranking)
        return last

    def least_liked(self, ranking: Ranking) -> Sequence[int]:
        return last_choices(ranking, self.candidates, len(self.scores))

    def spent(self, candidate: int, round_: int) -> None:
        """A score has reached zero."""
        self.eliminate(candidate, round_)

    def eliminate(self, candidate: int, round_: int) -> None:
        self.candidates.remove(candidate)
        self.eliminations.append(Elimination(candidate, round_))
        self.forget()

    def forget(self) -> None:
        for ranking in self._seen:
            self.remembered[ranking] = None
        self._seen.clear()
