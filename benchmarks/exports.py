"""Invented elections in the shapes that voting systems write. Each is streamed to disk, once."""

import csv
import json
import random
import zipfile
from collections.abc import Callable, Iterator
from functools import wraps
from itertools import islice
from pathlib import Path

from benchmarks import workspace


def made_once(name: str) -> Callable[[Callable[[Path], None]], Callable[[], Path]]:
    def decorate(write: Callable[[Path], None]) -> Callable[[], Path]:
        @wraps(write)
        def made() -> Path:
            path, draft = workspace.FOLDER / name, workspace.FOLDER / f"draft-{name}"
            if not path.exists():
                write(draft)
                draft.rename(path)
            return path

        return made

    return decorate


def rankings(size: int, candidates: int) -> Iterator[list[int]]:
    """Candidates are numbered from 1. Half the ballots are short."""
    with workspace.numbered(size, workspace.SHORT, candidates).open() as file:
        for row in islice(csv.reader(file), 1, None):
            yield [int(name[1:]) for name in row if name]


def name(number: int) -> str:
    return f"Candidate, {chr(64 + number) * 3}"


@made_once("dominion")
def dominion(folder: Path) -> None:
    """As Alaska's: 100 records a file, each with 4 ranked contests and 17 of yes or no."""
    folder.mkdir(exist_ok=True)
    rng, ranked = random.Random(1), rankings(120_000, 8)
    contests = [
        {"Id": c, "Description": f"Contest {c:02}", "VoteFor": 1, "NumOfRanks": 8 * (c <= 4)}
        for c in range(1, 22)
    ]
    people = [
        {"Id": 10 * c + n, "Description": name(n), "ContestId": c, "Type": "Regular"}
        for c in range(1, 22)
        for n in range(1, 9 if c <= 4 else 3)
    ]
    for kind, entries in (("Contest", contests), ("Candidate", people)):
        (folder / f"{kind}Manifest.json").write_text(json.dumps({"List": entries}))

    def contest(number: int) -> dict[str, object]:
        marked = (
            next(ranked)[: rng.choice([1, 1, 2, 8])] if number <= 4 else rng.choice([[], [1], [2]])
        )
        marks = [
            {
                "CandidateId": 10 * number + c,
                "ManifestationId": 3400 + c,
                "PartyId": c,
                "Rank": rank,
            }
            | {"MarkDensity": rng.randint(60, 100), "IsAmbiguous": False, "IsVote": True}
            | {"OutstackConditionIds": []}
            for rank, c in enumerate(marked, 1)
        ]
        counts = {"Undervotes": int(not marks), "Overvotes": 0, "OutstackConditionIds": []}
        return {"Id": number, "ManifestationId": 450 + number, **counts, "Marks": marks}

    def session(batch: int, record: int) -> dict[str, object]:
        card = {"Id": 1034, "KeyInId": 1034, "PaperIndex": 0}
        card |= {"Contests": list(map(contest, range(1, 22))), "OutstackConditionIds": []}
        original = {
            "PrecinctPortionId": batch,
            "BallotTypeId": 1,
            "IsCurrent": True,
            "Cards": [card],
        }
        image = f"D:\\Results\\Tabulator7\\Batch{batch:03}\\Images\\7_{batch:05}_{record:06}*.*"
        found = {"TabulatorId": 7, "BatchId": batch, "RecordId": record, "CountingGroupId": 2}
        return found | {"ImageMask": image, "SessionType": "ScannedVote", "Original": original}

    for batch in range(1, 301):
        export = {"Version": "5.17", "Sessions": [session(batch, n) for n in range(1, 101)]}
        (folder / f"CvrExport_{batch}.json").write_text(json.dumps(export, separators=(",", ":")))


_OFFICE = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OFFICE}/spreadsheetml/2006/main"'
_LINK = f"{_OFFICE}/officeDocument/2006/relationships"
_LINKS = f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">%s</Relationships>'
_BOOK = {
    "[Content_Types].xml": f'<Types xmlns="{_OFFICE}/package/2006/content-types"/>',
    "_rels/.rels": _LINKS
    % f'<Relationship Id="r" Type="{_LINK}/officeDocument" Target="xl/workbook.xml"/>',
    "xl/_rels/workbook.xml.rels": _LINKS
    % f'<Relationship Id="r" Type="{_LINK}/worksheet" Target="worksheets/sheet1.xml"/>',
    "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINK}"><sheets>'
    '<sheet name="Marked Sheet" sheetId="1" r:id="r"/></sheets></workbook>',
}


@made_once("ess")
def ess(folder: Path) -> None:
    """As Maine's: a number, a precinct, a style and five choices, as shared strings."""
    folder.mkdir(exist_ok=True)
    header = ["Cast Vote Record", "Precinct", "Ballot Style"]
    header += [f"Governor {nth} Choice" for nth in ("1st", "2nd", "3rd", "4th", "5th")]
    records = (
        [n, f"Town {n // 900}", f"Style {n // 9000}", *map(name, ranking)]
        + ["undervote"] * (5 - len(ranking))
        for n, ranking in enumerate(rankings(300_000, 5), 1)
    )
    for part in range(1, 9):
        strings: dict[str, int] = {}
        with zipfile.ZipFile(folder / f"part-{part}.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
            with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
                sheet.write(f'<worksheet {_MAIN}><dimension ref="A1:H37501"/><sheetData>'.encode())
                for line in range(1, 37_502):
                    cells = "".join(
                        f'<c r="{column}{line}"><v>{cell}</v></c>'
                        if isinstance(cell, int)
                        else f'<c r="{column}{line}" t="s">'
                        f"<v>{strings.setdefault(cell, len(strings))}</v></c>"
                        for column, cell in zip(
                            "ABCDEFGH", next(records) if line > 1 else header, strict=True
                        )
                    )
                    sheet.write(f'<row r="{line}" spans="1:8">{cells}</row>'.encode())
                sheet.write(b"</sheetData></worksheet>")
            shared = "".join(f"<si><t>{text}</t></si>" for text in strings)
            for member, text in {
                **_BOOK,
                "xl/sharedStrings.xml": f"<sst {_MAIN}>{shared}</sst>",
            }.items():
                book.writestr(member, text)


@made_once("ticks.csv")
def ticks(path: Path) -> None:
    """As Clear Ballot's: ten fields, and a column for each of 10 candidates at each of 5 ranks."""
    header = ["RowNumber", "BoxID", "BoxPosition", "BallotID", "PrecinctID", "BallotStyleID"]
    header += ["PrecinctStyleName", "ScanComputerName", "Status", "Remade"]
    boxes = [(rank, c) for rank in range(5) for c in range(1, 11)]
    header += [f"Choice_{c}_1:Mayor:{rank + 1}:Vote For 1:{name(c)}:NON" for rank, c in boxes]
    with path.open("w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(header)
        for n, ranking in enumerate(rankings(300_000, 10), 1):
            box, position = f"B-{n // 200}", n % 200 + 1
            fields = [n, box, position, f"{box}+{position}", n // 900, 1, "Style", "Scan 1", 0, 0]
            rows.writerow(fields + [int(ranking[rank : rank + 1] == [c]) for rank, c in boxes])


_MARK = """
        <CVRContestSelection>
          <ContestSelectionId>S{}</ContestSelectionId>
          <SelectionPosition>
            <HasIndication>yes</HasIndication>
            <IsAllocable>unknown</IsAllocable>
            <NumberVotes>1</NumberVotes>
            <Rank>{}</Rank>
          </SelectionPosition>
        </CVRContestSelection>"""
_RECORD = """
  <CVR>
    <BallotImage><Location>Images/{n}f.png</Location></BallotImage>
    <BallotStyleId>1</BallotStyleId>
    <BallotStyleUnitId>P1</BallotStyleUnitId>
    <CreatingDeviceId>D1</CreatingDeviceId>
    <CurrentSnapshotId>N{n}</CurrentSnapshotId>
    <CVRSnapshot ObjectId="N{n}">
      <CVRContest>
        <ContestId>K1</ContestId>{marks}
      </CVRContest>
      <Type>original</Type>
    </CVRSnapshot>
    <ElectionId>E1</ElectionId>
    <UniqueId>{n}</UniqueId>
  </CVR>"""


@made_once("nist.xml")
def nist_xml(path: Path) -> None:
    """As Unisyn's, with the election's names after the records."""
    with path.open("w") as file:
        file.write(
            '<?xml version="1.0"?>\n<CastVoteRecordReport xmlns="NIST_V0_cast_vote_records.xsd">'
        )
        for n, ranking in enumerate(rankings(100_000, 5), 1):
            marks = "".join(_MARK.format(c, rank) for rank, c in enumerate(ranking, 1))
            file.write(_RECORD.format(n=n, marks=marks))
        file.write('\n<Election ObjectId="E1">\n')
        for c in range(1, 6):
            file.write(f'<Candidate ObjectId="C{c}"><Name>{name(c)}</Name></Candidate>\n')
        file.write('<Contest ObjectId="K1">\n')
        for c in range(1, 6):
            file.write(f'<ContestSelection ObjectId="S{c}"><CandidateIds>C{c}</CandidateIds>')
            file.write("</ContestSelection>\n")
        file.write("<Name>Mayor</Name></Contest></Election></CastVoteRecordReport>\n")
