"""pref_voting's tables, whose column of counts is headed with a number sign."""

import pytest

from tests.support.command import advice, refused, understood, write


@pytest.mark.parametrize(
    ("text", "ballots"),
    [
        ("Ash,Oak,Elm,#\n1,1,2,2\n2,,1,5\n", ["Ash=Oak>Elm"] * 2 + ["Elm>Ash"] * 5),
        ("0,1,2,#\n2,1,3,3\n1,2,,1\n", ["1>0>2"] * 3 + ["0>1"]),
        ("Ash,Oak,#\n" + "".join(f"1,2,{n}\n" for n in range(1, 10)), ["Ash>Oak"] * 9),
        ("#,Ash,Oak\n1,1,2\n2,2,1\n3,1,2\n", ["Ash>Oak", "Oak>Ash", "Ash>Oak"]),
    ],
)
def test_a_column_headed_with_a_number_sign_is_a_count_or_numbers_the_rows(text, ballots):
    assert understood(write("v.csv", text)) == ballots


@pytest.mark.parametrize(
    "text",
    [
        "Ash,Oak,#\n1,2,2\n2,1,1\n",
        "#,Rank 1\n60,Ash\n25,Oak\n15,Ash\n",
        "Ash,Oak,#\n1,2,35\n2,1,146\n1,2,8\n",  # pref_voting would have merged two of these
    ],
)
def test_a_number_sign_column_that_may_be_a_count_is_asked_about(text):
    offers = advice(refused("tabulate", write("v.csv", text)))
    assert [offer[0] for offer in offers] == ["--count-column"] * 2
