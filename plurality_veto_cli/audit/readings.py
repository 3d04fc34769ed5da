"""Reading the lists that an audit board has filled in, and sorting their lines by contest."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from math import isclose, isfinite
from typing import NamedTuple

from plurality_veto_cli.audit.verified import VerifiedElection
from plurality_veto_cli.documents.audit_list import AuditList, AuditListRow, read_audit_list
from plurality_veto_cli.documents.paper_marks import PaperRanking, PaperReadings
from plurality_veto_cli.errors import CollectedErrors, Fault
from plurality_veto_cli.reading.detection import match_contest_titles
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import plural


class ContestReadings(NamedTuple):
    """The lines of the lists that are for one contest."""

    candidates: tuple[str, ...]
    """Those of the records and those written in, in name order. The rankings are of these."""
    filled: list[tuple[AuditListRow, PaperRanking]]
    empty: list[AuditListRow]
    """The lines whose ranking is not filled in."""

    @property
    def lines(self) -> list[AuditListRow]:
        """All the lines, with the filled ones first."""
        return [*(line for line, _ in self.filled), *self.empty]


class Readings(NamedTuple):
    """All the lists that were given back, with their lines sorted by contest."""

    lists: list[AuditList]
    by_contest: Mapping[str, ContestReadings]
    notes: list[str]


def read_readings(
    files: Sequence[str], election: VerifiedElection, drawn_for: str, problems: CollectedErrors
) -> Readings:
    """Read the lists, and clean each paper by its contest's options. Faults go to `problems`."""
    marks = {contest.name: PaperReadings(contest.records) for contest in election.proved}
    filled: dict[str, list[AuditListRow]] = {name: [] for name in marks}
    empty: dict[str, list[AuditListRow]] = {name: [] for name in marks}
    lists, notes, passed_over = [], [], 0
    contest_finder = _ContestFinder(election)

    def is_a_ranking(text: str) -> bool:
        return any(contest.is_a_ranking(text) for contest in marks.values())

    for file in files:
        with problems.at():
            listed = read_audit_list(file, election.unit, is_a_ranking, problems)
            notes += _check_drawn_for(listed, drawn_for)
            lists.append(listed)
    for line in (line for listed in lists for line in listed.lines):
        with problems.at(line.place):
            contest, text = contest_finder.find(line), line.cells["ranking"]
            if contest is None:
                passed_over += 1 if text else 0
            elif text:
                marks[contest].add(text)
                filled[contest].append(line)
            else:
                empty[contest].append(line)
    if passed_over:
        notes.append(f"{plural(passed_over, 'reading')} of other contests passed over.")
    by_contest = {}
    for name, lines in filled.items():
        candidates, papers = marks[name].cleaned()
        pairs = list(zip(lines, papers, strict=True))
        by_contest[name] = ContestReadings(candidates, pairs, empty[name])
    return Readings(lists, by_contest, notes)


class _ContestFinder:
    """Finds the contest that a line names. Any part of a name will do, if only one has it."""

    def __init__(self, election: VerifiedElection) -> None:
        self._election, self._audited = election, [contest.name for contest in election.proved]
        self._unaudited = {contest.contest: contest.reason for contest in election.unaudited}
        self._all_names = [*self._audited, *self._unaudited, *election.other_contests]
        self._lookup = names.NameLookup(self._all_names, "contest of this folder")

    def find(self, line: AuditListRow) -> str | None:
        """Return the name of a line's contest; or None for one that `--contest` leaves out."""
        if not self._election.is_a_folder:
            return self._audited[0]
        written = line.cells["contest"]
        if not written:
            raise Fault("this row names no contest.")
        index = self._lookup.get(written)
        if index is None and len(fitting := match_contest_titles(self._all_names, written)) == 1:
            index = fitting[0]
        if index is None:
            index = self._lookup(written)  # raises the error that suggests a name
        name = self._all_names[index]
        if name in self._unaudited:
            raise Fault(f"{name} is on no list: {self._unaudited[name]}")
        return name if name in self._audited else None


def _check_drawn_for(listed: AuditList, drawn_for: str) -> list[str]:
    """Refuse a list for another seed or other records. Return a note if it does not say."""
    labelled = [line for line in listed.lines if line.cells.get("drawn_for")]
    for line in labelled:
        if not _matches_drawn_for(line.cells["drawn_for"], drawn_for):
            raise Fault(
                "this list was drawn for another seed, or for other records: its drawn_for is "
                f'{names.quoted(line.cells["drawn_for"])}, and this audit\'s is "{drawn_for}". '
                "Once the records have changed, as by late ballots, the old seed is no longer "
                "unknown. Draw a new one in public, and start again."
            ).at(line.place)
    if labelled or not listed.lines:
        return []
    return [
        f"{listed.name} has no drawn_for column, so it is taken on trust that it was drawn for "
        "these records, with a seed that nobody knew before they were final."
    ]


def _matches_drawn_for(written: str, drawn_for: str) -> bool:
    """Whether a cell has these hex digits, or the number that a spreadsheet made of them."""
    if written.casefold() == drawn_for:
        return True
    with suppress(ValueError):
        number = float(drawn_for)
        return isfinite(number) and isclose(float(written.replace(",", ".")), number, rel_tol=0.005)
    return False
