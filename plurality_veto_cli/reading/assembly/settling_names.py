"""Settling what the written names mean, once every file's marks are in.

This is a step of its own. It changes neither a plan nor the marks, and returns its own record.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.unread import doubt_unread_votes
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.ballots.naming import SettledNames
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.reading.thresholds import ENOUGH, FEW, NEARLY_ALL, SOME
from plurality_veto_cli.text.names import comparison_key, listing, quoted, tidy
from plurality_veto_cli.text.numerals import Amount

_PATTERNS_LOOKED_AT = 20_000
"""How a word is used shows in so many distinct rows."""

_CODED_NAME = r"(.*\S) ?\((\d{3,})\)"
"""A name with a vendor's code after it: Ash (1234)."""
YEAR = r"(1[89]|2[01])\d\d"

TICKET_RATIO = 3
"""An overvote is rarer than each of its names. A name so many times commoner is a joint ticket."""


def settle_names(files: Sequence[RawBallots], options: ReadOptions) -> list[SettledNames]:
    """Return, for each file, which of its written names are not plainly one candidate each."""
    settled = {file: SettledNames() for file in files}
    tables = {file: settled[file] for file in files if file.plan.traits.has_name_cells}
    # These sets hold keys. A name is vouched for if an option says what it is.
    roster = set(map(comparison_key, options.candidates))
    vouched = roster | set(map(comparison_key, [*options.alias, *options.unranked]))
    marked_alone = _keys_marked_alone(files)
    for file, names in tables.items():
        _settle_under_and_over(names, file, marked_alone - vouched)
        _settle_words_for_no_mark(names, file, vouched)
        _settle_redactions(names, file, marked_alone - vouched)
        if options.overvote_separator is None and not file.plan.between:
            _settle_joined_cells(names, file, marked_alone | roster, vouched)
    if not any(file.id_names for file in files):
        _settle_vendor_codes(tables, vouched)
    return list(settled.values())


def _keys_marked_alone(files: Sequence[RawBallots]) -> set[str]:
    """Return the key of each name that is the only one at some rank of some ballot."""
    marks = (mark for file in files for mark in file.marks.values())
    return {comparison_key(mark.names[0]) for mark in marks if len(mark.names) == 1}


def _marks_of_only(file: RawBallots, key: str) -> set[Mark]:
    """Return a file's marks that have just one name, with this key."""
    return {mark for mark in file.marks.values() if list(map(comparison_key, mark.names)) == [key]}


def _settle_under_and_over(settled: SettledNames, file: RawBallots, keys: set[str]) -> None:
    """Take "under" for no mark if ballots have it several times over; "over" then goes with it."""
    if "under" not in keys:
        return
    unders = _marks_of_only(file, "under")
    filled = [marks for marks in file.patterns if sum(mark in unders for mark in marks) > 1]
    if len(filled) < 2:
        return
    settled.no_mark.append("under")
    settled.evidence.append('"under" fills several ranks of a ballot')
    note = '"under" is read as no mark'
    if "over" in keys:
        settled.overvote.append("over")
        note += ', and "over" as an overvote'
    settled.notes.append(f"{file.label}: {note}.")


def _settle_words_for_no_mark(settled: SettledNames, file: RawBallots, vouched: set[str]) -> None:
    """Take `NA` and the like for no mark. Ask about any such word that ballots use as a name."""
    for word in sorted(set(file.names_marked())):
        key = comparison_key(word)
        is_usual = key in (*file.plan.no_mark, *settled.no_mark)
        if key in vouched or not (is_usual or words.is_rare_word_for_no_mark(word)):
            continue
        if not is_usual:
            settled.no_mark.append(key)
        least_rows = ENOUGH if is_usual else FEW
        if "vote" not in key and _is_used_as_a_name(file, word, least_rows):
            settled.unread.append(
                doubt_unread_votes(
                    file.first_place(file.patterns_with(word)[0]),
                    f"the word {quoted(word)}",
                    "voters rank it among the names, and never twice",
                    "",
                    Offer("If it is no mark", {"unranked": [word]}),
                    Offer("If it is a candidate", {"candidates": _roster_with(file, word)}),
                )
            )


def _is_used_as_a_name(file: RawBallots, word: str, least_rows: int) -> bool:
    """Whether many ballots have a name after this word, and none has the word twice.

    A word for no mark fills the end of a ballot. Few voters skip a rank and then go on.
    """
    before_a_name = rows = 0
    for pattern, marks in enumerate(file.patterns[:_PATTERNS_LOOKED_AT]):
        written = [name for mark in marks for name in mark.names]
        if written.count(word) > 1:
            return False
        rows += file.rows_by_pattern[pattern]
        if word in written[:-1]:
            before_a_name += file.rows_by_pattern[pattern]
    return rows >= least_rows and before_a_name > 1 and before_a_name >= SOME * rows


def _roster_with(file: RawBallots, word: str) -> list[str]:
    """Return a roster of the file's names, with this word among them."""
    marked = {name for name in file.names_marked() if not file.mark_for_word(name)}
    kept = {name for name in marked if not words.is_rare_word_for_no_mark(name)} | {word}
    return sorted({comparison_key(name): name for name in kept}.values())


def _settle_redactions(settled: SettledNames, file: RawBallots, keys: set[str]) -> None:
    """Take a word such as REDACTED for a withheld record, if no ballot has a name beside it.

    An office writes it across a record that could identify its voter.
    """
    for word in sorted(key for key in keys if re.match(r"\W*redacted\b", key)):
        redactions = _marks_of_only(file, word)
        patterns = [marks for marks in file.patterns if not redactions.isdisjoint(marks)]
        other_marks = set(chain.from_iterable(patterns)) - redactions
        if patterns and not any(mark.names for mark in other_marks):
            settled.redacted.append(word)


def _settle_joined_cells(
    settled: SettledNames, file: RawBallots, known_keys: set[str], vouched: set[str]
) -> None:
    """Take a cell such as `Ash|Birch` for several marks, if each of its parts is a known name."""
    for (written, _), mark in file.marks.items():
        is_one_cell = len(written) == len(mark.names) == 1
        if not is_one_cell or comparison_key(mark.names[0]) in vouched:
            continue
        if sign := _sign_between_marks(file, written[0], mark.names[0], known_keys):
            settled.joined[written[0]] = sign
    if settled.joined:
        cells = [quoted(cell.strip().replace("\n", "\\n")) for cell in settled.joined]
        settled.evidence.append("some cells join names that also stand alone")
        settled.notes.append(
            f"{file.label}: {listing(cells, 4)} {'are each' if len(cells) > 1 else 'is'} read as "
            "several marks at one rank. If it is one name, list it in --candidates."
        )


def _sign_between_marks(file: RawBallots, cell: str, name: str, known_keys: set[str]) -> str:
    """Return the sign with which a cell joins known names; or "" if it is one `name`."""
    for sign in "\n|=;,":
        parts = list(map(tidy, cell.strip().split(sign)))
        if len(parts) > 1 and known_keys.issuperset(map(comparison_key, parts)):
            return "" if sign != "\n" and _is_joint_ticket(file, name, parts) else sign
    return ""


def _is_joint_ticket(file: RawBallots, name: str, parts: list[str]) -> bool:
    """Whether voters rank a name beside all its parts, or far more often than any of them."""
    part_keys = set(map(comparison_key, parts))

    def has_every_part(pattern: int) -> bool:
        return part_keys <= {comparison_key(n) for m in file.patterns[pattern] for n in m.names}

    patterns = file.patterns_with(name)
    is_beside_its_parts = 2 * sum(map(has_every_part, patterns)) > len(patterns)
    weights: dict[str, Amount] = defaultdict(int)
    for mark, weight in file.weight_by_mark.items():
        weights[comparison_key("\n".join(mark.names))] += weight
    commonest_part = max(weights[key] for key in part_keys)
    return is_beside_its_parts or weights[comparison_key(name)] > TICKET_RATIO * commonest_part


def _settle_vendor_codes(tables: Mapping[RawBallots, SettledNames], vouched: set[str]) -> None:
    """Take `Ash (1234)` for Ash, where the ballots show that the two are one candidate.

    ES&S puts its own code after a name in some files, or in some columns of one.
    """
    files = list(tables)
    for bare, spellings in _coded_spellings(files, vouched).items():
        if not _are_one_candidate(files, bare, spellings):
            continue
        for file, settled in tables.items():
            marked = set(file.names_marked())
            if coded := [name for name in spellings if name in marked]:
                settled.spellings |= dict.fromkeys(coded, bare)
                settled.evidence.append(
                    f"no column has {quoted(bare)} both with a code and without"
                )
                settled.notes.append(
                    f"{file.label}: {listing(map(quoted, coded))} read as {quoted(bare)}, without "
                    "the vendor's code."
                )


def _coded_spellings(files: Sequence[RawBallots], vouched: set[str]) -> dict[str, list[str]]:
    """Return each name that is marked both bare and with a code, with its coded spellings."""
    names = sorted({name for file in files for name in file.names_marked()})
    name_by_key = {comparison_key(name): name for name in names}
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in names:
        key, coded = comparison_key(name), re.fullmatch(_CODED_NAME, name)
        if not coded or key in vouched or "write" in key:
            continue
        if bare := name_by_key.get(comparison_key(coded[1])):
            spellings[bare].append(name)
    return spellings


def _are_one_candidate(files: Sequence[RawBallots], bare: str, coded: list[str]) -> bool:
    """Whether each column keeps to one spelling of a name, and no ballot ranks two of them.

    Voters do rank one candidate twice, and that shows as two spellings where the columns differ.
    So where some ballots have one spelling twice, a few may have two.
    """
    bare_key = comparison_key(bare)
    keys = {bare_key, *map(comparison_key, coded)}
    # A year may be part of a name, unless whole files differ by it.
    has_year = any(re.search(rf"\({YEAR}\)$", name) for name in coded)
    with_a_code: Amount = 0
    with_two_spellings: Amount = 0
    some_repeat_a_spelling = False
    for file in files:
        key_by_column: dict[int, str] = {}
        for pattern, marked in enumerate(_ranks_with_keys(file, keys)):
            for rank, key in marked:
                if key_by_column.setdefault(0 if has_year else rank, key) != key:
                    return False
            spellings = {key for _, key in marked}
            if spellings - {bare_key}:
                with_a_code += file.total_weight(pattern)
            if len(spellings) > 1:
                with_two_spellings += file.total_weight(pattern)
            some_repeat_a_spelling |= len(spellings) < len(marked)
    nearly_all_have_one = with_a_code - with_two_spellings > NEARLY_ALL * with_a_code
    return not with_two_spellings or (some_repeat_a_spelling and nearly_all_have_one)


def _ranks_with_keys(file: RawBallots, keys: set[str]) -> Iterator[list[tuple[int, str]]]:
    """Yield, for each of a file's patterns, each rank that has one of these keys, with the key."""
    key_by_mark = {
        mark: key
        for mark in file.marks.values()
        for key in map(comparison_key, mark.names)
        if key in keys
    }
    for marks in file.patterns:
        yield [(rank, key_by_mark[mark]) for rank, mark in enumerate(marks) if mark in key_by_mark]
