"""Advice in errors. Each offer of flags is tried, and shown with what it gives."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from plurality_veto_cli.errors import InputError, Offer
from plurality_veto_cli.model.profile import SET_ASIDE, Profile
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import OPTIONS, as_flags
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.detection import SeveralContests
from plurality_veto_cli.text.names import format_ranking, hide_addresses, listing
from plurality_veto_cli.text.numerals import plural

TRIED_ROWS = 2_000
"""Advice is tried on so many rows of a table, so that an error comes at once."""
_FURTHER_FLAGS = 2
"""An offer that leads to another question takes on its first answer, so many times at most."""
_NAMES_SHOWN = 6

Trial = Callable[[ReadOptions], Profile]
"""Reads the same input again, under other options."""


def add_tested_advice(error: InputError, options: ReadOptions, trial: Trial) -> InputError:
    """Return the error, followed by each of its offers that leads to a count, and that count."""
    advice: dict[str, str] = {}
    for offer in error.offers:
        if tried := _try_offer(offer, options, trial, _FURTHER_FLAGS):
            offer, profile = tried
            sentences = f"{describe_offer(offer)} {_describe_outcome(profile)}"
            advice.setdefault(_describe_action(offer), sentences)  # the same flags come only once
    parts = [str(error), *(advice.values() or [error.otherwise]), error.last]
    error.args = (" ".join(filter(None, parts)),)
    return error.offering()


def _try_offer(
    offer: Offer, options: ReadOptions, trial: Trial, further_flags: int
) -> tuple[Offer, Profile] | None:
    """Return an offer with any further flags that it needs, and its profile; or None."""
    try:
        profile = trial(replace(options, **merge_option_changes(vars(options), offer.changes)))
        return (offer, profile) if _most_ballots_have_a_preference(profile) else None
    except SeveralContests as several:
        answers = [Offer("", {"contest": several.titles[0]})]
    except InputError as error:
        answers = [answer for answer in error.offers if _only_adds(answer, offer)]
    if not (answers and further_flags):
        return None
    changes = {**offer.changes, **merge_option_changes(offer.changes, answers[0].changes)}
    longer = Offer(_join_conditions(offer.when, answers[0].when), changes)
    return _try_offer(longer, options, trial, further_flags - 1)


def _most_ballots_have_a_preference(profile: Profile) -> bool:
    """Whether some ballots are counted, and at most half of them rank all the candidates equal."""
    size = len(profile.candidates)
    all_equal = sum(
        weight
        for ranking, weight in zip(profile.rankings, profile.totals, strict=True)
        if len(ranking) == 1 and len(ranking[0]) == size > 1
    )
    return bool(profile.weight) and 2 * all_equal <= profile.weight


def _join_conditions(first: str, second: str) -> str:
    """Return an offer's opening words, with the condition of the answer that it takes on."""
    if not second:
        return first
    if second.endswith("?"):
        return f"{second} {first}"
    if first.endswith("?"):
        return f"{first} {second}"
    return f"{first}, and {second[0].lower()}{second[1:]}"


def _only_adds(answer: Offer, offer: Offer) -> bool:
    """Whether an answer takes back nothing that an offer says."""
    return all(OPTIONS[name].is_repeatable for name in answer.changes.keys() & offer.changes.keys())


def _describe_outcome(profile: Profile) -> str:
    """Return the sentence that shows what some flags give: the candidates, and one ballot."""
    shown = [hide_addresses(name)[:40] for name in profile.candidates]
    first = next(profile.rankings[ranking] for ranking in profile.rows if ranking != SET_ASIDE)
    ranking = format_ranking([[shown[c] for c in tier] for tier in first]).removesuffix(".")
    start = " at the start of the file" if len(profile.rows) > TRIED_ROWS else ""
    warning = " A warning remains." if profile.reading.doubts else ""
    return (
        f"That gives {plural(profile.counted, 'ballot')}{start}, for "
        f"{listing(shown, _NAMES_SHOWN)}; the first is {ranking}.{warning}"
    )


def merge_option_changes(before: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Return the changes to some options, with a repeatable one added to its earlier value."""
    after = dict(changes)
    for name in changes.keys() & before.keys():
        old, new = before[name], changes[name]
        if OPTIONS[name].is_repeatable:
            after[name] = {**old, **new} if isinstance(new, dict) else [*old, *new]
    return after


def _describe_action(offer: Offer) -> str:
    """Return what an offer asks for, such as "add --header 2" or "leave out --from"."""
    dropped = [flag(name) for name, value in offer.changes.items() if value is None]
    added = as_flags({name: value for name, value in offer.changes.items() if value is not None})
    return f"add {' '.join(added)}" if added else f"leave out {' '.join(dropped)}"


def describe_offer(offer: Offer) -> str:
    """Return an offer as a sentence."""
    action = _describe_action(offer)
    if offer.when.endswith("?"):
        return f"{offer.when} {action[0].upper()}{action[1:]}."
    return f"{offer.when}, {action}."
