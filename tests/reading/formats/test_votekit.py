"""VoteKit's saved profiles."""

from tests.support.command import understood, verified, write
from tests.support.real import EXPORTS, needs_exports


@needs_exports
def test_a_real_votekit_profile_has_its_known_first_choices():
    result = verified(EXPORTS / "votekit-albany.csv")
    assert result["ballots"]["read"] == 7_159
    assert sorted(result["first_choices"].values()) == [314, 1_237, 1_642, 1_814, 2_152]
    assert result["first_choices"]["ROBIN D LOPEZ"] == 1_642


def test_votekits_second_version_has_types_and_voters():
    text = (
        "VoteKit RankProfile,v2\nCandidates\n(A: b:str:0),(7:int:1)\nMax Ranking Length\n2\n"
        "Includes Voter Set\nTrue\n=,=\nRanking_1,Ranking_2,&,Weight,&,Voter Set\n"
        "{'1'},{'0'},&,2.0,&,Kim,Lee\n{},{'0'},&,1.0,&\n"
    )
    assert understood(write("v.csv", text)) == ["7>A: b", "7>A: b", "A: b"]
