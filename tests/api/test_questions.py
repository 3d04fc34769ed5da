"""`winners`, `compare`, `distortion` and `margin` give their commands' JSON."""

import pytest

import plurality_veto_cli as pv
from tests.support.command import PAPER, SAMPLES, answer, attempt, write
from tests.support.elections import elections
from tests.support.folders import published_meeting


def as_flags(options):
    for name, value in options.items():
        yield "--" + name.replace("_", "-")
        if value is not True:
            yield ",".join(value) if isinstance(value, list) else value


def any_tie_options(rng, election):
    listed = rng.sample(election.names, len(election.names))
    return rng.choice([{}, {"ties": "fewest"}, {"ties": "lot", "seed": 7}, {"tie_order": listed}])


def both_ways(election):
    """The file with its roster as a flag, and the same ballots in memory."""
    profile = pv.from_rankings(election.ballots, candidates=election.names)
    return [election.file(), "--candidates", ",".join(election.names)], profile


def test_winners_and_compare_give_their_commands_json():
    for election, rng in elections(96, 40, least=2):
        (file, profile), ties = both_ways(election), any_tie_options(rng, election)
        options = {"samples": 30, **ties}
        assert pv.winners(profile, **options) == answer("winners", *file, *as_flags(options))
        options = {**rng.choice([{}, {"no_distortion": True}, {"seed": "x"}]), **ties}
        assert pv.compare(profile, **options) == answer("compare", *file, *as_flags(options))


def test_distortion_gives_its_commands_json():
    for election, rng in elections(97, 25, least=2):
        file, profile = both_ways(election)
        lottery = {"rule": "k-round", "rounds": "50%", "order": "reverse"}
        options = rng.choice(
            [
                {},
                {"only": "A"},
                {"rule": "random-dictatorship"},
                lottery | any_tie_options(rng, election),
            ]
        )
        assert pv.distortion(profile, **options) == answer("distortion", *file, *as_flags(options))


def test_margin_gives_its_commands_json_or_its_refusal():
    seen = set()
    for election, rng in elections(98, 40, voters=15, least=3):
        file, profile = both_ways(election)
        options = {"rule": rng.choice(["plurality-veto", "simultaneous"])}
        options |= rng.choice([{}, {"places": 2}])
        attempt("tabulate", *file, *as_flags(options), "--certificate", "r.json")
        result, refusal = pv.tabulate(profile, **options), attempt("margin", "r.json", file[0])
        seen.add(refusal.exit_code)
        if refusal.exit_code:
            with pytest.raises(pv.InputError) as raised:
                pv.margin(result, profile)
            assert str(raised.value).partition(": ")[2] in refusal.stderr
        else:
            expected = answer("margin", "r.json", file[0])
            assert pv.margin(result, profile) == pv.margin("r.json", file[0]) == expected
    assert seen == {0, 2}


def test_margin_takes_a_folder_and_its_flags():
    published_meeting()
    assert pv.margin("out", contest="Chair") == answer("margin", "out", "--contest", "Chair")
    profile = pv.read(SAMPLES / "town.csv")
    result = pv.tabulate(profile, order="random", seed=4711)
    rules = write("e.yaml", "order: random\naudit: {risk-limit: 1%}\n")
    assert pv.margin(result, profile, election=rules, count_seed=4711)["risk_limit"] == 0.01
    with pytest.raises(pv.InputError, match="Not verified: options: not counted as announced"):
        pv.margin(result, profile, count_seed=1)


def test_an_answer_is_the_callers_own():
    profile = pv.read(PAPER, withdraw=["c3"])
    pv.winners(profile, samples=1)["options"]["withdraw"].clear()
    pv.compare(profile, no_distortion=True)["options"]["withdraw"].clear()
    assert pv.tabulate(profile).to_dict()["options"]["withdraw"] == ["c3"]


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (pv.winners, {"samples": 0}, "samples cannot be 0"),
        (pv.winners, {"samples": "9"}, "samples cannot be '9'"),
        (pv.winners, {"ties": "coin"}, "--ties is share"),
        (pv.compare, {"tie_order": "c1,c2,c3,c4"}, "tie_order cannot be"),
        (pv.compare, {"seed": []}, "seed cannot be"),
        (pv.compare, {"no_distortion": "no"}, "no_distortion cannot be"),
        (pv.distortion, {"only": [1]}, "only cannot be 1"),
        (pv.distortion, {"only": "c9"}, '"c9" is not a candidate'),
        (pv.distortion, {"rule": "serial"}, "rule cannot be 'serial'"),
        (pv.distortion, {"rounds": 1}, "--rounds applies only to a lottery"),
    ],
)
def test_a_wrong_argument_is_named(function, options, message):
    with pytest.raises(pv.InputError, match=message):
        function(pv.read(PAPER), **options)


@pytest.mark.parametrize("function", [pv.tabulate, pv.winners, pv.compare, pv.distortion, pv.read])
def test_bare_rankings_are_sent_to_from_rankings(function):
    with pytest.raises(pv.InputError, match="from_rankings"):
        function([["Ash", "Oak"]])


@pytest.mark.parametrize("function", [pv.tabulate, pv.winners, pv.compare, pv.distortion])
def test_blank_ballots_alone_are_refused(function):
    with pytest.raises(pv.InputError, match="no ballot ranks anyone"):
        function(pv.from_rankings([[], [None]], candidates=["Ash", "Oak"]))
