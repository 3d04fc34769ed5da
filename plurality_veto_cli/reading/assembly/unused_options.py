"""The second rule of reading: every option takes effect, or says that it could not.

An option that finds nothing may be meant for another file or contest, so it is noted, not refused.
"""

from collections.abc import Iterator, Sequence, Set

from plurality_veto_cli.catalogue import FORMATS
from plurality_veto_cli.model.profile import Effect
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.plan import NAMES, Plan
from plurality_veto_cli.text.names import comparison_key, listing, quoted


def notes(
    files: Sequence[RawBallots], options: ReadOptions, written: Set[str], effects: Sequence[Effect]
) -> Iterator[str]:
    """`written` has the key of every name and word in the files."""
    given = options.recorded()
    if options.roll is None:
        for name in sorted(given.keys() & {"roll_weight", "roll_where"}):
            yield f"{flag(name)} has no effect without --roll."
    elif options.roll.weights:
        given.pop("decimal", None)  # it serves the roll's weights too
    for file in files:
        if file.plan.format in FORMATS and file.plan.layout != NAMES:
            for name in sorted(_of_no_use(file.plan, options.layout).intersection(given)):
                yield f"{file.label}: {flag(name)} has no effect here."
        if "overvote" in given and options.overvote != "equal" and (place := _first_tie(file)):
            yield (
                f"{place}: --overvote has no effect on equal ranks such as these. This file "
                "writes them on purpose, so they are counted as ties."
            )
    for name in ("alias", "unranked", "overvote_label"):
        missing = sorted({comparison_key(word): word for word in given.get(name, ())}.items())
        if words := [quoted(word) for known, word in missing if known not in written]:
            yield f"{flag(name)}: no ballot names {listing(words, last='or')}."
    separator = options.overvote_separator
    if separator and not any(effect.did == "split" for effect in effects):
        yield f"--overvote-separator: no cell has {quoted(separator)} between names."


def _first_tie(file: RawBallots) -> str:
    """Return the place of the first ballot with equal ranks written on purpose, or ""."""
    marks = file.marks.values()
    ties = {mark for mark in marks if mark.equal and len(set(map(comparison_key, mark.names))) > 1}
    if ties:
        for row, pattern in enumerate(file.rows):
            if not ties.isdisjoint(file.patterns[pattern]):
                return file.place(row)
    return ""


def _of_no_use(plan: Plan, layout: str | None) -> set[str]:
    known = FORMATS[plan.format]
    idle = {name for other in FORMATS.values() for name in other.takes}.difference(known.takes)
    has_use = {
        "contest": plan.contest,
        "layout": layout == plan.layout,
        "encoding": plan.encoding and plan.format != "nist-xml",  # XML names its own
        "decimal": plan.with_role("count", "weight"),
        "pictures": plan.pictures,
        "rank_labels": plan.rank_labels,
        "best": plan.traits.has_rank_cells,
    }
    return idle | {name for name, used in has_use.items() if not used}
