"""A refusal says what the file looks like, and its advice leads to the right count."""

import pytest

from tests.support.command import advice, refused, understood, write
from tests.support.exports import workbook
from tests.support.offers import assert_each_offer_gives_what_it_shows
from tests.support.texts import JOINED, TIES

BLT_NAMES = '0\n"A"\n"B"\n"C"\n"Title"\n'

CODED = "Rank 1,Rank 2\nAsh (501),Oak\nAsh,Oak (502)\nOak,Ash\nOak (502),\n"

IDS = "Rank 1,Rank 2,Rank 3\n" + "".join(f"k{n},{'AB'[n % 2]},{'BA'[n % 2]}\n" for n in range(8))
LAST = "First choice,Second choice,Last choice\nA,B,C\nB,D,A\nC,A,D\n"
FILLED = "A,B,C\n1,99,99\n99,1,2\n2,99,1\n99,1,99\n"

# A file, its flags, and what each offer in turn must give.
ADVISED = [
    ("count;Rank 1\n1.002;A\n", "", [["1.0020*A"], ["A"] * 1002]),
    ("count,weight,Rank 1\n1,2,A\n", "", [["A"], ["A", "A"]]),
    ("Ash,Oak\n1,2\n2,1\n1,x\n", "", [["Ash>Oak", "Oak>Ash", "Ash"]]),
    ("Ash,Oak,Elm\n1,2,0\n2,1,3\n0,0,1\n", "", [["Ash>Oak", "Oak>Ash>Elm", "Elm"]]),
    ("Ash,Oak,Shoe size\n1,2,41\n2,1,38\n", "", [["Ash>Oak", "Oak>Ash"]]),
    ("1,2,3\n3,1,2\n", "", [["2>3>1"], ["1>2>3", "3>1>2"]]),
    ("top,next\nA,B\nB,A\n", "", [["A>B", "B>A"], ["top>next", "A>B", "B>A"]]),
    ("who,top,next\nkim,A,B\nlee,B,A\n", "", [["A>B", "B>A"], ["top>next", "A>B", "B>A"]]),
    ("2,A,B\n1,B,A\n3,A,B\n", "", [["A>B", "A>B", "B>A", *["A>B"] * 3], ["A>B", "B>A", "A>B"]]),
    ("Rank 1,Rank 2,Rank 1,Rank 2\nA,B,D,C\n", "", [["A>B"], ["D>C"]]),
    ("A,B,C,D\n1,2,2,1\n2,1,1,2\n1,2,1,2\n", "", [["A>B", "B>A", "A>B"], ["D>C", "C>D", "C>D"]]),
    (f"3 1\n(a) 2 1 0\n{BLT_NAMES}", "", [["A", "A"], ["B>A"]]),
    ("Rank 1\nAsh\nBrich\n", "--candidates Ash,Birch", [["Ash", "Birch"]]),
    ("Rank 1\nAsh\nBrich\nYew\n", "--candidates Ash,Birch", [["Ash", "Birch", ""]]),
    ("Rank 1\nAsh\n", "--from dominion", []),
    (JOINED, "", [["A>B", "B>C", "C>A", "", "C", "", *"A" * 8]]),
    (CODED, "", [["Ash>Oak", "Ash>Oak", "Oak>Ash", "Oak"]]),
    (
        TIES,
        "",
        [
            ["A=B>C", "A>B=C", "B=C>D", "C=D>A", "A>B>C>D"],
            ["C>A=B", "B=C>A", "D>B=C", "A>C=D", "D>C>B>A"],
        ],
    ),
    (LAST, "", [["A>B>C", "B>D>A", "C>A>D"], ["A>B", "B>D", "C>A"]]),
    (FILLED, "", [["A", "B>C", "C>A", "B"], ["", "A>C>B", "B>A>C", ""]]),
    ("n,Rank 1,Rank 2\n3,A,B\n1,B,A\n", "", [[*["A>B"] * 3, "B>A"], ["A>B", "B>A"]]),
    ("ranking,Anzahl\nA>B,1\nB>A,3\n", "", [["A>B", *["B>A"] * 3], ["A>B", "B>A"]]),
    (
        "Ash,Oak,Elm\n3\n2,3\n3,1\n",
        "",
        [["Elm", "Oak>Elm", "Elm>Ash"], ["Ash", "Ash>Oak", "Oak>Ash"]],
    ),
    (
        ",Kim,Lee,Max\nAsh,1,2,3\nOak,2,1,1\nElm,3,3,2\nYew,4,4,4\n",
        "",
        [["Ash>Oak>Elm>Yew", "Oak>Ash>Elm>Yew", "Oak>Elm>Ash>Yew"], ["Max>Lee>Kim", "Kim", "", ""]],
    ),
    (
        "A,B,C,D\n1,4,4,3\n4,2,4,4\n4,3,1,4\n",
        "",
        [["A>D", "B", "C>B"]],
    ),
    (
        "Ash,Oak,Ward\n1,2,3\n2,1,3\n",
        "",
        [["Ash>Oak>Ward", "Oak>Ash>Ward"], ["Ash>Oak", "Oak>Ash"]],
    ),
    ("Votes,Ash,Oak\n1,2,3\n2,1,3\n", "", [["Votes>Ash>Oak", "Ash>Votes>Oak"], ["Ash>Oak"] * 3]),
    (
        "Rank 1,Rank 2\nNA,Ash\nNA,Oak\nAsh,Oak\nOak,NA\n",
        "",
        [["Ash", "Oak", "Ash>Oak", "Oak"], ["NA>Ash", "NA>Oak", "Ash>Oak", "Oak>NA"]],
    ),
    ("Name,Ash\n", "", [["Name>Ash"]]),
    ("Rank 1,Rank 2\nA,B\n", "--layout numbered", []),
    ("A,B\n1,9\n2,1\n", "--layout numbered", [["A", "B>A"]]),
    (IDS, "", [["A>B", "B>A"] * 4]),
    (
        "Rank 1,Rank 2,Rank 3\nA,leer,leer\nB,leer,leer\nA,leer,leer\nB,A,Overvoted\n",
        "",
        [["A", "B", "A", "B>A"]],
    ),
]


@pytest.mark.parametrize(("text", "flags", "counts"), ADVISED)
def test_following_the_advice_gives_the_right_count(text, flags, counts):
    given = [write("v", text), *flags.split()]
    offers = advice(refused("tabulate", *given))
    assert [understood(*given, *offer) for offer in offers] == counts
    assert_each_offer_gives_what_it_shows(*given)


def test_advice_on_sheets_names_only_those_that_can_be_counted():
    ticks = [["Ash", "Oak"], [1, 1], [0, 1], [1, 0]]
    file = workbook(Chair=[["Rank 1"], ["Ash"]], Clerk=[["Rank 1"], ["Oak"]], Ticks=ticks)
    assert [understood(file, *offer) for offer in advice(refused("tabulate", file))] == [
        ["Ash"],
        ["Oak"],
    ]


def test_a_table_that_cannot_be_read_is_told_of_the_flags():
    for text in ("Best,Next\nAsh,Oak\nOak,Ash\n", "Ash,Oak\nx,\n,x\n", "1,2\n2,1\n"):
        assert "--header, --columns and --layout" in refused("tabulate", write("v.csv", text))
