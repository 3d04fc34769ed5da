"""Notes on the options that had no effect: every option takes effect, or says that it could not.

An option that finds nothing may be meant for another file or contest, so it is noted, not refused.
"""

from collections.abc import Iterable, Iterator, Sequence, Set

from plurality_veto_cli.catalogue import FORMATS
from plurality_veto_cli.model.profile import Effect
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.text.names import comparison_key, listing, quoted


def note_unused_options(
    files: Sequence[RawBallots], options: ReadOptions, written: Set[str], effects: Sequence[Effect]
) -> Iterator[str]:
    """Yield a note for each option that was given, and found nothing to act on.

    `written` has the key of every name and word in the files.
    """
    recorded = options.recorded()
    given = set(recorded)
    if options.roll is None:
        for name in sorted(given & {"roll_weight", "roll_where"}):
            yield f"{flag(name)} has no effect without --roll."
    elif options.roll.weights:
        given.discard("decimal")  # it serves the roll's weights too
    for file in files:
        yield from _note_options_unused_in(file, options, given)
    for name in ("alias", "unranked", "overvote_label"):
        if words := _words_not_written(recorded.get(name, ()), written):
            yield f"{flag(name)}: no ballot names {listing(map(quoted, words), last='or')}."
    separator = options.overvote_separator
    if separator and not any(effect.did == "split" for effect in effects):
        yield f"--overvote-separator: no cell has {quoted(separator)} between names."


def _note_options_unused_in(
    file: RawBallots, options: ReadOptions, given: Set[str]
) -> Iterator[str]:
    """Yield a note for each of the `given` options that has no effect on one file."""
    if file.plan.format in FORMATS and file.plan.traits.holds_ballots:
        for name in sorted(_options_of_no_use(file.plan, options.layout) & given):
            yield f"{file.label}: {flag(name)} has no effect here."
    if "overvote" in given and options.overvote != "equal" and (place := _place_of_first_tie(file)):
        yield (
            f"{place}: --overvote has no effect on equal ranks such as these. This file "
            "writes them on purpose, so they are counted as ties."
        )


def _words_not_written(words: Iterable[str], written: Set[str]) -> list[str]:
    """Return those of an option's words that no file has, each once, in order."""
    word_by_key = {comparison_key(word): word for word in words}
    return [word for key, word in sorted(word_by_key.items()) if key not in written]


def _place_of_first_tie(file: RawBallots) -> str:
    """Return the place of the first ballot with equal ranks written on purpose, or ""."""
    marks = file.marks.values()
    ties = {mark for mark in marks if mark.equal and len(set(map(comparison_key, mark.names))) > 1}
    if ties:
        for row, pattern in enumerate(file.rows):
            if not ties.isdisjoint(file.patterns[pattern]):
                return file.place(row)
    return ""


def _options_of_no_use(plan: Plan, layout: str | None) -> set[str]:
    """Return the names of the options that have nothing to act on under a plan."""
    of_any_format = {name for other in FORMATS.values() for name in other.takes}
    of_other_formats = of_any_format.difference(FORMATS[plan.format].takes)
    has_use = {
        "contest": plan.contest,
        "layout": layout == plan.layout,
        "encoding": plan.encoding and not FORMATS[plan.format].names_its_encoding,
        "decimal": plan.with_role("count", "weight"),
        "pictures": plan.pictures,
        "rank_labels": plan.rank_labels,
        "best": plan.traits.has_rank_cells,
    }
    return of_other_formats | {name for name, used in has_use.items() if not used}
