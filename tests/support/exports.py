"""Invented exports of voting systems and spreadsheets, built in the current folder."""

import io
import json
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import openpyxl

from tests.support.command import write

TREES = ["Ash", "Birch", "Cedar"]


def workbook(name="v.xlsx", change=None, **sheets):
    """`change` is given the first sheet before the book is saved."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    book.save(name)
    return name


def zipped(members, name="v.zip"):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, content in members.items():
            archive.writestr(member, content)
    return write(name, data.getvalue())


def folder(members, name="export"):
    Path(name).mkdir()
    for member, content in members.items():
        write(Path(name, member), content)
    return name


def card(*marks, contest=1, conditions=(), current=True):
    """Dominion's record of one card. A mark is a name and a rank, then True if it is ambiguous."""
    marks = [
        {"CandidateId": TREES.index(name) + 1, "Rank": rank, "IsAmbiguous": any(more)}
        for name, rank, *more in marks
    ]
    entry = {"Id": contest, "Marks": marks, "OutstackConditionIds": list(conditions)}
    return {"IsCurrent": current, "Cards": [{"Contests": [entry]}]}


def dominion(**exports):
    """The members of an export. Each keyword is a file of sessions."""
    contests = [{"Id": 1, "Description": "Mayor", "NumOfRanks": 3}]
    contests += [{"Id": 2, "Description": "Bond issue", "NumOfRanks": 0}]
    people = [{"Id": n, "Description": name, "ContestId": 1} for n, name in enumerate(TREES, 1)]
    members = {"ContestManifest": {"List": contests}, "CandidateManifest": {"List": people}}
    members |= {name: {"Sessions": sessions} for name, sessions in exports.items()}
    return {f"{name}.json": json.dumps(content, indent=1) for name, content in members.items()}


def snapshot(*marks, id_="now", contest="mayor", **position):
    """NIST's record of one reading of a ballot. A mark is a name and a rank."""
    selections = [
        {
            "ContestSelectionId": f"for-{name}",
            "SelectionPosition": [{"HasIndication": "yes", "Rank": rank, **position}],
        }
        for name, rank in marks
    ]
    return {"@id": id_, "CVRContest": [{"ContestId": contest, "CVRContestSelection": selections}]}


def nist(*records, **contest):
    """Each record is a list of snapshots."""
    selections = [{"@id": f"for-{name}", "CandidateIds": [name.lower()]} for name in TREES]
    election = {
        "Candidate": [{"@id": name.lower(), "Name": name} for name in TREES],
        "Contest": [{"@id": "mayor", "Name": "Mayor", "ContestSelection": selections, **contest}],
    }
    cvr = [{"CurrentSnapshotId": "now", "CVRSnapshot": snapshots} for snapshots in records]
    return json.dumps({"CVR": cvr, "Election": [election]}, indent=1)


def as_xml(report):
    """NIST's JSON as its XML."""

    def element(tag, value):
        if isinstance(value, list):
            return "".join(element(tag, item) for item in value)
        if not isinstance(value, dict):
            return f"<{tag}>{escape(str(value).replace('True', 'true'))}</{tag}>\n"
        id_ = f' ObjectId="{value["@id"]}"' if "@id" in value else ""
        inner = "".join(element(name, item) for name, item in value.items() if name != "@id")
        return f"<{tag}{id_}>\n{inner}</{tag}>\n"

    text = element("CastVoteRecordReport", json.loads(report))
    return '<?xml version="1.0"?>\n' + text.replace(">", ' xmlns="NIST_V0_cvr.xsd">', 1)
