"""Words for marks, cells of several marks, duplicates, and vendors' codes."""

import pytest

from tests.support.command import count, doubts, run, understood, verified, write

FORM = (
    "ID,Email,Rank 1\n1,a@example.org,Ash\n2,anonymous,Oak\n3,A@example.org,Elm\n4,anonymous,Oak\n"
)


@pytest.mark.parametrize(
    ("text", "flags", "ballots"),
    [
        ("Rank 1,Rank 2,Rank 3\nA,both,B\n", "--overvote-label both", ["A"]),
        ("Rank 1,Rank 2,Rank 3\nA,both,B\n", "--alias both=overvote --overvote skip", ["A>B"]),
        ("Rank 1,Rank 2,Rank 3\nA,nix,B\n", "--alias nix=undervote --max-skipped 0", ["A"]),
        ("A,B\n1,nix\n2,1\n", "--alias nix=undervote", ["A", "B>A"]),
        ('3 1\n1 1 2 3 0\n0\n"A"\n"both"\n"B"\n"T"\n', "--overvote-label both", ["A"]),
        ("- [A, nix, B]\n", "--unranked nix", ["A>B"]),
        ("Rank 1,Rank 2\nA+B,C\n", "--overvote-separator + --overvote equal", ["A=B>C"]),
        ("Rank 1,Rank 2\nA+B,C\n", "--overvote-separator + --candidates A+B,C", ["A+B>C"]),
        ('Rank 1,Rank 2\nC,"A, a\nB, b"\n', "--overvote-separator newline", ["C"]),
        ("id,rank,choice\na,2,A|B\nb,1,A\nb,2,B\n", "--overvote equal", ["A=B", "A>B"]),
        ("Rank 1,Rank 2,Rank 3\nA,B,C\n,,C\n,A,B\n", "--max-rank 2", ["A>B", "", "A"]),
        ("A,B,C\n1,3,2\n", "--max-rank 2", ["A>C"]),
        (FORM, "--duplicates first", ["Ash", "Oak", "", "Oak"]),
        (FORM, "--duplicates last", ["", "Oak", "Elm", "Oak"]),
        (
            "voter,count,Rank 1\nk,2,A\nl,1,B\nk,1,C\nk,1,B\n",
            "--duplicates last",
            ["", "", "B", "", "B"],
        ),
    ],
)
def test_reading_flags(text, flags, ballots):
    file = write("v", text)
    assert understood(file, *flags.split()) == ballots
    assert not {"overvote", "undervote", "both", "nix"} & set(
        verified(file, *flags.split())["first_choices"]
    )


def test_what_the_flags_drop_is_accounted_for():
    assert count(write("v.csv", FORM), "--duplicates", "first")["ballots"]["set_aside"] == {
        "duplicate": 1
    }
    assert count(write("v.csv", "A,B\n1,2\n"), "--max-rank", 1)["marks_discarded"] == 1


def test_repeats_are_doubted_within_a_file_and_between_overlapping_ones():
    assert doubts(write("v.csv", FORM)) == ["duplicates"]
    one = write("a.csv", "id,Rank 1\n1,Ash\n2,Oak\n")
    assert doubts(one, write("b.csv", "id,Rank 1\n2,Oak\n3,Ash\n")) == ["duplicates"]
    assert doubts(one, write("b.csv", "id,Rank 1\n1,Oak\n2,Ash\n")) == []


@pytest.mark.parametrize(
    ("first", "second", "names"),
    [
        ("Ash (101),Oak\n", "Oak,Ash\n", ["Ash", "Oak"]),
        ("Ash (101),Oak\nOak,Ash\n", "Oak,\n", ["Ash", "Oak"]),
        ("Ash (101),Ash\nAsh (101),Oak\n", "Oak,Ash\n", ["Ash", "Ash (101)", "Oak"]),
        ("Ash (2027),Oak\nOak,Ash\n", "Oak,\n", ["Ash", "Ash (2027)", "Oak"]),
        ("Ash (Grn),Oak\n", "Oak,Ash\n", ["Ash", "Ash (Grn)", "Oak"]),
    ],
)
def test_a_vendors_code_is_dropped_only_where_the_two_are_surely_one(first, second, names):
    files = [write(name, f"Rank 1,Rank 2\n{rows}") for name, rows in (("a", first), ("b", second))]
    assert list(count(*files)["first_choices"]) == names
    assert ("vendor's code" in run("inspect", *files).stderr) == (len(names) == 2)


def test_ballots_for_names_like_headers_are_not_taken_for_a_header():
    rows = "Ash,Oak\nOak,Ash\nChoice 1,Choice 2\nChoice 2,Ash\nAsh,Choice 1\n"
    assert len(understood(write("v.csv", rows))) == 5
