"""`--sort-ballots`, which hides the order in which people voted."""

from tests.support.command import count, refused, run, understood, write
from tests.support.elections import Election, elections

FORM = (
    "ID,Completion time,Email,Rank 1,Rank 2\n"
    "1,2026-03-09 09:00,Ana@example.org,Ash,Birch\n"
    "2,2026-03-09 09:01,zed@example.org,Zed's friend,Ash\n"
    "3,2026-03-09 09:02,ben@example.org,Birch,Ash\n"
    "4,2026-03-09 09:03,zed@example.org,Ash,Birch\n"
    "5,2026-03-09 09:04,ana@example.org,Birch,\n"
)


def test_sorted_ballots_do_not_depend_on_the_order_of_the_file():
    for election, rng in elections(72, 40):
        shuffled = Election(election.names, rng.sample(election.ballots, len(election.ballots)))
        ballots = understood(shuffled.file("b.yaml"), "--sort-ballots")
        in_order = sorted(election.ballots, key=lambda ballot: (not ballot, ballot))
        assert ballots == understood(Election(election.names, in_order).file("c.yaml"))
        flags = ["--sort-ballots", "--order", "random", "--ties", "lot", "--seed", "1"]
        result = count(election.file(), *flags, "--certificate", "r.json")
        assert result["matching"] == count("b.yaml", *flags)["matching"]
        assert run("verify", "r.json", "votes.yaml").stdout.startswith("Verified")


def test_sorted_ballots_have_no_ids_and_need_a_random_order():
    write("v.csv", FORM)
    assert "voter" not in run("convert", "v.csv", "--sort-ballots", "--to", "csv").stdout
    assert "Add --order random" in refused("tabulate", "v.csv", "--sort-ballots")
    run("tabulate", "v.csv", "--sort-ballots", "--rule", "simultaneous", "--certificate", "r.json")
    assert "--sort-ballots" in refused("audit", "r.json", "v.csv", "--seed", "1", "--paper", "5")
