"""Advice must be safe to follow, so each offer of flags is tried before it is shown."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from plurality_veto_cli.errors import InputError, Offer
from plurality_veto_cli.options import OPTIONS, ReadOptions, as_flags, flag
from plurality_veto_cli.profile import Profile

_BESIDE_THE_POINT = ("duplicates", "look-alike", "one candidate", "option", "roll")
"""Doubts that no way of reading the file would lift."""


def given(
    error: InputError, options: ReadOptions, trial: Callable[[ReadOptions], Profile]
) -> InputError:
    """The error, with those of its offers after it that lead to a count and to no doubt."""

    def is_safe(offer: Offer) -> bool:
        try:
            profile = trial(replace(options, **merged(vars(options), offer.changes)))
        except InputError:
            return False
        doubts = profile.reading.doubts
        return bool(profile.weight) and all(d.kind in _BESIDE_THE_POINT for d in doubts)

    advice = list(map(worded, filter(is_safe, error.offers))) or [error.otherwise]
    error.args = (" ".join(filter(None, [str(error), *advice, error.last])),)
    return error.offering()


def merged(before: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The changes, with each repeatable flag added to what was given before."""
    after = dict(changes)
    for name in changes.keys() & before.keys():
        old, new = before[name], changes[name]
        if OPTIONS[name].is_repeatable:
            after[name] = {**old, **new} if isinstance(new, dict) else [*old, *new]
    return after


def worded(offer: Offer) -> str:
    dropped = [flag(name) for name, value in offer.changes.items() if value is None]
    added = as_flags({name: value for name, value in offer.changes.items() if value is not None})
    action = f"add {' '.join(added)}" if added else f"leave out {' '.join(dropped)}"
    if offer.when.endswith("?"):
        return f"{offer.when} {action[0].upper()}{action[1:]}."
    return f"{offer.when}, {action}."
