"""Joining a name that has a vendor's code to the same name without it."""

import pytest

from tests.support.command import count, run, write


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
