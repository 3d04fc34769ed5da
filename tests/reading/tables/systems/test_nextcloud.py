"""The exports of Nextcloud Forms."""

import pytest

from tests.support.command import doubts, understood, write

NEXTCLOUD = "User ID,User display name,Timestamp,Chair (Ash),Chair (Oak),Clerk (Elm),Clerk (Fir)\n"


@pytest.mark.parametrize(
    ("cells", "chair", "clerk", "kinds"),
    [
        (",2,1,", "", "Fir>Elm", []),
        ("2,1,,", "Oak>Ash", "", []),
        (",,,", "", "", []),
        (",1,2,1", "Oak", "Fir>Elm", []),
        (",,1,2", "", "Elm>Fir", []),
        (",1,,", "Oak", "", ["status"]),
    ],
)
def test_nextclouds_answers_go_back_under_their_question(cells, chair, clerk, kinds):
    file = write("v.csv", f"{NEXTCLOUD}a,A,x,1,2,1,2\nb,B,x,{cells}\n")
    assert understood(file, "--contest", "Chair") == ["Ash>Oak", chair]
    assert understood(file, "--contest", "Clerk") == ["Elm>Fir", clerk]
    assert doubts(file, "--contest", "Chair") == kinds


def test_times_and_brackets_alone_do_not_make_a_table_nextclouds():
    leading = "Kim,kim@example.org,2026-03-09T10:01:00+01:00"
    header = "Name,Email,Submitted,Pie (hot),Pie (cold),Soup"
    file = write("v.csv", f"{header}\n{leading},3,2,1\n")
    assert understood(file) == ["Soup>Pie (cold)>Pie (hot)"]
