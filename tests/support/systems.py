"""One invented election, as each voting system would write it.

A ballot is the names at each of three ranks, for mayor; None where it lacks that contest. The
first two ballots are from the North precinct, and every ballot votes for a clerk too.
"""

import csv
import io
import json
from itertools import product

from tests.support.command import write
from tests.support.exports import as_xml, folder, workbook

MAYORS, CLERKS = ["Ash", "Birch", "Cedar, Jr.", "Write-in"], ["Oak", "Pine"]
MARKED = [
    [["Ash"], ["Birch"], ["Cedar, Jr."]],
    [["Birch"], ["Ash", "Cedar, Jr."], ["Write-in"]],
    None,
    [[], ["Cedar, Jr."], ["Ash"]],
    [["Write-in"], ["Ash"], []],
    [[], [], []],
    [["Ash"], [], []],
]
CLEANED = ["Ash>Birch>Cedar, Jr.", "Birch", "Cedar, Jr.>Ash", "Write-in>Ash", "", "Ash"]
CLERK = [["Pine"], ["Oak"], []]
CONTESTS = {"Mayor of Elmton": MAYORS, "Town Clerk": CLERKS}
RECORDS = [
    (n, "North" if n < 3 else "South", {"Mayor of Elmton": mayor, "Town Clerk": CLERK})
    for n, mayor in enumerate(MARKED, 1)
]
BOXES = [
    (c, rank, name) for c, names in CONTESTS.items() for rank, name in product(range(3), names)
]


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", **dialect).writerows(rows)
    return text.getvalue()


def ticks(votes):
    return [int(name in votes[c][rank]) if votes[c] else "" for c, rank, name in BOXES]


def clear_ballot(style="{contest}:{rank}:Vote For 1:{name}:Non-Partisan", **dialect):
    header = ["RowNumber", "BoxID", "BoxPosition", "BallotID", "PrecinctID", "ScanComputerName"]
    header += [
        f"Choice_{n}_1:" + style.format(contest=contest, rank=rank + 1, name=name)
        for n, (contest, rank, name) in enumerate(BOXES)
    ]
    rows = [[n, "ED-1", n, f"ED-1+{n}", place, "Scan, 1", *ticks(v)] for n, place, v in RECORDS]
    return [write("v.csv", as_csv([header, *rows], **dialect))]


def dominion_csv():
    fields = ["CvrNumber", "TabulatorNum", "BatchId", "RecordId", "ImprintedId", "PrecinctPortion"]
    pad, ranks = [""] * len(fields), "(Number of positions=1, Number of ranks=3)"
    header = [
        ["Elmton 2026", "5.17"],
        [*pad, *(f"{contest} {ranks}" for contest, _, _ in BOXES), *["Bond (Vote For=1)"] * 2],
        [*pad, *(f"{name}({rank + 1})" for _, rank, name in BOXES), "Yes", "No"],
        [*fields, *["NON"] * len(BOXES)],
    ]
    rows = [
        f'="{n}",="4",="2",="{n}",="4-2-{n}",{place},' + as_csv([[*ticks(votes), 1, 0]])
        for n, place, votes in RECORDS
    ]
    return [write("v.csv", as_csv(header) + "".join(rows))]


def _cells(votes, name=str):
    ranks = (rank for contest in CONTESTS for rank in votes[contest] or [None] * 3)
    return [
        rank and ("overvote" if rank[1:] else name(rank[0])) if rank != [] else "undervote"
        for rank in ranks
    ]


def ess():
    header = ["Cast Vote Record", "Precinct", "Ballot Style"]
    header += [f"{c} {nth} Choice" for c in CONTESTS for nth in ("1st", "2nd", "3rd")]
    rows = [[n, place, "S1", *_cells(votes)] for n, place, votes in RECORDS]
    return [workbook("a.xlsx", A=[header, *rows[:4]]), workbook("b.xlsx", B=[header, *rows[4:]])]


def new_york():
    ids = {name: str(254001 + n) for n, name in enumerate([*MAYORS[:3], *CLERKS, "Unused"])}
    header = ["Cast Vote Record", "Precinct"]
    header += [f"{c} Choice {r} of 3 Citywide ({r}2691{len(c)})" for c in CONTESTS for r in "123"]
    rows = [[str(n), place, *_cells(v, lambda c: ids.get(c, c))] for n, place, v in RECORDS]
    names = [["CandidacyID", "DefaultBallotName"], *([id_, name] for name, id_ in ids.items())]
    return [workbook("v.xlsx", Sheet1=[header, *rows]), workbook("names.xlsx", Sheet1=names)]


def hart_sheets():
    def option(name, ranks):
        value = "".join(str(int(name in rank)) for rank in ranks)
        if name == "Write-in":
            return f"<Option><Id>w</Id><Value>{value}</Value><WriteInData /></Option>"
        return f"<Option><Name>{name}</Name><Id>id-{name}</Id><Value>{value}</Value></Option>"

    def contest(title, ranks):
        options = "".join(option(c, ranks) for c in CONTESTS[title] if any(c in r for r in ranks))
        named = f"<Name>{title}</Name><Id>{len(title)}</Id>"
        return f"<Contest>{named}<Options>{options}</Options></Contest>\n"

    return {
        f"1_{n}.xml": '\ufeff<?xml version="1.0"?>\n<Cvr xmlns="http://tempuri.org/CVRDesign.xsd">\n'
        f"<Contests>{''.join(contest(*vote) for vote in votes.items() if vote[1])}</Contests>\n"
        f"<BatchSequence>{n}</BatchSequence><PrecinctSplit><Name>{place}</Name></PrecinctSplit>\n"
        f"<BatchNumber>2</BatchNumber><CvrGuid>guid-{n}</CvrGuid></Cvr>"
        for n, place, votes in RECORDS
    }


def nist_report():
    def vote(title, ranks):
        marks = [
            {
                "ContestSelectionId": f"s-{len(title)}-{CONTESTS[title].index(name)}",
                "SelectionPosition": [{"HasIndication": "yes", "Rank": rank}],
            }
            for rank, names in enumerate(ranks, 1)
            for name in names
        ]
        return {"ContestId": f"k{len(title)}", "CVRContestSelection": marks}

    def contest(title, names):
        selections = [
            {
                "@id": f"s-{len(title)}-{n}",
                "CandidateIds": [name[:3]],
                "IsWriteIn": name == "Write-in",
            }
            for n, name in enumerate(names)
        ]
        return {"@id": f"k{len(title)}", "Name": title, "ContestSelection": selections}

    records = [
        {
            "BallotStyleUnitId": place[0],
            "BatchId": "2",
            "BatchSequenceId": n,
            "CreatingDeviceId": "scan",
            "CurrentSnapshotId": f"c{n}",
            "UniqueId": f"u{n}",
            "CVRSnapshot": [
                {"@id": f"c{n}", "CVRContest": [vote(*v) for v in votes.items() if v[1]]}
            ],
        }
        for n, place, votes in RECORDS
    ]
    election = {
        "@id": "e",
        "Candidate": [{"@id": name[:3], "Name": name} for name in [*MAYORS[:3], *CLERKS]],
        "Contest": [contest(*pair) for pair in CONTESTS.items()],
    }
    units = [{"@id": place[0], "Name": place} for place in ("North", "South")]
    return json.dumps({"CVR": records, "Election": [election], "GpUnit": units}, indent=1)


def dominion_files():
    ids = {name: n for n, name in enumerate([*MAYORS, *CLERKS])}

    def session(n, place, votes):
        contests = [
            {
                "Id": len(title),
                "Marks": [
                    {"CandidateId": ids[c], "Rank": r, "IsAmbiguous": False}
                    for r, names in enumerate(ranks, 1)
                    for c in names
                ],
            }
            for title, ranks in votes.items()
            if ranks
        ]
        original = {"PrecinctPortionId": ord(place[0]), "Cards": [{"Contests": contests}]}
        return {"TabulatorId": 4, "BatchId": 2, "RecordId": n, "Original": original}

    lists = {
        "Contest": [{"Id": len(c), "Description": c, "NumOfRanks": 3} for c in CONTESTS],
        "Candidate": [
            {"Id": ids[n], "Description": n, "ContestId": len(c)}
            for c, ns in CONTESTS.items()
            for n in ns
        ],
        "PrecinctPortion": [{"Id": ord(p[0]), "Description": p} for p in ("North", "South")],
    }
    files = {f"{name}Manifest.json": {"List": entries} for name, entries in lists.items()}
    files["CvrExport_1.json"] = {"Sessions": [session(*record) for record in RECORDS]}
    return {name: json.dumps(content, indent=1) for name, content in files.items()}


SYSTEMS = {
    "Clear Ballot": clear_ballot,
    "Clear Ballot, all in quotes": lambda: clear_ballot(
        "{contest}:{rank}:Number of Winners 1:{name}:NON", quoting=csv.QUOTE_ALL
    ),
    "Clear Ballot, rank in the contest": lambda: clear_ballot(
        "{contest} Rank {rank}:Vote For 1:{name}:"
    ),
    "Dominion CSV": dominion_csv,
    "Dominion JSON": lambda: [folder(dominion_files())],
    "ES&S": ess,
    "New York City": new_york,
    "Hart": lambda: [folder(hart_sheets())],
    "NIST JSON": lambda: [write("v.json", nist_report())],
    "NIST XML": lambda: [write("v.xml", as_xml(nist_report()))],
}
MAYOR = ["--contest", "mayor"]
