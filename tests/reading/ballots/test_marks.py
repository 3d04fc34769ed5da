"""Words for no mark and for an overvote, and the flags that drop or split marks."""

import pytest

from tests.support.command import count, doubts, understood, verified, write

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
def test_each_flag_for_marks_and_duplicates_gives_the_right_ballots(text, flags, ballots):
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


@pytest.mark.parametrize("word", ["NA", "No Rank", "*", "NULL"])
def test_the_usual_words_for_no_mark_need_no_flag(word):
    for text in (f"Rank 1,Rank 2\nAsh,{word}\nOak,Ash\n", f"Ash,Oak\n1,{word}\n2,1\n"):
        assert understood(write("v.csv", text)) == ["Ash", "Oak>Ash"]
        assert doubts("v.csv") == []


def test_na_is_a_name():
    assert understood(write("v.csv", "Rank 1,Rank 2\nAsh,Na\nNa,Ash\n")) == ["Ash>Na", "Na>Ash"]
