"""A refusal says what the file looks like, and its advice leads to the right count."""

import json

import pytest

from tests.support.command import (
    CASES,
    advice,
    answer,
    attempt,
    check,
    count,
    doubts,
    refused,
    understood,
    write,
)
from tests.support.exports import workbook, zipped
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


@pytest.mark.parametrize(
    ("content", "what"),
    [
        ("Ash,Oak,Elm\n5,1,5\n4,4,2\n2,5,5\n3,3,3\n", "scores from 1 to 5"),
        ("Ash,Oak,Elm\n10,0,7\n0,9,3\n8,2,0\n", "scores from 0 to 10"),
        ("Ash,Oak\n2 (best),1 (worst)\n1 (worst),2 (best)\n", "highest number for the best"),
        ("Chair (2 = best) [Ash],Chair (2 = best) [Oak]\n1,2\n2,1\n", "highest number"),
        ("Ash points,Oak points\n1,2\n2,1\n", "highest number for the best"),
        ("Rank 2,Rank 3\nAsh,Oak\nOak,Ash\n", "no column is headed as rank 1"),
        ("Candidate,Votes,Percent\nAsh,120,60%\nOak,80,40%\n", "summary of results"),
        ("Mayor\n,Round 1,Round 2\nAsh,120,150\nOak,80,90\nElm,40,\n", "summary of results"),
        ('{"config": {}, "results": [{"round": 1}]}', "summary of results"),
        ("Ash,Oak\nx,\nx,x\n,X\n", "ticks"),
        ("Ash,Oak,Elm\n1,1,0\n0,1,1\n", "ticks"),
        ("Rank 1,Rank 2\n1,0\n0,1\n", "ticks"),
        ("<results>\n<a>1</a>\n</results>\n", "XML"),
        ("%PDF-1.7\n", "PDF"),
        ("<!DOCTYPE html>\n<html>", "web page"),
        ('.TITLE Mayor\n.ELECT 1\n.CANDIDATE C01, "Ash"\n', "ChoicePlus"),
        ("000001-00-0001, 1) C04,C03\n000001-00-0002, 1) C03\n", "ChoicePlus"),
        ("000101-00-0001,00101,001,1) C12[1],C03[2]\n", "ChoicePlus"),
        ("1\nContest,339,2,15,16,winner,15\n339,1,15,16\n", "RAIRE"),
        (
            "State,Division,Vote Collection Point Name, Vote Collection Point ID, Batch No, "
            "Paper No,A:Red,B:Blue,A:ASH Kim,B:OAK Lee\nACT,Bean,Elm,1,1,1,1,2,,\n",
            "Australian Electoral Commission",
        ),
        (
            "ElectorateNm,VoteCollectionPointNm,VoteCollectionPointId,BatchNo,PaperNo,Preferences\n"
            'Bean,Elm,1,1,1,"1,2,,"\n',
            "Australian Electoral Commission",
        ),
        ("VoteKit ScoreProfile\nCandidates\n", "holds scores"),
        ({"mimetype": "", "content.xml": ""}, "OpenDocument"),
        ({"a.csv": "", "b.csv": ""}, "by their own names"),
        ("Rank 1,Rank 2\nAsh,Oak * 5\nOak,Ash * 2\n", "count needs a column"),
    ],
)
def test_a_file_that_holds_no_rankings_is_called_what_it_is(content, what):
    file = zipped(content, "v") if isinstance(content, dict) else write("v", content)
    message = refused("tabulate", file)
    assert message.startswith("Error: v")
    assert what in message
    assert [offer for offer in advice(message) if offer[0] != "--best"] == []


def test_scores_are_refused_even_with_a_word_for_zero():
    assert "scores" in refused("tabulate", CASES / "layouts/scores.csv", "--unranked", "0")


RESPONSES = "".join(
    f"3/9/2026 9:0{n},v{n}@example.org,Voter {name},Choice {1 + n % 2},Choice {2 - n % 2},secret\n"
    for n, name in enumerate(["One", "Two", "Three", "Four"])
)


@pytest.mark.parametrize("header", ["", "When,Mail,Who,Best,Next,Why\n"])
@pytest.mark.parametrize(
    "flags",
    [
        *("", "--header 1", "--header 2", "--header 0", "--columns 4,5", "--columns nothing"),
        *(
            "--header 2 --columns 4,5",
            "--layout candidate-columns",
            "--contest x",
            "--header 0 --columns 4,5",
        ),
    ],
)
def test_no_output_quotes_a_column_that_was_not_read(header, flags):
    file = write("v.csv", header + RESPONSES)
    for command in ("tabulate", "inspect", "tabulate --format html", "tabulate --by town"):
        for form in ([], ["--format", "json"]):
            shown = attempt(*command.split(), file, *flags.split(), *form).output
            assert [
                word for word in ("example.org", "Voter T", "Voter O", "secret") if word in shown
            ] == []


def test_a_roster_settles_doubts_about_names_and_accept_reading_the_rest():
    joined, ties = write("v.csv", JOINED), write("w.csv", TIES)
    assert "--candidates" in refused("tabulate", joined)
    assert doubts(joined, "--candidates", "A,B,C,A/B,B/C") == []
    assert "--accept-reading" in refused("tabulate", ties, "--candidates", "A,B,C,D")
    result = count(ties, "--accept-reading")
    assert result["options"]["accept_reading"] is True
    assert "lose marks to an overvote" in " ".join(check(result, ties).stdout.split())
    del result["options"]["accept_reading"]
    assert check(result, ties).exit_code == 1


def test_a_doubt_stands_beside_the_winner_everywhere():
    file, words = (
        write("v.csv", "Rank 1,Rank 2\nAsh,Oak\nAsh,\nNone,\n"),
        "is counted as a candidate",
    )
    assert words in " ".join(attempt("tabulate", file).stdout.splitlines()[:6])
    assert words in attempt("tabulate", file, "--format", "html").stdout.partition("<h2>")[0]
    assert words in attempt("tabulate", file, "--format", "winner").stderr
    assert words in " ".join(attempt("inspect", file).stdout.splitlines()[:6])
    assert words in " ".join(check(count(file), file).stdout.splitlines()[:6])


def test_inspect_shows_the_plan_its_evidence_and_a_doubt_that_stops_the_count():
    found = answer("inspect", write("v.csv", "id,Rank 1\na,Ash\n"))
    assert found["reading"] == count("v.csv")["reading"]
    assert "the headers name ranks" in found["inputs"][0]["evidence"][0]
    done = attempt("inspect", write("v.csv", TIES), "--format", "json")
    assert done.exit_code == 2
    assert json.loads(done.stdout)["doubts"][0]["stops"] is True
    assert "rank numbers" in attempt("inspect", "v.csv").stdout
