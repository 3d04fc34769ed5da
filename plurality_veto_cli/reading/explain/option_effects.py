"""What each reading option did to the ballots, in words. No option is left out or cut short."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Effect, Profile
from plurality_veto_cli.options.declaring import Acts
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.options.reading import ReadOptions, acting
from plurality_veto_cli.reading.pipeline import read_election
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text.names import escape_invisibles, full_listing
from plurality_veto_cli.text.numerals import plural, readable


def describe_option_effects(
    profile: Profile, sources: Sequence[InputFile], options: ReadOptions
) -> list[str]:
    """Return sentences on what each option did, with those that changed the most marks first.

    `sources` is empty where the files are not at hand.
    """
    effects = sorted(profile.reading.effects, key=lambda effect: -sum(effect.marks.values()))
    lines = list(map(_describe_effect, effects))
    if cell_options := _options_given(options, Acts.ON_CELLS):
        change = _describe_change_from_detection(profile, sources, options)
        lines.append(f"{' '.join(as_flags(cell_options))} {change}.")
    flags_with_effect = {effect.flag for effect in effects}
    mark_options = _options_given(options, Acts.ON_MARKS, Acts.ON_RANKS)
    if idle := [typed for typed in as_flags(mark_options) if typed not in flags_with_effect]:
        lines.append(f"These changed no mark: {' '.join(idle)}")
    return list(map(escape_invisibles, lines))


def _options_given(options: ReadOptions, *acts: Acts) -> dict[str, Any]:
    """Return the options that were given and that act on these things, with their values."""
    recorded = options.recorded()
    return {name: recorded[name] for name in acting(*acts) if name in recorded}


def _describe_effect(effect: Effect) -> str:
    """Return one effect as a sentence: the flag, what it did, and to whose marks."""
    if not effect.marks:
        return f"{effect.flag} {effect.did}."
    marks = sorted(effect.marks.items(), key=lambda item: -item[1])
    whose = [f"{name} ({readable(n)})" if len(marks) > 1 else name for name, n in marks]
    total = plural(sum(effect.marks.values()), "mark")
    sentence = f"{effect.flag} {effect.did} {total} for {full_listing(whose)}"
    return sentence.rstrip(".") + "."


def _describe_change_from_detection(
    profile: Profile, sources: Sequence[InputFile], options: ReadOptions
) -> str:
    """Return how the options that choose cells changed the ballots, by reading without them."""
    if not sources:
        return "chose what was read. Only the files can show what that changed"
    usual = ReadOptions()
    defaults = {name: getattr(usual, name) for name in acting(Acts.ON_CELLS)}
    without = replace(options, **defaults, candidates=(), accept_reading=True)
    try:
        detected = read_election(sources, without)
    except InputError:
        return "settled what detection could not"
    as_read, as_detected = _weight_by_ranking(profile), _weight_by_ranking(detected)
    if as_read == as_detected:
        return "changed no ballot"
    changed = Counter[str]()
    for (first, _), ballots in (as_detected - as_read).items():
        # Detection may read a column that this count did not, and that is never quoted.
        changed[first if first in profile.candidates else "others"] += ballots
    whose = [f"{name} ({readable(n)})" for name, n in changed.most_common()]
    return (
        f"changed or dropped {plural(changed.total(), 'ballot')} of those that detection finds, "
        f"with first choices for {full_listing(whose) or 'nobody'}, and gave "
        f"{readable((as_read - as_detected).total())} others"
    )


def _weight_by_ranking(profile: Profile) -> Counter[tuple[str, str]]:
    """Return the weight of each ranking, by its first choice and its whole text."""
    weights = Counter[tuple[str, str]]()
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        if weight:
            first = profile.spell(ranking[:1])
            weights[first, profile.spell(ranking)] += weight  # type: ignore[assignment]
    return weights
