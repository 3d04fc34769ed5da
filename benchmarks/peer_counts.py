"""What the peers are asked to do. This runs in the benchmark's own environment."""

import csv
import random
import sys
import tempfile
from pathlib import Path

ELECTIONS = 500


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


if __name__ == "__main__":
    {"votekit": votekit, "pref_voting": pref_voting, "agreement": agreement}[sys.argv[1]](
        *sys.argv[2:]
    )
