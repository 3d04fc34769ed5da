"""The checker refuses a false proof of a margin."""

from fractions import Fraction

import pytest

from plurality_veto_cli.checker import margin as checker
from plurality_veto_cli.checker.core.claims import FalseClaim
from plurality_veto_cli.checker.verify import check as checked
from tests.support.command import SAMPLES, answer, count


@pytest.mark.parametrize("flags", ["", "--ties lot --seed 1", "--rule simultaneous"])
def test_the_checker_refuses_a_false_proof(flags):
    ward = SAMPLES / "ward.blt"
    result = count(ward, *flags.split(), "--certificate", "r.json")
    found, election = answer("margin", "r.json", ward), checked(result, [ward]).election
    proofs = found["proofs"]
    assert checker.check(election, result, proofs) == found["at_least"]
    rival, proof = next(iter(proofs.items()))
    last = {"": 0, "--rule simultaneous": len(result["matching"])}.get(flags, 3_000)
    for forged, words in [
        ({name: proofs[name] for name in list(proofs)[1:]}, r"proofs\["),
        (proofs | {rival: proof | {"slack": str(Fraction(proof["slack"]) + 1)}}, "slack"),
        (proofs | {rival: proof | {"moment": last + 1}}, "not allowed"),
        (proofs | {rival: proof | {"moment": -1}}, "not allowed"),
    ]:
        with pytest.raises(FalseClaim, match=words):
            checker.check(election, result, forged)
