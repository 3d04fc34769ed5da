"""What each reading option did to the ballots, in words. No option is left out or cut short."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Effect, Profile
from plurality_veto_cli.options.declaring import Acts
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.options.reading import ReadOptions, acting
from plurality_veto_cli.reading.pipeline import read_sources
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text.names import full_listing, with_invisibles_escaped
from plurality_veto_cli.text.numerals import plural, readable


def describe_option_effects(
    profile: Profile, sources: Sequence[InputFile], options: ReadOptions
) -> list[str]:
    """Say what each option did, with those that changed the most marks first.

    `sources` is empty where the files are not at hand.
    """
    effects = sorted(profile.reading.effects, key=lambda effect: -sum(effect.marks.values()))
    lines = list(map(_worded, effects))
    given = options.recorded()
    if steering := {name: given[name] for name in acting(Acts.ON_CELLS) if name in given}:
        lines.append(f"{' '.join(as_flags(steering))} {_steered(profile, sources, options)}.")
    acted = {effect.flag for effect in effects}
    cleaning = {name: given[name] for name in acting(Acts.ON_MARKS, Acts.ON_RANKS) if name in given}
    if idle := [typed for typed in as_flags(cleaning) if typed not in acted]:
        lines.append(f"These changed no mark: {' '.join(idle)}")
    return list(map(with_invisibles_escaped, lines))


def _worded(effect: Effect) -> str:
    if not effect.marks:
        return f"{effect.flag} {effect.did}."
    marks = sorted(effect.marks.items(), key=lambda item: -item[1])
    whose = [f"{name} ({readable(n)})" if len(marks) > 1 else name for name, n in marks]
    total = plural(sum(effect.marks.values()), "mark")
    sentence = f"{effect.flag} {effect.did} {total} for {full_listing(whose)}"
    return sentence.rstrip(".") + "."


def _steered(profile: Profile, sources: Sequence[InputFile], options: ReadOptions) -> str:
    """Compare with the ballots that detection finds by itself."""
    if not sources:
        return "chose what was read. Only the files can show what that changed"
    usual = ReadOptions()
    defaults = {name: getattr(usual, name) for name in acting(Acts.ON_CELLS)}
    without = replace(options, **defaults, candidates=())
    try:
        other = read_sources(sources, replace(without, accept_reading=True))
    except InputError:
        return "settled what detection could not"
    mine, theirs = _by_ranking(profile), _by_ranking(other)
    if mine == theirs:
        return "changed no ballot"
    changed = Counter[str]()
    for ranking, ballots in (theirs - mine).items():
        # Detection may read a column that this count did not, and that is never quoted.
        changed[ranking[0] if ranking[0] in profile.candidates else "others"] += ballots
    whose = [f"{name} ({readable(n)})" for name, n in changed.most_common()]
    return (
        f"changed or dropped {plural(changed.total(), 'ballot')} of those that detection finds, "
        f"with first choices for {full_listing(whose) or 'nobody'}, and gave "
        f"{readable((mine - theirs).total())} others"
    )


def _by_ranking(profile: Profile) -> Counter[tuple[str, str]]:
    """The weight of each ranking, as its first choice and the whole."""
    found = Counter[tuple[str, str]]()
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        if weight:
            first = profile.spell(ranking[:1])
            found[first, profile.spell(ranking)] += weight  # type: ignore[assignment]
    return found
