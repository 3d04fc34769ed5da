"""A file of scores, ticks, results or an unsupported format is refused as what it is."""

import pytest

from tests.support.command import CASES, advice, refused, write
from tests.support.exports import zipped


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
