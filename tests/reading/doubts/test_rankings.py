"""The doubt about lists that are all in one order, and so may be no rankings."""

from itertools import combinations

from tests.support.command import doubts, refused, write

TICKED = [names for size in (2, 3) for names in combinations(["Ash", "Elm", "Oak", "Yew"], size)]


def test_ticked_boxes_are_no_ranking():
    lists = "id,Your choices\n" + "".join(f"v{n},{';'.join(t)}\n" for n, t in enumerate(TICKED * 3))
    assert "boxes that were ticked" in refused("tabulate", write("v.csv", lists))
    columns = "Rank 1,Rank 2,Rank 3\n" + "".join(",".join([*t, ""][:3]) + "\n" for t in TICKED)
    assert doubts(write("w.csv", columns)) == ["one order"]
    assert doubts(write("v.csv", lists + "w,Yew;Ash\n")) == []
