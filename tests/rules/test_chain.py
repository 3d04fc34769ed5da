"""The chain rule, against a plain count."""

from tests.support import reference
from tests.support.command import PAPER, refused, verified
from tests.support.elections import any_ties, elections


def test_the_chain_equals_a_plain_count():
    for election, rng in elections(14, 200):
        voter = start = rng.choice(election.counted)
        ties, listed = any_ties(rng, election)
        own, matching = reference.supports(election, listed), [None] * len(election.ballots)
        left = [number for number in election.counted if number != start]
        for round_ in range(1, len(election.counted)):
            tied = reference.last_choices(election, voter, {own[number] for number in left})
            vetoed = reference.settle(tied, round_, listed)
            matching[voter - 1] = partner = next(n for n in left if own[n] == vetoed)
            left.remove(voter := partner)
        matching[voter - 1] = start

        result = verified(election.file(), "--rule", "chain", "--start", start, *ties)
        assert (result["winners"], result["matching"]) == ([own[voter]], matching)


def test_the_start_must_be_a_counted_ballot():
    assert "--start" in refused("tabulate", PAPER, "--rule", "chain", "--start", "5")
