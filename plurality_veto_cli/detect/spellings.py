"""The choices that need every name in every file: they are made once the marks are in."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.detect.finding import Finding
from plurality_veto_cli.names import key, listing, quoted, tidy
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.options import ReadOptions

CODED = r"(.*\S) ?\((\d{3,})\)"
YEAR = r"(1[89]|2[01])\d\d"


def revise(findings: Sequence[Finding], files: Sequence[Marked], options: ReadOptions) -> None:
    """Add them to the findings' plans, and to the files'."""
    pairs = zip(findings, files, strict=True)
    tables = [
        (f, file) for f, file in pairs if f.plan.layout in ("rank-columns", "long", "one-cell")
    ]
    vouched = set(map(key, [*options.candidates, *options.alias, *options.unranked]))
    known = {key(m.names[0]) for file in files for m in file.marks.values() if len(m.names) == 1}
    for found, file in tables:
        _words(found, file, known - vouched)
        if options.overvote_separator is None and found.plan.layout != "one-cell":
            _joined(found, file, known | set(map(key, options.candidates)), vouched)
    if not any(file.id_names for file in files):
        _codes(tables, vouched)
    for found, file in tables:
        file.plan = found.plan


def _words(found: Finding, file: Marked, names: set[str]) -> None:
    """ "under" is no name if ballots have it several times over; "over" then goes with it."""
    unders = {
        m for m in file.marks.values() if "under" in names and [*map(key, m.names)] == ["under"]
    }
    if unders and sum(sum(map(unders.__contains__, marks)) > 1 for marks in file.patterns) > 1:
        plan, over = found.plan, ["over"] * ("over" in names)
        found.plan = replace(
            plan, no_mark=[*plan.no_mark, "under"], overvote=[*plan.overvote, *over]
        )
        found.evidence.append('"under" fills several ranks of a ballot')
        also = ', and "over" as an overvote' * bool(over)
        found.notes.append(f'{file.label}: "under" is read as no mark{also}.')


def _joined(found: Finding, file: Marked, known: set[str], vouched: set[str]) -> None:
    """A cell such as `Ash|Birch` is two marks, if both also stand alone."""
    joined = {}
    for (written, _), mark in file.marks.items():
        cell = written[0] if len(written) == len(mark.names) == 1 else ""
        for sign in "\n|=;," if re.search("[\n|=;,]", cell) else "":
            parts = list(map(tidy, cell.strip().split(sign)))
            if parts[1:] and key(mark.names[0]) not in vouched and known >= {*map(key, parts)}:
                if sign == "\n" or not _is_own_name(file, mark.names[0], parts):
                    joined[cell] = sign
                break
    if joined:
        found.plan = replace(found.plan, joined=joined)
        cells = listing([quoted(cell.strip().replace("\n", "\\n")) for cell in joined], 4)
        found.evidence.append("some cells join names that also stand alone")
        found.notes.append(
            f"{file.label}: {cells} {'are each' if len(joined) > 1 else 'is'} read as several "
            "marks at one rank. If it is one name, list it in --candidates."
        )


def _is_own_name(file: Marked, whole: str, parts: list[str]) -> bool:
    """Voters rank it beside all its parts, or far more often than any of them."""
    wanted = set(map(key, parts))
    held = file.holding(whole)
    beside = [p for p in held if wanted <= {key(n) for m in file.patterns[p] for n in m.names}]
    made: dict[str, Amount] = defaultdict(int)
    for mark, times in file.marked_on.items():
        made[key("\n".join(mark.names))] += times
    return 2 * len(beside) > len(held) or made[key(whole)] > 3 * max(map(made.__getitem__, wanted))


def _codes(tables: Sequence[tuple[Finding, Marked]], vouched: set[str]) -> None:
    """ES&S puts its own code after a name in some files, or in some columns of one."""
    files = [file for _, file in tables]
    names = {name for file in files for mark in file.marks.values() for name in mark.names}
    plain = {key(name): name for name in sorted(names)}
    groups: dict[str, list[str]] = defaultdict(list)
    for name in sorted(names):
        coded = name.endswith(")") and re.fullmatch(CODED, name)
        if (
            coded
            and key(coded[1]) in plain
            and key(name) not in vouched
            and "write" not in key(name)
        ):
            groups[plain[key(coded[1])]].append(name)
    for bare, spellings in groups.items():
        for found, file in tables if _are_one(files, bare, spellings) else ():
            own = [name for name in spellings if any(name in m.names for m in file.marks.values())]
            if own:
                joined = {**found.plan.spellings, **dict.fromkeys(own, bare)}
                found.plan = replace(found.plan, spellings=joined)
                found.evidence.append(f"no column has {quoted(bare)} both with a code and without")
                found.notes.append(
                    f"{file.label}: {listing(map(quoted, own))} read as {quoted(bare)}, without "
                    "the vendor's code."
                )


def _are_one(files: Sequence[Marked], bare: str, coded: list[str]) -> bool:
    """Each column keeps to one spelling, and no ballot ranks two.

    Voters do rank one candidate twice, and that shows as two spellings where the columns differ.
    So where some ballots have the bare name twice, a few may have both.
    """
    every = {key(bare), *map(key, coded)}
    by_year = any(re.search(rf"\({YEAR}\)$", name) for name in coded)
    places: dict[tuple[int, int], str] = {}
    held: Amount = 0
    both: Amount = 0
    repeated = False
    for number, file in enumerate(files):
        spelt = {m: key(n) for m in file.marks.values() for n in m.names if key(n) in every}
        for pattern, marks in enumerate(file.patterns):
            found = [(rank, spelt[mark]) for rank, mark in enumerate(marks) if mark in spelt]
            for rank, name in found:  # a year may be meant, unless whole files differ by it
                if places.setdefault((number, 0 if by_year else rank), name) != name:
                    return False
            different = {name for _, name in found}
            held += file.tally(pattern) * bool(different - {key(bare)})
            both += file.tally(pattern) * (len(different) > 1)
            repeated |= len(different) < len(found)
    return not both or (repeated and 10 * both < held)
