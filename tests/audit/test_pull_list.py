"""The list of paper to pull."""

from pathlib import Path

from tests.support.command import attempt, refused, write
from tests.support.one_contest_audit import (
    ARLO,
    AUDIT,
    BY_MANIFEST,
    DRAW,
    audited,
    by_manifest,
    filled,
    saved,
)
from tests.support.systems import as_csv


def test_the_list_is_in_storage_order(counted_at_once):
    found = by_manifest(ARLO)
    places = [(line["container"], line["batch"], line["ballot"]) for line in found["list"]]
    assert places == sorted(places, key=lambda place: (place[0] == "Box 10", *place[1:]))
    assert {place[0] for place in places} == {"Box 9", "Box 10"}
    assert found["next"] == audited()["next"]
    assert (
        audited(*saved(filled(command=BY_MANIFEST)), command=BY_MANIFEST)["outcome"] == "confirmed"
    )


def test_a_list_that_holds_readings_is_never_written_over(counted_at_once):
    listing = [*AUDIT, "--format", "csv", "-o", "list.csv"]
    assert [attempt(*listing).exit_code for _ in range(2)] == [3, 3]
    rows = filled(read=lambda ballot: "Ash" if ballot == DRAW[3] else "")
    before = Path(write("list.csv", as_csv(rows, delimiter=";"))).read_bytes()
    assert "has readings in it" in refused(*listing)
    assert Path("list.csv").read_bytes() == before
