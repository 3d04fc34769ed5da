"""Settling what the written names mean, once every file's marks are in.

This is a step of its own. It changes neither a plan nor the marks, and returns its own record.
"""

import re
from collections import defaultdict
from collections.abc import Sequence

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import holding_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.ballots.naming import SettledNames
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.thresholds import ENOUGH, FEW, NEARLY_ALL, SOME
from plurality_veto_cli.text.names import comparison_key, listing, quoted, tidy
from plurality_veto_cli.text.numerals import Amount

_LOOKED_AT = 20_000
"""How a word is used shows in so many distinct rows."""

CODED = r"(.*\S) ?\((\d{3,})\)"
YEAR = r"(1[89]|2[01])\d\d"

TICKET = 3
"""An overvote is rarer than each of its names. A name so many times commoner is a joint ticket."""


def settle_names(files: Sequence[RawBallots], options: ReadOptions) -> list[SettledNames]:
    """Return, for each file, which of its written names are not plainly one candidate each."""
    settled = [SettledNames() for _ in files]
    tables = [
        pair for pair in zip(settled, files, strict=True) if pair[1].plan.traits.has_name_cells
    ]
    vouched = set(map(comparison_key, [*options.candidates, *options.alias, *options.unranked]))
    known = {
        comparison_key(m.names[0])
        for file in files
        for m in file.marks.values()
        if len(m.names) == 1
    }
    for found, file in tables:
        _words(found, file, known - vouched)
        _no_marks(found, file, vouched)
        _redactions(found, file, known - vouched)
        if options.overvote_separator is None and not file.plan.between:
            _joined(found, file, known | set(map(comparison_key, options.candidates)), vouched)
    if not any(file.id_names for file in files):
        _codes(tables, vouched)
    return settled


def _words(found: SettledNames, file: RawBallots, names: set[str]) -> None:
    """Take "under" for no mark if ballots have it several times over; "over" then goes with it."""
    if "under" not in names:
        return
    unders = {m for m in file.marks.values() if list(map(comparison_key, m.names)) == ["under"]}
    filled = [marks for marks in file.patterns if sum(mark in unders for mark in marks) > 1]
    if len(filled) < 2:
        return
    found.no_mark.append("under")
    found.evidence.append('"under" fills several ranks of a ballot')
    note = '"under" is read as no mark'
    if "over" in names:
        found.overvote.append("over")
        note += ', and "over" as an overvote'
    found.notes.append(f"{file.label}: {note}.")


def _no_marks(found: SettledNames, file: RawBallots, vouched: set[str]) -> None:
    """Take `NA` and the like for no mark. Ask about any such word that ballots use as a name."""
    for word in sorted(set(file.names_marked())):
        is_usual = comparison_key(word) in (*file.plan.no_mark, *found.no_mark)
        if comparison_key(word) in vouched or not (is_usual or words.is_also_no_mark(word)):
            continue
        if not is_usual:
            found.no_mark.append(comparison_key(word))
        if "vote" not in comparison_key(word) and _is_used_as_a_name(
            file, word, ENOUGH if is_usual else FEW
        ):
            found.unread.append(
                holding_votes(
                    file.first_place(file.holding(word)[0]),
                    f"the word {quoted(word)}",
                    "voters rank it among the names, and never twice",
                    "",
                    Offer("If it is no mark", {"unranked": [word]}),
                    Offer("If it is a candidate", {"candidates": _with_the_names(file, word)}),
                )
            )


def _is_used_as_a_name(file: RawBallots, word: str, least_rows: int) -> bool:
    """A word for no mark fills the end of a ballot. Few voters skip a rank and then go on."""
    before_a_name = rows = 0
    for pattern, marks in enumerate(file.patterns[:_LOOKED_AT]):
        written = [name for mark in marks for name in mark.names]
        if written.count(word) > 1:
            return False
        rows += file.uses[pattern]
        if word in written[:-1]:
            before_a_name += file.uses[pattern]
    return rows >= least_rows and before_a_name > 1 and before_a_name >= SOME * rows


def _with_the_names(file: RawBallots, word: str) -> list[str]:
    """Return a roster of the file's names, with this word among them."""
    marked = {name for name in file.names_marked() if not file.word(name)}
    kept = {name for name in marked if not words.is_also_no_mark(name)} | {word}
    return sorted({comparison_key(name): name for name in kept}.values())


def _redactions(found: SettledNames, file: RawBallots, names: set[str]) -> None:
    """An office writes REDACTED across a record that could identify its voter."""
    for word in sorted(name for name in names if re.match(r"\W*redacted\b", name)):
        own = {
            mark for mark in file.marks.values() if list(map(comparison_key, mark.names)) == [word]
        }
        holding = [marks for marks in file.patterns if not own.isdisjoint(marks)]
        if holding and all(mark in own or not mark.names for marks in holding for mark in marks):
            found.redacted.append(word)


def _joined(found: SettledNames, file: RawBallots, known: set[str], vouched: set[str]) -> None:
    """A cell such as `Ash|Birch` is two marks, if both also stand alone."""
    joined = {}
    for (written, _), mark in file.marks.items():
        if not len(written) == len(mark.names) == 1 or comparison_key(mark.names[0]) in vouched:
            continue
        for sign in "\n|=;,":
            parts = list(map(tidy, written[0].strip().split(sign)))
            if len(parts) > 1 and known.issuperset(map(comparison_key, parts)):
                if sign == "\n" or not _is_own_name(file, mark.names[0], parts):
                    joined[written[0]] = sign
                break
    if joined:
        found.joined = joined
        cells = listing([quoted(cell.strip().replace("\n", "\\n")) for cell in joined], 4)
        found.evidence.append("some cells join names that also stand alone")
        found.notes.append(
            f"{file.label}: {cells} {'are each' if len(joined) > 1 else 'is'} read as several "
            "marks at one rank. If it is one name, list it in --candidates."
        )


def _is_own_name(file: RawBallots, whole: str, parts: list[str]) -> bool:
    """Voters rank it beside all its parts, or far more often than any of them."""
    wanted = set(map(comparison_key, parts))
    held = file.holding(whole)
    beside = [
        p for p in held if wanted <= {comparison_key(n) for m in file.patterns[p] for n in m.names}
    ]
    made: dict[str, Amount] = defaultdict(int)
    for mark, times in file.marked_on.items():
        made[comparison_key("\n".join(mark.names))] += times
    commonest_part = max(made[part] for part in wanted)
    return 2 * len(beside) > len(held) or made[comparison_key(whole)] > TICKET * commonest_part


def _codes(tables: Sequence[tuple[SettledNames, RawBallots]], vouched: set[str]) -> None:
    """ES&S puts its own code after a name in some files, or in some columns of one."""
    files = [file for _, file in tables]
    names = {name for file in files for name in file.names_marked()}
    plain = {comparison_key(name): name for name in sorted(names)}
    groups: dict[str, list[str]] = defaultdict(list)
    for name in sorted(names):
        coded = re.fullmatch(CODED, name)
        if (
            coded
            and comparison_key(coded[1]) in plain
            and comparison_key(name) not in vouched
            and "write" not in comparison_key(name)
        ):
            groups[plain[comparison_key(coded[1])]].append(name)
    for bare, spellings in groups.items():
        if not _are_one(files, bare, spellings):
            continue
        for found, file in tables:
            own = [name for name in spellings if any(name in m.names for m in file.marks.values())]
            if own:
                found.spellings |= dict.fromkeys(own, bare)
                found.evidence.append(f"no column has {quoted(bare)} both with a code and without")
                found.notes.append(
                    f"{file.label}: {listing(map(quoted, own))} read as {quoted(bare)}, without "
                    "the vendor's code."
                )


def _are_one(files: Sequence[RawBallots], bare: str, coded: list[str]) -> bool:
    """Each column keeps to one spelling, and no ballot ranks two.

    Voters do rank one candidate twice, and that shows as two spellings where the columns differ.
    So where some ballots have the bare name twice, a few may have both.
    """
    every = {comparison_key(bare), *map(comparison_key, coded)}
    by_year = any(re.search(rf"\({YEAR}\)$", name) for name in coded)
    places: dict[tuple[int, int], str] = {}
    held: Amount = 0
    both: Amount = 0
    repeated = False
    for number, file in enumerate(files):
        spelt = {
            m: comparison_key(n)
            for m in file.marks.values()
            for n in m.names
            if comparison_key(n) in every
        }
        for pattern, marks in enumerate(file.patterns):
            found = [(rank, spelt[mark]) for rank, mark in enumerate(marks) if mark in spelt]
            for rank, name in found:  # a year may be meant, unless whole files differ by it
                if places.setdefault((number, 0 if by_year else rank), name) != name:
                    return False
            different = {name for _, name in found}
            if different - {comparison_key(bare)}:
                held += file.tally(pattern)
            if len(different) > 1:
                both += file.tally(pattern)
            if len(different) < len(found):
                repeated = True
    return not both or (repeated and held - both > NEARLY_ALL * held)
