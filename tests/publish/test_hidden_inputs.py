"""`--hide-inputs`, and the warning that names it."""

import itertools
import shutil
from hashlib import sha256
from pathlib import Path

import pytest

import plurality_veto_cli as pv
from tests.support.command import PAPER, refused, run, write
from tests.support.folders import ANNOUNCED, AT_ONCE, everything, published, published_meeting


def sheet(voters, votes):
    return "voter,Rank 1\n" + "".join(
        f"{v},{vote}\n" for v, vote in zip(voters, votes, strict=True)
    )


def test_the_hash_of_a_small_sheet_gives_its_votes_away_unless_it_is_hidden():
    voters, votes = "abcdefghij", ("Ash", "Oak", "Oak", "Ash", "Ash") * 2
    file = write("v.csv", sheet(voters, votes))

    def guessed():
        public = b"".join(everything().values())
        guesses = itertools.product(["Ash", "Oak"], repeat=10)
        return [
            g for g in guesses if sha256(sheet(voters, g).encode()).hexdigest().encode() in public
        ]

    assert "--hide-inputs" in run("publish", file, *AT_ONCE, "-o", "out").stderr
    assert guessed() == [votes]
    assert published(file, *AT_ONCE, "--hide-inputs")["inputs"] == [] == guessed()
    assert "Warning" not in run("publish", file, *AT_ONCE, "--hide-inputs", "-o", "new").stderr


@pytest.mark.parametrize("is_announced", [False, True])
def test_the_originals_and_the_roll_are_hidden_and_still_verify(is_announced):
    if is_announced:
        published_meeting(announced=ANNOUNCED + "hide-inputs: true\n")
    else:
        published_meeting("--hide-inputs")
    secrets = [
        sha256(Path(name).read_bytes()).hexdigest() for name in ("responses.csv", "members.txt")
    ]
    public = b"".join(everything().values()).decode()
    assert not any(secret in public for secret in [*secrets, "responses.csv"])
    found = pv.verify("out", "responses.csv", election="e.yaml")
    assert found and "hides the originals' hashes" in found.not_checked[0]
    other = write("other.csv", Path("responses.csv").read_text().replace("ana@", "zed@"))
    assert "not those of the originals" in pv.verify("out", other).problem
    longer = write("r.txt", Path("members.txt").read_text() + "new@example.org\n")
    assert "roll.size" in pv.verify("out", "responses.csv", roll=longer).problem


def warns(*arguments):
    shutil.rmtree("out", ignore_errors=True)
    return "--hide-inputs" in run("publish", *arguments, "-o", "out").stderr


def test_it_warns_only_where_few_guesses_would_do():
    many = [f"v{n}" for n in range(400)]
    even = write("even.csv", sheet(many, ["Ash", "Oak"] * 200))
    assert not warns(even, *AT_ONCE) and not warns(PAPER, *AT_ONCE)
    assert warns(write("lopsided.csv", sheet(many, ["Ash"] * 397 + ["Oak"] * 3)), *AT_ONCE)
    assert warns(even, write("paper.csv", sheet("xy", ["Ash", "Oak"])), *AT_ONCE)
    named = write("named.csv", "Name,Rank 1\nKim Lee,Ash\nJo Park,Oak\n")
    assert warns(named, "--order", "random", "--sort-ballots")


def test_the_options_that_hide_inputs_are_for_a_whole_folder():
    assert "No such option" in refused("tabulate", PAPER, "--hide-inputs")
    rules = write("e.yaml", "contests: [{contest: Chair, statement: Final}]\n")
    assert "not a key" in refused("publish", PAPER, "--election", rules, "-o", "out")
    run("tabulate", PAPER, "--election", write("e.yaml", "statement: Final\nhide-inputs: true\n"))
