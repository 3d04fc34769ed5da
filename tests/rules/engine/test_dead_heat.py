"""Finishing a tie between winners by lot, and saying so when it is not finished."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from tests.support.command import answer, attempt, check, count, refused, run, said, verified, write
from tests.support.elections import elections
from tests.support.forgeries import forgeries

AT_ONCE = ["--rule", "simultaneous"]
BY_LOT = ["--dead-heat", "lot", "--seed", "4711"]


def in_order_of_lots(names, seed):
    return sorted(names, key=lambda name: sha256(f"{seed},tie,{name}".encode()).hexdigest())


@pytest.fixture
def tie():
    return write("tie.csv", "Rank 1\nAsh\nBirch\nCedar\n")


@pytest.mark.parametrize("rule", ["serial", "simultaneous", "fractional"])
def test_lots_fill_the_seats_that_the_count_leaves_undecided(rule):
    ties_met = 0
    for election, rng in elections(91, 150, least=2):
        seats = 1 if rule == "fractional" else rng.randint(1, 3)
        nobody, seed = rng.choice([None, election.names[-1]]), str(rng.random())
        flags = [election.file(), "--rule", rule]
        flags += [] if rule == "fractional" else ["--places", seats]
        flags += ["--none-of-the-above", nobody] if nobody else []
        left = verified(*flags, "--dead-heat", "report")
        result = verified(*flags, "--dead-heat", "lot", "--seed", seed)
        drawn = in_order_of_lots(left["places"][-1], seed) if left["undecided"] else []
        elected = list(left["elected"])
        for name in drawn:
            if name == nobody or len(elected) == seats:
                break
            elected.append(name)
        assert (result["drawn"], result["elected"], result["undecided"]) == (drawn, elected, [])
        assert (result["winners"], result["places"]) == (left["winners"], left["places"])
        ties_met += bool(drawn)
    assert ties_met


def test_the_draw_is_reported_and_is_the_same_from_python(tie):
    first, second, third = in_order_of_lots(["Ash", "Birch", "Cedar"], "4711")
    report = said("tabulate", tie, *AT_ONCE, *BY_LOT)
    assert report.startswith(f"Elected: {first} ")
    assert f'seed "4711" put them in this order: {first}, {second} and {third}.' in report
    assert run("tabulate", tie, *AT_ONCE, *BY_LOT, "--format", "winner").stdout == f"{first}\n"
    result = pv.tabulate(pv.read(tie), "simultaneous", dead_heat="lot", seed=4711)
    assert (result.elected, result.drawn) == ((first,), (first, second, third))
    assert pv.verify(result.to_dict(), tie, seed="4711").drawn == [first, second, third]


def test_verify_refuses_any_other_draw(tie):
    result = verified(tie, *AT_ONCE, *BY_LOT)
    fields = {key: result[key] for key in ("drawn", "elected", "undecided")}
    rest = {key: value for key, value in result.items() if key not in fields}
    for path, forged in forgeries(fields):
        assert check(rest | forged, tie).exit_code == 1, path
    backwards = result["drawn"][::-1]
    assert "drawn" in check(result | {"drawn": backwards, "elected": backwards[:1]}, tie).stderr
    for changed in ({"seed": None}, {"dead_heat": "coin"}, {"dead_heat": "report"}):
        assert check(result | {"options": result["options"] | changed}, tie).exit_code == 1


def test_lots_must_have_been_announced(tie):
    write("r.json", json.dumps(count(tie, *AT_ONCE, *BY_LOT)))
    verify = ["verify", "r.json", tie, "--seed", "4711", "--election", "e.yaml"]
    write("e.yaml", "rule: simultaneous\n")
    assert "--dead-heat report was announced" in attempt(*verify).stderr
    write("e.yaml", "rule: simultaneous\ndead-heat: lot\n")
    assert "settled by lot" in said(*verify)


def test_a_seed_is_needed_only_if_there_is_a_tie(tie):
    flags = [*AT_ONCE, "--dead-heat", "lot"]
    assert "--seed" in refused("tabulate", tie, *flags)
    result = verified(write("v.csv", "Rank 1\nAsh\nAsh\nBirch\n"), *flags)
    assert (result["elected"], result["drawn"], "seed" in result["options"]) == (["Ash"], [], False)


def test_a_rule_that_cannot_tie_says_so(tie):
    assert "--dead-heat has no effect" in run("tabulate", tie, *BY_LOT).stderr
    assert "--dead-heat" in refused("tabulate", tie, *BY_LOT, "--rule", "committee", "--seats", 2)


def test_a_published_draw_is_checked(tie):
    (line,) = answer("publish", tie, *AT_ONCE, *BY_LOT, "-o", "out")["contests"]
    assert line["drawn"] == in_order_of_lots(["Ash", "Birch", "Cedar"], "4711")
    assert "settled by lot" in Path("out/index.html").read_text("utf-8")
    assert pv.verify("out", tie, seed="4711") and not pv.verify("out", seed="4712")
    summary = json.loads(Path("out/summary.json").read_text("utf-8"))
    del summary["contests"][0]["drawn"]
    write("out/summary.json", json.dumps(summary))
    assert "summary.json, drawn" in pv.verify("out").problem


@pytest.mark.parametrize("flags", [[], ["--places", "2"], ["--none-of-the-above", "Cedar"]])
def test_an_unfinished_tie_is_headed_as_a_tie(tie, flags):
    report = said("tabulate", tie, *AT_ONCE, *flags, "--certificate", "r.json")
    assert report.startswith("Tied")
    assert said("verify", "r.json", tie).startswith("Verified: a tie between Ash")
    published = said("publish", tie, *AT_ONCE, *flags, "-o", "out")
    pages = [page.read_text("utf-8") for page in Path("out").rglob("index.html")]
    assert "a tie between Ash" in published and "a tie between Ash" in said("verify", "out")
    assert [text for text in (report, published, *pages) if "nobody" in text] == []


def test_a_tie_order_says_that_it_does_not_part_winners():
    file = write("v.csv", "Rank 1,Rank 2\nAsh,Birch\nBirch,Ash\n")
    notes = run("tabulate", file, *AT_ONCE, "--tie-order", "Ash,Birch").stderr
    assert "--tie-order settles ties on a ballot, and does not part" in notes
    assert "--dead-heat lot" in notes
