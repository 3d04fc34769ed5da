"""`compare`: other voting rules, each against its definition."""

import sys

from tests.support.command import SAMPLES, answer, count, said
from tests.support.elections import elections
from tests.support.real import REAL, every_real_file, needs_real


def best(points):
    return [name for name in points if points[name] == max(points.values())]


def test_the_rules_disagree_on_the_sample():
    found = answer("compare", SAMPLES / "compromise.csv")
    winners = [found["winners"][rule] for rule in ("plurality", "irv", "borda", "condorcet")]
    assert winners == [["North"], ["South"], ["Middle"], ["Middle"]]
    figures = answer("distortion", SAMPLES / "compromise.csv")["distortion"]
    assert found["distortion"] == figures
    assert "Ties and unranked candidates" in said("compare", SAMPLES / "compromise.csv")


def test_each_rule_equals_its_definition(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    for election, _ in elections(31, 150):
        names, voters, place = election.names, election.counted, election.place
        over = {
            (a, b): sum(place(v, a) < place(v, b) for v in voters) for a in names for b in names
        }
        margins = {a: [over[a, b] - over[b, a] for b in names if b != a] for a in names}
        standing, rounds = list(names), []
        while standing:
            votes = dict.fromkeys(standing, 0)
            for v in voters:
                top = min(place(v, c) for c in standing)
                tied = [c for c in standing if place(v, c) == top < len(names)]
                for c in tied:
                    votes[c] += 60 // len(tied)
            rounds.append(votes)
            standing.remove(min(reversed(standing), key=votes.get))

        file = election.file()
        winners = answer("compare", file)["winners"]
        assert winners["plurality"] == best(rounds[0])
        assert winners["irv"] == list(rounds[-1])
        assert winners["borda"] == best({a: sum(margins[a]) for a in names})
        wins = {a: sum((m > 0) - (m < 0) for m in margins[a]) for a in names}
        assert winners["copeland"] == best(wins)
        assert winners["condorcet"] == [a for a in names if all(m > 0 for m in margins[a])]
        assert winners["plurality-veto-reverse"] == count(file, "--order", "reverse")["winners"]


def test_weights_that_are_not_whole_leave_the_rules_that_take_them():
    winners = answer("compare", SAMPLES / "shareholders.csv")["winners"]
    assert winners["fractional"] == ["Hold"]
    assert "plurality-veto" not in winners


@needs_real
@every_real_file
def test_instant_runoff_elects_the_known_winner_of_a_real_election(entry, monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    found = answer("compare", REAL / entry["file"], *entry["options"])
    if entry["irv_winner"] is None:
        assert found["irv_tie_broken"]
    else:
        assert found["winners"]["irv"][0].startswith(entry["irv_winner"])
