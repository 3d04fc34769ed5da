"""Seeded random responses to a form, published under random options into `out`."""

import json
import shutil
from pathlib import Path
from typing import NamedTuple

from tests.support.command import attempt, write
from tests.support.elections import RULES
from tests.support.systems import as_csv

NOBODY = "Re-open nominations"
NAMES = ["Ash", "Birch", "Zoë", "<b>Oak</b>", "Lee, Kim", "Option with a long name, A"]
NAMES += ["Option with a long name, B"]


class PublishedForm(NamedTuple):
    summary: dict
    election: list
    """The flag, if it had an election file."""
    seed: str

    def uses_its_seed(self):
        return any(self.seed.encode() in p.read_bytes() for p in Path("out").glob("*/result.json"))

    def has_a_roll(self):
        return "roll" in self.summary["contests"][0]["options"]


def responses(rng, fields):
    rows = [["Email", *(f"{title} [{name}]" for title, names in fields.items() for name in names)]]
    for _ in range(rng.choice([3, 5, 9, 14, 60])):
        rows.append([f"m{rng.randrange(70)}@example.org"])
        for names in fields.values():
            ranks = rng.sample(range(1, len(names) + 1), len(names))
            last = len(names) if rng.random() < 0.7 else rng.randrange(len(names))
            cells = [f"Choice {rank}" if rank <= last else "" for rank in ranks]
            if rng.random() < 0.05:
                cells[0] = cells[1]
            rows[-1] += cells
    return as_csv(rows)


def counting_options(rng, names):
    rule = rng.choice([*RULES, "plurality-veto", "simultaneous", "simultaneous"])
    options = {"rule": rule, "ties": rng.choice(["share", "fewest"])}
    if rule not in ("simultaneous", "chain", "random-dictatorship"):
        options["order"] = rng.choice(["file", "reverse", "random", "random"])
        if options["order"] == "random" and rng.random() < 0.5:
            options["sort-ballots"] = True
        if rule != "fractional" and rng.random() < 0.3:
            options["ties"] = "lot"
    if rule in ("plurality-veto", "serial", "simultaneous"):
        options["places"] = rng.randint(1, 3)
    if rule in ("serial", "simultaneous", "fractional") and rng.random() < 0.5:
        options["dead-heat"] = "lot"
    if rule in ("simultaneous", "fractional") and rng.random() < 0.2:
        options["scores"] = "borda"
    if rule != "committee" and NOBODY in names:
        options["none-of-the-above"] = NOBODY
    return options | {"k-round": {"rounds": "50%"}, "committee": {"seats": 2}}.get(rule, {})


def reading_options(rng):
    choices = {
        "duplicates": ["count", "first", "last"],
        "overvote": ["stop", "skip", "equal"],
        "max-rank": [None, None, 2],
        "withdraw": [None, None, "Ash"],
        "roll": [None, "roll.csv"],
    }
    options = {key: value for key, values in choices.items() if (value := rng.choice(values))}
    if "roll" in options and options["duplicates"] != "count":
        options["roll-weight"] = rng.choice(["none", "Shares"])
    return options


def as_flags(options):
    pairs = [
        [f"--{key}"] if value is True else [f"--{key}", value] for key, value in options.items()
    ]
    return [word for pair in pairs for word in pair]


def random_forms(rng, how_many):
    """Publish so many. Options that cannot be counted together are passed over."""
    shares = [[f"m{n}@example.org", 1 + n % 3] for n in range(62)]
    write("roll.csv", as_csv([["Email", "Shares"], *shares]))
    while how_many:
        titles, seed = rng.sample(["Chair", "Vice Chair", "Board"], rng.randint(1, 3)), "90210"
        extra = [NOBODY] if rng.random() < 0.4 else []
        fields = {t: ["Ash", *rng.sample(NAMES[1:], rng.randint(2, 4)), *extra] for t in titles}
        write("v.csv", responses(rng, fields))
        shared, style = reading_options(rng), rng.choice(["flags", "file", "entries"])
        each = [counting_options(rng, extra) for _ in titles[: 3 if style == "entries" else 1]]
        if style == "entries":
            shared["contests"] = [
                {"contest": t, **own} for t, own in zip(titles, each, strict=True)
            ]
        else:
            shared |= each[0]
        election = [] if style == "flags" else ["--election", write("e.yaml", json.dumps(shared))]
        can_use_one = any({"random", "lot", "random-dictatorship"} & {*o.values()} for o in each)
        flags = [*(election or as_flags(shared)), *(["--seed", seed] if can_use_one else [])]
        flags += rng.choice([[], ["--hide-inputs"], ["--statement", "Final <result>"]])
        shutil.rmtree("out", ignore_errors=True)
        done = attempt("publish", "v.csv", *flags, "-o", "out", "--format", "json")
        if done.exit_code == 0:
            how_many -= 1
            yield PublishedForm(json.loads(done.stdout), election, seed)
