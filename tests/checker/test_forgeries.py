"""Whatever one field of a result is changed to, `verify` must refuse it."""

import copy

import pytest

from plurality_veto_cli import verify
from tests.support.command import PAPER, SAMPLES, check, count, verified
from tests.support.elections import RULES, any_ties, elections
from tests.support.forgeries import changed
from tests.support.real import FALKIRK, MINNEAPOLIS, needs_real


def forgeries(result):
    """A file's name is only a label, and other options or plans describe another count."""
    for field, value in result.items():
        if field != "reading":
            yield {key: kept for key, kept in result.items() if key != field}
        if field not in ("format", "options", "inputs", "reading"):
            for forged in changed(value, list(result["first_choices"])):
                yield result | {field: forged}
    yield result | {"inputs": [result["inputs"][0] | {"sha256": "0" * 64}]}
    yield result | {"inputs": result["inputs"] * 2}
    yield result | {"note": "certified"}
    yield result | {"tie": "tie" not in result}


@pytest.mark.parametrize("rule", RULES)
def test_every_single_field_forgery_is_refused(rule):
    for election, rng in elections(19, 8, voters=5, candidates=4, least=3):
        file = election.file()
        flags = [*RULES[rule], *any_ties(rng, election)[0], *["--flow", "B"] * (rule == "k-round")]
        result = verified(file, "--rule", rule, *flags)
        for forged in forgeries(result):
            verdict = verify(forged, file)
            assert not verdict, forged
            assert verdict.problem


@pytest.mark.parametrize(
    "flags",
    [
        "--order random --seed 1 --withdraw Dale --alias Cedar=Elm --max-skipped 0",
        "--rule k-round --rounds 3 --seed 1 --flow Ash --overvote skip",
        "--rule committee --seats 2 --tie-order Dale,Ash,Birch,Cedar",
        "--rule chain --start 5 --repeat stop",
        "--rule fractional --scores Ash=1,Dale=2",
    ],
)
def test_a_changed_option_is_refused_or_shown(flags):
    file = SAMPLES / "spoiled.csv"
    result, passed = verified(file, *flags.split()), 0
    options = list(changed(result["options"], list(result["first_choices"])))
    for forged in options:
        verdict = verify(result | {"options": forged}, file)
        assert verdict.options == forged if verdict else verdict.problem
        passed += bool(verdict)
    assert passed < len(options) / 4


def test_a_valid_matching_that_the_order_does_not_give_is_refused():
    done = check(count(PAPER) | {"matching": [4, 3, 2, 1]}, PAPER)
    assert done.exit_code == 1
    assert "matching, ballot 3: the result has 2" in done.stderr


def test_an_invalid_pair_is_named():
    done = check(count(PAPER) | {"matching": [1, 2, 3, 4]}, PAPER)
    assert done.exit_code == 1
    assert "ballot 3: paired with 3, but it ranks c2 above c1" in done.stderr


def test_checking_leaves_the_result_as_it_was():
    result = count(PAPER)
    before = copy.deepcopy(result)
    assert verify(result, PAPER)
    assert result == before


@needs_real
@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("file", [FALKIRK, MINNEAPOLIS], ids=["falkirk", "minneapolis"])
def test_every_rule_verifies_on_real_ballots_and_a_forged_winner_does_not(file, rule):
    result = verified(file, "--rule", rule, *RULES[rule])
    loser = next(name for name in result["first_choices"] if name not in result["winners"])
    done = check(result | {"winners": sorted([loser, *result["winners"][1:]])}, file)
    assert done.exit_code == 1
    assert "winners: the result has" in done.stderr
