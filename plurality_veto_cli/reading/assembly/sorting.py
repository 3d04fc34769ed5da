"""`--sort-ballots`: number the ballots by what they say, so that their order tells nothing."""

from dataclasses import replace
from itertools import pairwise

from plurality_veto_cli.model.profile import Profile, Ranking
from plurality_veto_cli.options.reading import ReadOptions


def as_asked(profile: Profile, options: ReadOptions) -> Profile:
    return by_ranking(profile) if options.sort_ballots else profile


def is_sorted(profile: Profile) -> bool:
    """Whether the ballots are in the order that `by_ranking` gives."""
    rankings = map(profile.rankings.__getitem__, profile.rows)
    return all(one <= other for one, other in pairwise(map(_place_of, rankings)))


def _place_of(ranking: Ranking) -> tuple[bool, Ranking]:
    return not ranking, ranking


def by_ranking(profile: Profile) -> Profile:
    """Rank by rank in name order, with those set aside last. The ids are dropped."""
    rankings, weights, by = profile.rankings, profile.weights, profile.reading.fields.get("by")
    in_order = sorted(set(rankings), key=_place_of)
    place_of = {ranking: place for place, ranking in enumerate(in_order)}
    places = [place_of[ranking] for ranking in rankings]

    def key(row: int) -> tuple[object, ...]:
        return places[profile.rows[row]], weights[row] if weights else 1, by[row] if by else ""

    rows = sorted(range(len(profile.rows)), key=key)
    fields = {"by": [by[row] for row in rows]} if by else {}
    as_scanned = profile if profile.reading.why_set_aside else None  # it was read for an audit
    return replace(
        profile,
        rows=[profile.rows[row] for row in rows],
        weights=weights and [weights[row] for row in rows],
        voters=None,
        reading=replace(profile.reading, fields=fields, why_set_aside=[], as_scanned=as_scanned),
    )
