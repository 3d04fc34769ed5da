"""Dominion's CSV export."""

import csv
from pathlib import Path

import pytest

from tests.support import systems
from tests.support.command import SAMPLES, count, refused, understood, write
from tests.support.systems import CLEANED, MAYOR


def test_redacted_ticks_are_set_aside_and_other_values_are_refused():
    (file,) = systems.dominion_csv()
    text = Path(file).read_text()
    result = count(write(file, text.replace("North,1,0", "North,*,*")), *MAYOR)
    assert result["ballots"]["set_aside"] == {"blank": 1, "redacted": 1}
    assert understood(write(file, text.replace("North,1,", "North,1 (97%),")), *MAYOR) == CLEANED
    assert 'line 5: "7" is no tick' in refused(
        "tabulate", write(file, text.replace("North,1", "North,7")), *MAYOR
    )
    plain = "id,Choice_1_1:Bond:Vote For 1:Yes:,Choice_2_1:Bond:Vote For 1:No:\n1,1,0\n2,0,1\n"
    assert "no contest here has ranks" in refused("tabulate", write(file, plain))


@pytest.mark.parametrize(
    "kept", [slice(None, None, -1), slice(1, None), slice(3, None)], ids=["reversed", "1", "3"]
)
def test_the_csv_reads_the_same_with_its_columns_moved_or_taken_out(kept):
    title, *rows = csv.reader((SAMPLES / "town.csv").read_text().splitlines())
    with open("town.csv", "w", newline="") as file:
        csv.writer(file).writerows([title, *(row[kept] for row in rows)])
    assert understood("town.csv") == understood(SAMPLES / "town.csv")


def test_a_table_under_three_title_lines_is_not_dominions():
    text = "Town clerk\nCast vote records\nPage (1)\nRank 1,Rank 2,BatchId\nAsh,Birch,1\nBirch,,1\n"
    assert understood(write("town.csv", text)) == ["Ash>Birch", "Birch"]
