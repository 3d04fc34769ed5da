"""NIST SP 1500-103 cast vote records, in JSON."""

from typing import Any

from plurality_veto_cli.ballots import strict_json
from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.names import key
from plurality_veto_cli.numerals import plural

_WHAT = "a NIST cast vote record report"
_WRITE_IN = "Write-in"


def read(text: Text, marked: Marked) -> None:
    report = strict_json.load(text)
    with strict_json.expecting(text.label, _WHAT):
        contests = [(e, contest) for e in report["Election"] for contest in e["Contest"]]
        contests = [pair for pair in contests if pair[1].get("VoteVariation") == "rcv"] or contests
        titles = [contest.get("Name") or contest["@id"] for _, contest in contests]
        election, contest = contests[marked.choose_contest(titles)]
        selections = _selections(election, contest, marked)
        records = list(report["CVR"])

    marked.begin(f"{text.label} record")
    absent = refused = 0
    for number, record in enumerate(records, 1):
        with strict_json.expecting(f"{text.label} record {number}", _WHAT):
            votes = _current(record).get("CVRContest", ())
            votes = [vote for vote in votes if vote["ContestId"] == contest["@id"]]
            if not votes:
                absent += 1
                continue
            ranks: dict[int, list[str]] = {}
            for selection in (s for vote in votes for s in vote.get("CVRContestSelection", ())):
                refused += _add_marks(selection, selections, ranks, marked)
            marked.add(marked.by_rank(ranks), number, voter=str(record.get("UniqueId", "")))
    if absent:
        marked.notes.append(
            f"{text.label}: {plural(absent, 'record')} without this contest left out."
        )
    if refused:
        marked.notes.append(
            f"{text.label}: {plural(refused, 'mark')} passed over, which the file gives as "
            "unclear or not allocable."
        )


def _selections(election: Any, contest: Any, marked: Marked) -> dict[str | None, str]:
    """From a contest selection's id to its candidate, or to the several on one ticket."""
    people = {person["@id"]: person for person in election.get("Candidate", ())}
    declared: dict[str, str] = {}
    selections: dict[str | None, str] = {}
    for selection in contest["ContestSelection"]:
        ids = selection.get("CandidateIds", ())
        name = " / ".join(people[id_].get("Name") or id_ for id_ in ids)
        name = name or (_WRITE_IN if selection.get("IsWriteIn") else selection["Selection"])
        who = " ".join(ids) or name
        if who not in declared:
            declared[who] = marked.declare(name)
        selections[selection["@id"]] = declared[who]
    return selections


def _current(record: Any) -> Any:
    wanted = record["CurrentSnapshotId"]
    for snapshot in record["CVRSnapshot"]:
        if snapshot["@id"] == wanted:
            return snapshot
    raise Fault(f"its current snapshot, {wanted!r}, is missing.")


def _add_marks(
    selection: Any, selections: dict[str | None, str], ranks: dict[int, list[str]], marked: Marked
) -> int:
    """Add one selection's marks to `ranks`; return how many were passed over."""
    refused = 0
    for position in selection["SelectionPosition"]:
        if position.get("HasIndication") == "no":
            continue
        allocable = position.get("IsAllocable")
        status = [*position.get("Status", ()), *selection.get("Status", ())]
        # A mark that only the machine's own rules refused (an overvote) is the flags' to decide.
        struck = allocable == "no" and (
            "invalidated-rules" not in status or "adjudicated" in status
        )
        if struck or (position.get("HasIndication") == "unknown" and allocable != "yes"):
            refused += 1
            continue
        id_ = selection.get("ContestSelectionId")
        if id_ is None and "CVRWriteIn" in position and None not in selections:
            listed = key(_WRITE_IN) in marked.declared
            selections[None] = _WRITE_IN if listed else marked.declare(_WRITE_IN)
        if id_ not in selections:
            raise Fault(f"the selection {id_!r} is not in this contest.")
        rank = strict_json.rank(position["Rank"] if "Rank" in position else selection["Rank"])
        ranks.setdefault(rank, []).append(selections[id_])
    return refused
