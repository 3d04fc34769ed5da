"""Following the offers in a refusal, to see that each gives what it shows."""

import re
import shlex

from tests.support.command import advice, answer, attempt

_SHOWN = (
    r"\b[Aa]dd (--(?:'[^']*'|[^'])*?)\. That gives ([\d,]+) ballots?( at the start of the file)?, "
    r"for (.*?); the first is (.*?)\.( A warning remains\.)?(?= [A-Z]|\s*$)"
)


def assert_each_offer_gives_what_it_shows(*given):
    """Return how many offers the refusal of these files and flags has."""
    message = attempt("tabulate", *given).stderr
    shown = re.findall(_SHOWN, message)
    assert [shlex.split(flags) for flags, *_ in shown] == advice(message), message
    for flags, ballots, is_partial, candidates, first, warning in shown:
        found = answer("inspect", *given, *shlex.split(flags))
        found = found["contests"][0] if "contests" in found else found
        assert is_partial or found["ballots"]["counted"] == int(ballots.replace(",", ""))
        assert all(name[:40] in candidates for name in found["candidates"][:5] if "@" not in name)
        assert bool(found["doubts"]) == bool(warning)
        ranking = next(filter(None, (ballot["ranking"] for ballot in found["first_ballots"])))
        written = " > ".join(" = ".join(name[:40] for name in tier) for tier in ranking)
        is_cut = first.endswith("..") or "..." in first
        assert written.startswith(first.split("..")[0]) if is_cut else written.rstrip(".") == first
    return len(shown)
