"""Signs that the files are not one election, with each ballot in it once."""

from collections.abc import Iterator
from itertools import combinations

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.names import key, listing, quoted
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.reading.contests import have_the_same_field
from plurality_veto_cli.reading.doubts.usage import Sign, Usage
from plurality_veto_cli.reading.marks import Marked
from plurality_veto_cli.reading.thresholds import NEARLY_ALL
from plurality_veto_cli.reading.voters import duplicates


def _same_file(usage: Usage) -> Iterator[Sign]:
    seen: dict[str, Marked] = {}
    for file, source in zip(usage.files, usage.profile.reading.inputs, strict=True):
        if (other := seen.setdefault(source.sha256, file)) is not file and file.rows:
            text = f"{file.label}: this is the same as {other.label}, so its ballots come twice."
            yield Sign("same file", text, stops=True, otherwise="Give each file once.")


def _other_contests(usage: Usage) -> Iterator[Sign]:
    files = [file for file in usage.files if file.rows][:50]
    for one, other in combinations(files, 2):
        titles = {key(file.plan.contest) for file in (one, other)}
        if len(titles - {""}) > 1 and not have_the_same_field(one, other):
            text = (
                f"{other.label}: its contest is {quoted(other.plan.contest)}, but {one.label} has "
                f"{quoted(one.plan.contest)}, with other candidates."
            )
            yield Sign("contests", text, stops=True, otherwise="Count each by itself.")
            return
    rosters = {
        frozenset(f.declared): f.label for f in files if f.declared and f.plan.format != "hart"
    }
    if len(rosters) > 1:
        yield Sign("rosters", f"{listing(rosters.values())} list different candidates. All stand.")


def _repeated_voters(usage: Usage) -> Iterator[Sign]:
    for marked in usage.files:
        yield from (Sign("option", text) for text in marked.cautions)
    if usage.options.duplicates != "count" or usage.options.peers:
        return
    repeats = duplicates.repeats(usage.files)
    across = [r for r in repeats if r.file is not r.earlier_file and r.voter.isdigit()]
    if across and not _are_copies(usage, across):  # each scanner numbers its own records
        repeats = [r for r in repeats if r.file is r.earlier_file or not r.voter.isdigit()]
    if repeats:
        file, row, earlier_file, earlier_row, voter = repeats[0]
        who = "an e-mail address" if "@" in voter else "a voter id"
        text = (
            f"{file.place(row)}: {who} occurs twice, first at {earlier_file.place(earlier_row)}. "
            "Both ballots are counted."
        )
        if (rows := len({(repeat.file, repeat.row) for repeat in repeats})) > 1:
            text += f" In all, {plural(rows, 'row')} repeat an earlier one."
        offer = Offer("To count only each voter's last", {"duplicates": "last"})
        private = "" if "@" in voter else f"The id is {quoted(voter)}."
        yield Sign("duplicates", text, offers=(offer,), private=private)


def _are_copies(usage: Usage, repeats: list[duplicates.Repeat]) -> bool:
    """Whether nearly all rows that share a number have the same ranking too."""
    starts, rows = {}, 0
    for file in usage.files:
        starts[file], rows = rows, rows + len(file.rows)
    held = usage.profile.rows
    same = sum(
        held[starts[r.file] + r.row] == held[starts[r.earlier_file] + r.earlier_row]
        for r in repeats
    )
    return same >= NEARLY_ALL * len(repeats)


SIGNS = (_same_file, _other_contests, _repeated_voters)
