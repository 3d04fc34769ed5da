"""Rows that share a voter id or a form's e-mail address, whatever its letter case."""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, starmap
from operator import lt
from typing import NamedTuple

from plurality_veto_cli.reading.marks import DUPLICATE, Marked
from plurality_veto_cli.reading.naming import Effects

Row = tuple[Marked, int]

_NOBODY = ("", "anonymous")


class Repeat(NamedTuple):
    file: Marked
    row: int
    earlier_file: Marked
    earlier_row: int
    voter: str


def ids_of(file: Marked) -> list[str]:
    """Under `--id-column none` they are kept apart, and only for this."""
    return file.fields.get("identity", file.voters)


def voters_of(file: Marked) -> Iterator[tuple[int, str, str]]:
    """Each row with its address and its id. An id may be unique only on the device that gave it."""
    addresses, issuers, ids = file.fields.get("e-mail"), file.fields.get("issuer"), ids_of(file)
    for row in range(len(file.rows)):
        if addresses and "@" in addresses[row]:
            yield row, "", addresses[row]
        if row < len(ids) and ids[row].casefold() not in _NOBODY:
            yield row, issuers[row] if issuers else "", ids[row]


def _all_differ(files: Sequence[Marked]) -> bool:
    """Ids usually ascend. Seeing that takes no memory, where a table of a million takes 200 MB."""

    def folded() -> Iterator[str]:
        lists = [*map(ids_of, files), *(file.fields.get("e-mail", ()) for file in files)]
        return filter(None, map(str.casefold, chain(*lists)))

    if all(starmap(lt, pairwise(folded()))):
        return True
    return len(set(map(hash, folded()))) == sum(1 for _ in folded())


def repeats(files: Sequence[Marked]) -> list[Repeat]:
    """Each row whose voter came before, with the latest such row."""
    if _all_differ(files):
        return []
    latest: dict[tuple[str, str], Row] = {}
    found = []
    for file in files:
        for row, issuer, voter in voters_of(file):
            if row in file.dropped:
                continue
            earlier = latest.get((issuer, voter.casefold()))
            if earlier and earlier != (file, row):
                found.append(Repeat(file, row, *earlier, voter))
            latest[issuer, voter.casefold()] = file, row
    return found


def set_aside(files: Sequence[Marked], keep: str, effects: Effects) -> None:
    """`keep` is "first" or "last". A ballot that is dropped keeps its number."""
    for file in files:
        _caution_if_nameless(file)
    groups = _groups(files)
    known_as: dict[Row, str] = {}
    for file in files if groups else ():
        for row, _, voter in voters_of(file):
            known_as.setdefault((file, row), voter)
    for group, kept in zip(groups, _kept(files, groups, keep), strict=True):
        for file, row in group:
            if (file, row) != kept:
                strike(file, row, ("duplicates", keep), effects)
                file.set_aside(row, DUPLICATE, known_as[file, row])


def only_numbers_the_responses(file: Marked) -> bool:
    ids = ids_of(file)
    return "time" in file.fields and ids == [str(row) for row in range(1, len(ids) + 1)]


def _caution_if_nameless(file: Marked) -> None:
    if not file.rows or any("@" in address for address in file.fields.get("e-mail", ())):
        return
    if next(voters_of(file), None) is None:
        file.cautions.append(
            f"{file.label}: --duplicates has nothing to go by, as no row has a voter id or an "
            "e-mail address. All are counted. If a column says who voted, name it with --id-column."
        )
    elif only_numbers_the_responses(file):
        file.cautions.append(
            f"{file.label}: --duplicates has only ids that number the responses, so it cannot "
            "tell who voted twice. If a column says who voted, name it with --id-column."
        )


def _groups(files: Sequence[Marked]) -> list[list[Row]]:
    """The rows of each voter who has several, in the order of the files."""
    group_of: dict[Row, list[Row]] = {}
    for file, row, earlier_file, earlier_row, _ in repeats(files):
        group = group_of.setdefault((earlier_file, earlier_row), [(earlier_file, earlier_row)])
        joining = group_of.get((file, row), [(file, row)])
        if joining is not group:
            group += joining
            group_of.update(dict.fromkeys(joining, group))
    place = {file: index for index, file in enumerate(files)}
    distinct = {id(group): group for group in group_of.values()}
    return [sorted(group, key=lambda r: (place[r[0]], r[1])) for group in distinct.values()]


def _kept(files: Sequence[Marked], groups: list[list[Row]], keep: str) -> list[Row]:
    """By the form's times, where it has them; and otherwise by the order of the rows."""
    end = 0 if keep == "first" else -1
    if not groups or not any("time" in file.fields for file in files):
        return [group[end] for group in groups]

    from plurality_veto_cli.reading.voters import times

    rows = [(file, row) for file in files for row in range(len(file.rows))]
    texts = [file.fields["time"][row] if "time" in file.fields else "" for file, row in rows]
    choices, unclear = [], []
    for moments in times.readings(texts):
        when = {row: at for row, at in zip(rows, moments, strict=True) if at is not None}
        is_newest_first = times.is_sorted(moments[::-1]) and not times.is_sorted(moments)
        chosen = []
        for group in groups:
            in_order = group[::-1] if is_newest_first else group
            if all(row in when for row in group):
                in_order = sorted(in_order, key=when.__getitem__)
            else:
                unclear.append(group[-1])
            chosen.append(in_order[end])
        choices.append(chosen)
    unclear += [one for one, other in zip(choices[0], choices[-1], strict=True) if one != other]
    if unclear:
        file, row = unclear[0]
        file.cautions.append(
            f"{file.place(row)}: --duplicates cannot tell from the times which of this voter's "
            f"rows came {keep}. Write them all as 2026-03-09 14:05."
        )
    return choices[0]


def strike(file: Marked, row: int, option: tuple[str, str], effects: Effects) -> None:
    """Record that an option, with its value, takes all of a row's marks."""
    pattern = file.rows[row]
    for mark in file.patterns[pattern]:
        for name in mark.names:
            if not file.word(name):
                effects.add(*option, "struck", name, file.weights.get(pattern, 1))
