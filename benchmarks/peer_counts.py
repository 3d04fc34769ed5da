"""What the peers are asked to do. This runs in the benchmark's own environment."""

import csv
import doctest
import io
import random
import re
import shlex
import subprocess
import sys
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path

ELECTIONS = 500
NAMES = ["Alder", "Birch", "Cedar", "Hazel", "Rowan"]


def votekit_profile(file, candidates=10):
    from votekit.cvr_loaders import load_ranking_csv

    return load_ranking_csv(file, list(range(candidates)), header_row=0, print_profile=False)


def votekit(file):
    from votekit.elections import PluralityVeto

    return PluralityVeto(votekit_profile(file), n_seats=1).get_elected()


def pref_voting(file, order=None):
    from pref_voting.profiles import Profile
    from pref_voting.voting_methods import plurality_veto

    with open(file, newline="") as lines:
        _, *rows = csv.reader(lines)
    names = sorted(rows[0])
    profile = Profile([[names.index(name) for name in row] for row in rows])
    return tuple(names[winner] for winner in plurality_veto(profile, voter_order=order))


def agreement():
    """VoteKit's PluralityVeto is left out: it can elect a candidate with no first choices."""
    from votekit.elections import SimultaneousVeto

    import plurality_veto_cli as ours

    rng, agreed = random.Random(1), [0, 0]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "votes.csv")
        for _ in range(ELECTIONS):
            names, voters = list("ABCDEFG"[: rng.randint(2, 7)]), rng.randint(2, 40)
            rows = [[f"Rank {rank + 1}" for rank in range(len(names))]]
            rows += [rng.sample(names, len(names)) for _ in range(voters)]
            file.write_text("".join(",".join(row) + "\n" for row in rows))
            profile, order = ours.read(file), rng.sample(range(voters), voters)

            winners = ours.tabulate(profile, order=[voter + 1 for voter in order]).winners
            agreed[0] += winners == pref_voting(file, order)
            theirs = SimultaneousVeto(
                votekit_profile(file, len(names)), tiebreak="lex", return_all_tied_winners=True
            )
            winners = ours.tabulate(profile, "simultaneous").winners
            agreed[1] += set(winners) == set().union(*theirs.get_elected())
    for peer, same in zip(
        ("pref_voting's plurality_veto", "VoteKit's SimultaneousVeto"), agreed, strict=True
    ):
        print(f"{peer} elects the same in {same} of {ELECTIONS} random elections.")
    sys.exit(min(agreed) < ELECTIONS)


def count_ours_in_memory(rankings):
    import plurality_veto_cli as ours

    return ours.tabulate(ours.from_rankings(rankings)).winners


def count_votekits_in_memory(rankings):
    from votekit import RankBallot, RankProfile
    from votekit.elections import PluralityVeto

    ballots = [RankBallot(ranking=[{name} for name in ranking]) for ranking in rankings]
    return PluralityVeto(RankProfile(ballots=ballots), n_seats=1).get_elected()


def count_pref_votings_in_memory(rankings):
    from pref_voting.profiles import Profile
    from pref_voting.voting_methods import plurality_veto

    return plurality_veto(Profile([list(map(NAMES.index, ranking)) for ranking in rankings]))


def in_memory(library):
    """Print the seconds for 1,000 elections from lists, after one that loads and warms up."""
    count = {
        "ours": count_ours_in_memory,
        "votekit": count_votekits_in_memory,
        "pref_voting": count_pref_votings_in_memory,
    }[library]
    rng = random.Random(1)
    first, *elections = [[rng.sample(NAMES, len(NAMES)) for _ in range(100)] for _ in range(1_001)]
    with redirect_stdout(io.StringIO()):  # VoteKit prints its tie-breaks
        count(first)
        started = time.perf_counter()
        for rankings in elections:
            count(rankings)
    print(time.perf_counter() - started)


def examples(page):
    """Run a page of the manual: its shell commands, and then its Python."""
    for command in re.findall(r"(?m)^\$ plurality-veto (.*)", Path(page).read_text("utf-8")):
        program = [sys.executable, "-m", "plurality_veto_cli"]
        subprocess.run([*program, *shlex.split(command)], check=True, capture_output=True)
    failed, attempted = doctest.testfile(page, module_relative=False, encoding="utf-8")
    print(f"{attempted - failed} of the {attempted} Python examples in {Path(page).name} hold.")
    sys.exit(failed > 0 or attempted == 0)


if __name__ == "__main__":
    jobs = (votekit, pref_voting, agreement, in_memory, examples)
    {job.__name__: job for job in jobs}[sys.argv[1]](*sys.argv[2:])
