"""An audit's list, filled in with what was read from the paper, and saved in any way."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from plurality_veto_cli import names
from plurality_veto_cli.ballots import ranking_text
from plurality_veto_cli.ballots.assembly import assemble
from plurality_veto_cli.ballots.formats.numbered import whole
from plurality_veto_cli.ballots.marks import Mark, Marked
from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.ballots.source import Bundle, File, open_file
from plurality_veto_cli.ballots.tables.records import Records
from plurality_veto_cli.detect import lookalikes
from plurality_veto_cli.detect.delimited import as_records
from plurality_veto_cli.detect.encoding import as_text
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.profile import Profile, Ranking


class Reading(NamedTuple):
    place: str
    draw: int | None
    ballot: int
    filled: bool
    ranking: Ranking | None
    """As cleaned. None where the paper is missing, or has not been read."""


class Lists(NamedTuple):
    readings: list[Reading]
    hashes: list[tuple[str, str]]
    """Each file's name and SHA-256."""


def read_lists(files: Sequence[File], profile: Profile) -> Lists:
    lists, papers, rows = Lists([], []), _Papers(profile), []
    for file in files:
        with open_file(file) as source, located(source.label):
            lists.hashes.append((source.name, source.sha256))
            for place, cells in _lines(_records(source.content)):
                with located(place):
                    draw = _number(cells["draw"], "a draw's number") if cells.get("draw") else None
                    ballot, text = _number(cells["ballot"], "a ballot's number"), cells["ranking"]
                    rows.append(papers.add(text))
                lists.readings.append(Reading(place, draw, ballot, bool(text), None))
    rankings = papers.cleaned()
    for index, row in enumerate(rows):
        if row is not None:
            lists.readings[index] = lists.readings[index]._replace(ranking=rankings[row])
    return lists


def _records(content: Any) -> Records[Any]:
    if not isinstance(content, Bundle):
        lookalikes.refuse_binary(content)
        return as_records(as_text(content))
    if "xl/workbook.xml" not in content.names:
        raise Fault("save the list as CSV or xlsx.")
    from plurality_veto_cli.ballots.formats.xlsx import sheets

    return next(iter(sheets(content).values()))


def _lines(records: Records[Any]) -> Iterator[tuple[str, dict[str, str]]]:
    """The header may come below a title, and again where lists were joined."""
    header: list[str] = []
    for lines, batch in records.batches():
        for line, row in zip(lines, records.at(lines, batch, records.cells), strict=True):
            place, keys = f"{records.prefix} {line}", list(map(names.key, row))
            if "ballot" in keys and "ranking" in keys:
                header = keys
            elif header:
                if any(keys[len(header) :]):
                    raise InputError(
                        f"{place}: this row has more cells than the header. Put quotes round a "
                        "ranking that has a comma in it."
                    )
                cells = [*map(names.from_cell, row), *[""] * len(header)]
                yield place, dict(zip(header, cells, strict=False))
    if not header:
        raise InputError(
            f"{records.prefix} 1: this is not the audit's list, which has columns headed ballot "
            "and ranking."
        )


def _number(cell: str, what: str) -> int:
    """A spreadsheet may have shown it as 1,234 or 1234.0."""
    digits = re.sub(r"[,.' \u00a0\u202f](?=\d{3}(\D|$))", "", re.sub(r"[.,]0{1,2}$", "", cell))
    if not (number := whole(digits, what)):
        raise Fault(f"0 is not {what}.")
    return number


class _Papers:
    """Readings go through the same cleaning as the records, under the result's options."""

    def __init__(self, profile: Profile) -> None:
        self._profile, given = profile, ReadOptions(**profile.reading.options)
        everyone = [*profile.candidates, *profile.reading.withdrawn]
        self._options = replace(
            given,
            candidates=everyone,
            withdraw=profile.reading.withdrawn,
            unranked=[word for word in given.unranked if names.Lookup(everyone).get(word) is None],
            overvote_separator=None,
            duplicates="count",
            peers=False,
            by=None,
        )
        self._find = names.Lookup(everyone)
        self._own = set(map(names.key, [*given.alias, *given.unranked, *given.overvote_label]))
        taken = set(map(names.key, everyone))
        no_mark, overvote = (
            [*{*words} - taken] for words in (("-", "–", "undervote"), ("overvote",))
        )
        self._marked = Marked("The readings", Plan(no_mark=no_mark, overvote=overvote))

    def add(self, text: str) -> int | None:
        """Its row; None if there is no paper to clean."""
        is_name = self._find.get(text) is not None
        if not text or (names.key(text) == "missing" and not is_name):
            return None
        tiers = (
            [[text]] if is_name else [] if names.key(text) == "blank" else ranking_text.tiers(text)
        )
        self._marked.add(list(map(self._mark, tiers)), 0)
        return len(self._marked.rows) - 1

    def _mark(self, tier: list[str]) -> Mark:
        if not tier[1:] and (word := self._marked.word(tier[0])):
            return word
        for name in tier:
            try:
                if names.key(name) not in self._own:
                    self._find(name.strip())
            except Fault as fault:
                raise Fault(
                    f"{fault} If the paper names somebody else, write missing, which counts as a "
                    "difference."
                ) from None
        # On paper that has no way to give a tie, two marks at one rank are an overvote.
        return self._marked.mark(*tier, equal=self._profile.reading.writes_ties)

    def cleaned(self) -> list[Ranking]:
        if not self._marked.rows:
            return []
        papers = assemble([self._marked], [], self._options)[0]
        return [papers.rankings[row] for row in papers.rows]
