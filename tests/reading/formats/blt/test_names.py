"""The lines of names at the end of a BLT file."""

import pytest

from tests.support.command import count, write


@pytest.mark.parametrize(
    ("names", "flags", "expected"),
    [
        ('"A" "B"\n"C"\n"T"\n"Source"', [], "ABC"),
        ('"A" "Team"\n"B"\n"C"\n"T"', ["--blt-names", "lines"], "ABC"),
        ('"A" "Green Party"\n"B"\n"C"\n"T"', [], "ABC"),
        (
            "".join(f'"# ALTERNATIVE NAME {n}: {c}"\n' for n, c in enumerate("ABC", 1)) + "T",
            [],
            "ABC",
        ),
    ],
)
def test_names_may_share_a_line_or_be_preflib_comments(names, flags, expected):
    assert (
        "".join(count(write("v", f"3 1\n1 1 0\n0\n{names}\n"), *flags)["first_choices"]) == expected
    )


@pytest.mark.parametrize(
    ("lines", "names"),
    [
        ('"Ash" "Green Party"\n"Oak" "Independent"\n"Ward"', ["Ash", "Oak"]),
        ('"Ash ""Green"""\n"Oak ""Red"""\n"Ward"', ["Ash", "Oak"]),
        ("Ash (Grn)\nOak (Ind)\nWard", ["Ash (Grn)", "Oak (Ind)"]),
        ('"O"Ash" "Green"\n"Oak" "Red"\n"Ward"', ['O"Ash', "Oak"]),
        ('"Ash"\n"Oak" "Red"', ["Ash", "Oak"]),
        ("“Ash”\n“Oak”\n“Ward”", ["Ash", "Oak"]),
        ('"Ash" "Oak"\n"Ward"', ["Ash", "Oak"]),
        ('"Ash" "Oak" "Ward"', ["Ash", "Oak"]),
        ('"Ash"\n"Ash"\n"Ward"\nanything more', ["Ash", "Ash (2)"]),
    ],
)
def test_names_are_read_in_any_quoting_and_without_their_parties(lines, names):
    assert list(count(write("v.blt", f"2 1\n1 1 2 0\n0\n{lines}\n"))["first_choices"]) == names
