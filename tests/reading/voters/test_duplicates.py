"""`--duplicates`, and the doubt about a voter who responded twice."""

import pytest

from tests.support.command import doubts, run, understood, write

FORM = (
    "ID,Email,Rank 1\n1,a@example.org,Ash\n2,anonymous,Oak\n3,A@example.org,Elm\n4,anonymous,Oak\n"
)


def revotes(*times):
    rows = [f'"{time}",kim@example.org,{name},Yew' for time, name in zip(times, "AB", strict=True)]
    return write("v.csv", "\n".join(["Timestamp,Email,Rank 1,Rank 2", *rows]))


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("3/10/2026 9:00:00", "3/9/2026 10:00:00"),
        ("3/9/2026 10:00:00", "3/9/2026 9:00:00"),
        ("2026/03/09 1:05:00 PM GMT+1", "2026/03/09 11:05:00 AM GMT+1"),
        ("2026/03/09 1:05:00 AM EST", "2026/03/09 12:05:00 AM EST"),
        ("2026-03-09T09:00:00-05:00", "2026-03-09T10:00:00Z"),
        ("01.04.2026 09:00", "02.03.2026 09:00"),
        ("1/4/2026 9:00", "13/3/2026 9:00"),
        ("46023.5", "46023.25"),
    ],
)
def test_duplicates_go_by_the_times(later, earlier):
    assert understood(revotes(later, earlier), "--duplicates", "last") == ["A>Yew", ""]
    assert understood(revotes(later, earlier), "--duplicates", "first") == ["", "B>Yew"]
    assert understood(revotes(earlier, later), "--duplicates", "last") == ["", "B>Yew"]
    assert run("inspect", "v.csv", "--duplicates", "last").stderr == ""


@pytest.mark.parametrize("times", [("1/4/2026", "2/3/2026"), ("Monday", "Sunday")])
def test_times_that_do_not_tell_are_a_doubt(times):
    assert (
        "cannot tell from the times"
        in run("inspect", revotes(*times), "--duplicates", "last").stderr
    )


def test_an_id_or_an_address_makes_a_duplicate_in_any_case_and_under_any_id_column():
    file = write(
        "v.csv", "voter,Email,Rank 1\nkim,a@x.org,A\nKIM,b@x.org,B\nlee,B@x.org,C\nmax,,D\n"
    )
    for flags in ([], ["--id-column", "none"], ["--id-column", "voter"]):
        assert understood(file, "--duplicates", "last", *flags) == ["", "", "C", "D"]
    published = run("convert", file, "--duplicates", "last", "--id-column", "none", "--to", "csv")
    assert "max" not in published.stdout


def test_a_forms_own_numbers_match_nobody():
    file = write(
        "v.csv", "ID,Completion time,Email,Rank 1\n1,3/9/26,anonymous,A\n2,3/9/26,anonymous,B\n"
    )
    assert "cannot tell who voted twice" in run("inspect", file, "--duplicates", "last").stderr
    assert understood(file, "--duplicates", "last", "--id-column", "Email") == ["A", "B"]


def test_repeats_are_doubted_within_a_file_and_between_overlapping_ones():
    assert doubts(write("v.csv", FORM)) == ["duplicates"]
    one = write("a.csv", "id,Rank 1\n1,Ash\n2,Oak\n")
    assert doubts(one, write("b.csv", "id,Rank 1\n2,Oak\n3,Ash\n")) == ["duplicates"]
    assert doubts(one, write("b.csv", "id,Rank 1\n1,Oak\n2,Ash\n")) == []


def test_a_voter_id_that_occurs_twice_gets_a_warning():
    done = run("tabulate", write("v.csv", "voter,Rank 1\nkim,A\nlee,B\nkim,A\n"))
    assert "line 4: a voter id occurs twice, first at v.csv line 2" in done.stderr
    assert 'The id is "kim".' in done.stderr
