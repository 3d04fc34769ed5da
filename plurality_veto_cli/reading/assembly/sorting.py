"""`--sort-ballots`: number the ballots by what they say, so that their order tells nothing."""

from dataclasses import replace
from itertools import pairwise

from plurality_veto_cli.model.profile import Profile, Ranking


def is_sorted(profile: Profile) -> bool:
    """Whether the ballots are in the order that `sort_by_ranking` gives."""
    rankings = map(profile.rankings.__getitem__, profile.rows)
    return all(one <= other for one, other in pairwise(map(_sort_key, rankings)))


def _sort_key(ranking: Ranking) -> tuple[bool, Ranking]:
    """Return the key that sorts rankings rank by rank, with the empty one last."""
    return not ranking, ranking


def sort_by_ranking(profile: Profile) -> Profile:
    """Return the profile with its ballots sorted by ranking, and without their ids.

    They are compared rank by rank in name order. Those that are set aside come last.
    """
    weights, by = profile.weights, profile.reading.fields.get("by")
    in_order = sorted(set(profile.rankings), key=_sort_key)
    position_of = {ranking: position for position, ranking in enumerate(in_order)}
    positions = [position_of[ranking] for ranking in profile.rankings]

    def key(row: int) -> tuple[object, ...]:
        return positions[profile.rows[row]], weights[row] if weights else 1, by[row] if by else ""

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
