"""`--roll-weight` and `--roll-where`."""

import json
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from tests.support.command import answer, attempt, count, refused, run, said, write
from tests.support.elections import elections
from tests.support.voters import ADDRESSES, form, outcome, roll_with, saved_result

CELLS = ["5,Full", "1,lapsed", "1,Life", "3,FULL", "2,Full"]
FLAGS = ["--roll", "roll.csv", "--roll-weight", "Shares"]
FLAGS += ["--roll-where", "status=full", "--roll-where", "Status=life"]
ANNOUNCED = "rule: simultaneous\nroll: roll.csv\nroll-weight: Shares\n"


@pytest.fixture(autouse=True)
def files():
    form(ADDRESSES[:4])
    roll_with("Shares,Status", CELLS)


def test_a_weight_from_the_roll_counts_as_one_in_a_weight_column():
    for election, rng in elections(92, 60):
        choices, flags = rng.choice(
            [
                ([0, 1, 2, 5], ["--order", "random", "--seed", "1"]),
                ([1, "2.5", "1/3"], ["--rule", "fractional"]),
            ]
        )
        weights = [rng.choice(choices[1:]), *(rng.choice(choices) for _ in range(4))]
        ballots = [election.ballots[election.counted[0] - 1], *election.ballots]
        voters = [0, *(rng.randint(1, 4) for _ in election.ballots)]
        rows = [
            {"ranking": b, "voter": f"m{voter}"} for b, voter in zip(ballots, voters, strict=True)
        ]
        weighed = [row | {"count": weights[voter]} for row, voter in zip(rows, voters, strict=True)]
        for name, listed in (("plain.yaml", rows), ("weighed.yaml", weighed)):
            write(name, json.dumps({"candidates": election.names, "ballots": listed}))
        write("roll", "id,w\n" + "".join(f"m{voter},{w}\n" for voter, w in enumerate(weights)))
        flags += ["--duplicates", "last"]
        ours = count("plain.yaml", "--roll", "roll", "--roll-weight", "w", *flags)
        theirs = count("weighed.yaml", *flags)
        for key in ("ballots", "first_choices", "winners", "matching"):
            assert ours[key] == theirs[key]
        assert pv.verify(ours, "plain.yaml", roll="roll")


def test_turnout_is_given_in_members_and_in_weight():
    assert count("v.csv", *FLAGS)["first_choices"] == {"Ash": 6, "Birch": 3}
    turnout = "3 of the 4 on the roll (75.0%), with a weight of 9 of 11 (81.8%)"
    assert turnout in said("tabulate", "v.csv", *FLAGS)
    assert turnout in said("publish", "v.csv", *FLAGS, "--rule", "simultaneous", "-o", "out")
    assert answer("inspect", "v.csv", *FLAGS)["turnout_weight"] == {"voted": 9, "roll": 11}


@pytest.mark.parametrize(
    "where", [["Status=full", "Status=life"], {"Status": ["full", "life"]}], ids=["list", "mapping"]
)
def test_both_flags_are_keys_of_an_election_file_and_arguments_of_read(where):
    election = write("e.yaml", f"{ANNOUNCED}roll-where: {json.dumps(where)}\n")
    profile = pv.read("v.csv", roll="roll.csv", roll_weight="Shares", roll_where=where)
    result = pv.tabulate(profile, "simultaneous").to_dict()
    assert result == count("v.csv", "--election", election)
    assert result["first_choices"] == {"Ash": 6, "Birch": 3}
    assert pv.verify(result, "v.csv", election=election)
    assert "--roll-where" in pv.verify(result, "v.csv", election=write("e.yaml", ANNOUNCED)).problem


def test_a_row_that_nearly_meets_a_condition_is_a_doubt():
    flags = ["--roll-where", "Status=paid", "--roll"]
    roll = roll_with("Status", ["paid", "unpaid", "Paid.", "paid", "paid"])
    assert (
        "roll.csv line 4: --roll-where leaves this row out" in outcome("v.csv", *flags, roll)[2][0]
    )


def test_a_member_whose_rows_disagree_is_a_doubt_and_a_household_is_not():
    flags = ["v.csv", "--roll", "roll", "--roll-where", "Status=paid"]
    text = "Name,Email,Status\n" + "".join(f"{a[:3]},{a},paid\n" for a in ADDRESSES)
    write("roll", text + "ben,ben@example.org,expelled\n")
    assert "roll line 7: --roll-where leaves this row out, but roll line 3" in outcome(*flags)[2][0]
    write("roll", text + "bea,ben@example.org,expelled\n")
    assert outcome(*flags) == (4, 5, [])


def test_conditions_on_different_columns_must_all_hold():
    flags = ["--roll", "roll.csv", "--roll-where", "Status=full", "--roll-where", "Shares=5"]
    assert outcome("v.csv", *flags)[:2] == (1, 1)


def test_verify_reads_the_roll_as_the_result_says():
    result = count("v.csv", *FLAGS)
    for forged in ({"roll_weight": "none"}, {"roll_weight": "Status"}, {"roll_where": ["none"]}):
        assert not pv.verify(
            result | {"options": result["options"] | forged}, "v.csv", roll="roll.csv"
        )
    plain = count("v.csv")
    forged = plain | {"options": plain["options"] | {"roll_weight": "Shares"}}
    assert "there is no roll" in pv.verify(forged, "v.csv").problem
    assert (
        attempt("verify", saved_result("v.csv", *FLAGS), "v.csv", "--roll", "gone").exit_code == 2
    )


def test_a_weighted_folder_verifies_and_warns_that_weights_show_who_voted():
    done = run("publish", "v.csv", *FLAGS, "--rule", "simultaneous", "-o", "out")
    assert "the voters of some weight are very few" in done.stderr
    assert pv.verify("out") and pv.verify("out", "v.csv", roll="roll.csv")
    summary = Path("out/summary.json").read_text("utf-8")
    write("out/summary.json", summary.replace('"roll": 11', '"roll": 12'))
    assert "turnout_weight" in pv.verify("out", "v.csv", roll="roll.csv").problem


@pytest.mark.parametrize(
    ("cells", "flags", "words"),
    [
        ("1;many;1;1;1", "--roll-weight W", 'roll.csv line 3: --roll-weight: "many" is not'),
        ("1;1;-2;1;1", "--roll-weight W", "roll.csv line 4: --roll-weight"),
        (
            "1;1;1;1;",
            "--roll-weight W",
            "roll.csv line 6: --roll-weight: this member has no weight",
        ),
        ("1;1.250;1;1;1", "--roll-weight W", "Add --decimal point or --decimal comma"),
        ("1;0.5;1;1;1", "--roll-weight W", "roll.csv line 3: this weight is not a whole number"),
        (
            "1;1;1;1;1",
            "--roll-weight Shares",
            'roll.csv line 1: --roll-weight: no column is headed "Shares"',
        ),
        ("a;b;a;a;a", "--roll-where W=c", "roll.csv line 1: --roll-where 'W=c' matches no row"),
        ("a;b;a;a;a", "--roll-where W=a --roll-where W=c", "'W=c' matches no row"),
        ("a;b;a;a;a", "--roll-where W=b --roll-where Email=ana@example.org", "no row meets every"),
        ("a;a;a;a;b", "--roll-where W=b", "left out by --roll-where"),
        ("a;b;a;a;a", "--roll-where X=a", 'no column is headed "X"'),
        ("a;b;a;a;a", "--roll-where active", "write it as 'COLUMN=VALUE'"),
    ],
)
def test_bad_input_gets_the_file_the_line_and_the_cause(cells, flags, words):
    roll = roll_with("W", cells.split(";"))
    assert words in refused("tabulate", "v.csv", "--roll", roll, *flags.split())


def test_a_member_has_one_weight():
    flags = ["--roll", "roll", "--roll-weight", "W"]
    text = "Email,W\n" + "".join(f"{address},2\n" for address in ADDRESSES)
    write("roll", text + "ana@example.org,3\n")
    assert "roll line 7: --roll-weight: this member weighs 3 here" in refused(
        "tabulate", "v.csv", *flags
    )
    write("roll", text + "ana@example.org,2\n")
    assert "Her weights are not added up" in outcome("v.csv", *flags)[2][0]
    file = write("w.csv", "Email,weight,Rank 1\nana@example.org,4,Ash\nben@example.org,1,Oak\n")
    write("roll", text)
    assert "add --count-column none" in refused("tabulate", file, *flags)
