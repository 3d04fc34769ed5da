"""Signs that the files are not one election, with each ballot in it once."""

from collections.abc import Iterator
from itertools import combinations

from plurality_veto_cli.ballots import duplicates
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.names import key, listing, quoted
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.reading.doubts.usage import Sign, Usage


def _same_file(usage: Usage) -> Iterator[Sign]:
    seen: dict[str, Marked] = {}
    for file, source in zip(usage.files, usage.profile.reading.inputs, strict=True):
        if (other := seen.setdefault(source.sha256, file)) is not file and file.rows:
            text = f"{file.label}: this is the same as {other.label}, so its ballots come twice."
            yield Sign("same file", text, stops=True, otherwise="Give each file once.")


def _other_contests(usage: Usage) -> Iterator[Sign]:
    files = [file for file in usage.files if file.rows][:50]
    marked = {file: {key(n) for m in file.marks.values() for n in m.names} for file in files}
    for one, other in combinations(files, 2):
        titles = {key(file.plan.contest) for file in (one, other)}
        shared = {name for name in marked[one] & marked[other] if "write" not in name}
        if len(titles - {""}) > 1 and not shared and marked[one] and marked[other]:
            text = (
                f"{other.label}: its contest is {quoted(other.plan.contest)}, but {one.label} has "
                f"{quoted(one.plan.contest)}, with none of the same candidates."
            )
            yield Sign("contests", text, stops=True, otherwise="Count each by itself.")
            return
    rosters = {
        frozenset(f.declared): f.label for f in files if f.declared and f.plan.format != "hart"
    }
    if len(rosters) > 1:
        yield Sign("rosters", f"{listing(rosters.values())} list different candidates. All stand.")


def _repeated_voters(usage: Usage) -> Iterator[Sign]:
    if usage.options.duplicates != "count" or usage.options.peers:
        return
    repeats = duplicates.repeats(usage.files)
    across = [r for r in repeats if r.file is not r.earlier_file and r.voter.isdigit()]
    if across and not _are_copies(usage, across):  # each scanner numbers its own records
        repeats = [r for r in repeats if r.file is r.earlier_file or not r.voter.isdigit()]
    if repeats:
        file, row, earlier_file, earlier_row, voter = repeats[0]
        who = "an e-mail address" if "@" in voter else f"the voter id {quoted(voter)}"
        more = f" In all, {plural(len(repeats), 'row')} repeat an earlier one." * bool(repeats[1:])
        text = (
            f"{file.place(row)}: {who} occurs twice, first at {earlier_file.place(earlier_row)}. "
            f"Both ballots are counted.{more}"
        )
        offer = Offer("To count only each voter's last", {"duplicates": "last"})
        yield Sign("duplicates", text, offers=(offer,))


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
    return 10 * same >= 9 * len(repeats)


SIGNS = (_same_file, _other_contests, _repeated_voters)
