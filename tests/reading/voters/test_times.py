"""Which of a voter's responses came last. A time is read in full, or the user is told."""

import pytest

from tests.support.command import run, understood, write

LAST = ["--duplicates", "last"]


def responses(*times, header="Wann"):
    rows = [
        f'"{time}",kim@example.org,{name},Yew' for time, name in zip(times, "ABC", strict=False)
    ]
    return write("v.csv", "\n".join([f"{header},Email,Rank 1,Rank 2", *rows]))


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2026/11/01 1:10:00 AM EST", "2026/11/01 1:40:00 AM EDT"),
        ("25.10.2026 02:10 MEZ", "25.10.2026 02:40 MESZ"),
        ("2026/03/09 3:10:00 午後 GMT+9", "2026/03/09 11:00:00 午前 GMT+9"),
        ("2026年3月9日(月) 午後0時10分", "2026年3月9日(月) 午前11時00分"),
        ("2026/3/9 下午1:05:00", "2026/3/9 上午11:05:00"),
        ("2026. 3. 9. 오후 1:05:00", "2026. 3. 9. 오전 11:05:00"),
        (
            "Wednesday, April 1, 2026 at 9:05:10\u202fAM Samoa Standard Time",
            "Tuesday, March 31, 2026 at 9:05:10\u202fPM Samoa Standard Time",
        ),
        (
            "Sonntag, 25. Oktober 2026 um 02:05:10 Mitteleuropäische Normalzeit",
            "Sonntag, 25. Oktober 2026 um 02:35:10 Mitteleuropäische Sommerzeit",
        ),
        ("1er août 2026 à 9h05", "31 juil. 2026 à 18h05"),
        ("martes, 1 de diciembre de 2026, 9:05", "lunes, 30 de noviembre de 2026, 10:05"),
        (
            "Mon Mar 09 2026 09:30:00 GMT+0000 (Greenwich Mean Time)",
            "Mon Mar 09 2026 10:00:00 GMT+0100 (Central European Standard Time)",
        ),
        ("01-Apr-26 09:00", "31-Mar-26 10:00"),
        ("26/04/01 09:00", "26/03/31 10:00"),
        ("2026-03-12 09:00 WAT", "2026-03-09 10:00 NPT"),
    ],
)
def test_times_are_read_as_forms_write_them(later, earlier):
    assert understood(responses(later, earlier), *LAST) == ["A>Yew", ""]
    assert understood(responses(earlier, later), *LAST) == ["", "B>Yew"]
    assert understood("v.csv", "--duplicates", "first") == ["A>Yew", ""]
    assert run("inspect", "v.csv", *LAST).stderr == ""


@pytest.mark.parametrize(
    "times",
    [
        ("2026-03-09 09:00 WAT", "2026-03-09 10:00 NPT"),
        ("9/3/2026 1:05:00 CH", "9/3/2026 11:05:00 SA"),
        ("9. maaliskuuta 2026 klo 18:05", "8. maaliskuuta 2026 klo 18:05"),
        ("2026-03-09 09:00", "2026-03-09 09:00"),
        ("2026-03-09 09:00", "2026-03-09 10:00", ""),
    ],
)
def test_times_that_are_not_understood_or_do_not_tell_are_a_doubt(times):
    said = run("inspect", responses(*times), *LAST).stderr
    assert said.startswith("Warning") and "goes by the order of the rows" in said


def test_with_no_times_the_order_of_the_rows_decides_and_says_so():
    file = write("v.csv", "voter,Rank 1\nkim,A\nlee,B\nkim,C\n")
    assert run("inspect", file, *LAST).stderr.startswith("Note: v.csv line 4: no time says")


def test_within_one_minute_a_sorted_file_tells_by_its_order():
    file = responses("2026-03-09 09:05", "2026-03-09 09:05", "2026-03-09 09:00")
    assert understood(file, *LAST) == ["A>Yew", "", ""]
    assert run("inspect", file, *LAST).stderr.startswith("Note")


def test_one_response_in_two_downloads_is_no_doubt():
    header = "Timestamp,Email,Rank 1,Rank 2\n"
    one = write("a.csv", header + "3/13/2026 9:00,kim@x.org,A,B\n3/13/2026 9:05,lee@x.org,B,A\n")
    other = write("b.csv", header + "13.3.2026 9:05,lee@x.org,B,A\n12.3.2026 9:00,kim@x.org,B,A\n")
    assert understood(one, other, *LAST) == ["A>B", "", "B>A", ""]
    assert run("inspect", one, other, *LAST).stderr == ""
