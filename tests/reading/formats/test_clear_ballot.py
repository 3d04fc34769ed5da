"""Clear Ballot's exports: the statuses of cards, and the files of a folder."""

from pathlib import Path
from zipfile import ZipFile

from tests.support.command import CASES, check, doubts, refused, verified, write


def test_clear_ballots_statuses_set_cards_aside():
    aside = verified(CASES / "clear-ballot/clear-ballot-status.csv")["ballots"]["set_aside"]
    assert aside == {"not votable": 2, "unreadable": 1}
    text = (
        (CASES / "clear-ballot/clear-ballot-status.csv")
        .read_text()
        .replace("Scan1,2,", "Scan1,-7,")
    )
    assert doubts(write("v.csv", text)) == ["status"]


def test_clear_ballots_folder_is_hashed_and_accounted_for():
    ZipFile(CASES / "clear-ballot/clear-ballot-set.cvr.zip").extractall("export")
    result, records = verified("export"), Path("export/Town.cvr.csv")
    write("export/late.csv", records.read_text())
    assert "late.csv is not read, but it holds cast vote records" in refused("tabulate", "export")
    Path("export/late.csv").replace("export/Town.parties.csv")
    assert "Town.parties.csv is not read, but it holds" in refused("tabulate", "export")
    Path("export/Town.parties.csv").unlink()
    write(records, records.read_text().replace("ED-01", "ED-02"))
    assert "sha256" in check(result, "export").stderr
