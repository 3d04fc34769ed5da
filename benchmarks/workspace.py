"""The benchmark's own environment and ballot files, under build/bench."""

import os
import random
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "build" / "bench"
PYTHON = str(FOLDER / "venv" / "bin" / "python")
COMMAND = str(FOLDER / "venv" / "bin" / "plurality-veto")
REAL = Path(os.environ.get("PLURALITY_VETO_BALLOTS", ROOT.parent / "shared" / "ballots")).resolve()
PEERS = ("votekit==3.5.0", "pref_voting==1.18.2")

# Voters in three dimensions rank ten candidates in a few thousand ways.
REPEATING = "--model spatial --dimensions 3"
SHORT = REPEATING + " --short 0.5"
DISTINCT = "--model impartial"


def install(with_peers: bool) -> None:
    if not Path(PYTHON).exists():
        subprocess.run([sys.executable, "-m", "venv", FOLDER / "venv"], check=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([*pip, f"{ROOT}[distortion]", *(PEERS if with_peers else ())], check=True)


_TREES = "Alder Ash Aspen Birch Cedar Hazel Holly Juniper Laurel Linden Maple"
_LANDS = "Brook Downs Field Forest Green Harbour Heath Meadow Ridge Valley"
_SIDES = ("", "North", "South", "East", "West", "Upper", "Lower", "Middle", "High", "Far")


def name(number: int) -> str:
    """For 1 to 1,100: all different. The first 110 have about 12 characters, as people's do."""
    trees, lands = _TREES.split(), _LANDS.split()
    land = _SIDES[(number - 1) // 110] + lands[number % len(lands)]
    return f"{trees[number % len(trees)]} {land.capitalize()}"


def ballots(size: int, model: str = REPEATING, candidates: int = 10, ending: str = "csv") -> Path:
    """A seeded election with names of ordinary length, made once."""
    source = numbered(size, model, candidates, ending)
    file, draft = FOLDER / f"named-{source.name}", FOLDER / "draft"
    if not file.exists():
        names = {number: name(number) for number in range(1, candidates + 1)}
        with source.open() as lines, draft.open("w") as out:
            for line in lines:
                out.write(re.sub(r"\bc(\d+)", lambda found: names[int(found[1])], line))
        draft.rename(file)
    return file


def write_ins() -> Path:
    """10,000 ballots on four candidates. On 900 of them, the first choice is a name of its own."""
    with ballots(10_000, REPEATING, 4).open() as lines:
        header, *rows = lines
    for number, row in enumerate(random.Random(1).sample(range(len(rows)), 900), 5):
        rows[row] = ",".join([name(number), *rows[row].split(",")[:3]]) + "\n"
    file = FOLDER / "write-ins.csv"
    file.write_text(header + "".join(rows))
    return file


def numbered(size: int, model: str, candidates: int, ending: str = "csv") -> Path:
    """As `generate` writes it, with the names c01, c02 and so on."""
    flags = f"{model} --ballots {size} --candidates {candidates}".split()
    file = FOLDER / f"{'-'.join(flag.strip('-') for flag in flags)}.{ending}"
    if not file.exists():
        subprocess.run([COMMAND, "generate", *flags, "-o", file], check=True)
    return file


def city() -> tuple[str, Path]:
    """Minneapolis's race for mayor in 2013. Without that file, an invented one of its size."""
    real = REAL / "csv-rank-columns" / "minneapolis-2013-mayor.csv"
    if real.exists():
        return "Minneapolis", real
    return "an invented city", first_ranks(ballots(80_000, SHORT, 36), 3)


def first_ranks(source: Path, ranks: int) -> Path:
    """As on a paper that has room for only so many."""
    file = FOLDER / f"first-{ranks}-{source.name}"
    with source.open() as rows, file.open("w") as out:
        out.writelines(",".join(row.split(",")[:ranks]) + "\n" for row in rows)
    return file


def long_rankings(*, is_sorted: bool = False) -> Path:
    """Return a million ballots that hold 2,000 distinct rankings, each of 8 to 10 of ten names.

    Sorted by last choice they elect another winner, so that the report tries further orders.
    """
    chance, names = random.Random(1), [name(number) for number in range(1, 11)]
    rankings: dict[str, None] = {}
    while len(rankings) < 2_000:
        ranked = chance.sample(names, chance.randint(8, 10))
        rankings[",".join(ranked) + "," * (10 - len(ranked)) + "\n"] = None
    distinct = list(rankings)
    rows = [chance.choice(distinct) for _ in range(1_000_000)]
    if is_sorted:
        from_the_last = {row: row.rstrip(",\n").split(",")[::-1] for row in distinct}
        rows.sort(key=from_the_last.__getitem__)
    file = FOLDER / ("long-rankings-sorted.csv" if is_sorted else "long-rankings.csv")
    with file.open("w") as out:
        out.write(",".join(f"Rank {rank}" for rank in range(1, 11)) + "\n")
        out.writelines(rows)
    return file


def with_ids(source: Path) -> Path:
    """Return a copy of a CSV file with a column of ids in front: v0000001, v0000002 and so on."""
    file = FOLDER / f"with-ids-{source.name}"
    with source.open() as rows, file.open("w") as out:
        out.write("id," + next(rows))
        out.writelines(f"v{number:07},{row}" for number, row in enumerate(rows, 1))
    return file


def with_member_ids(source: Path) -> tuple[Path, Path]:
    """The ballots with an id each, in the order of their roll; and that roll."""
    file, roll = FOLDER / "member-ids.csv", FOLDER / "roll-of-ids.txt"
    header, *rows = source.read_text().splitlines(keepends=True)
    members = [f"v{number:07}" for number in range(len(rows))]
    roll.write_text("".join(f"{member}\n" for member in members))
    voted = zip(_who_answers(members), rows, strict=True)
    file.write_text("".join([f"id,{header}", *(f"{voter},{row}" for voter, row in voted)]))
    return file, roll


def as_a_forms_responses(source: Path) -> tuple[Path, Path]:
    """The ballots with times a second apart and addresses in a random order; and their roll."""
    file, roll = FOLDER / "responses.csv", FOLDER / "roll-of-addresses.txt"
    header, *rows = source.read_text().splitlines(keepends=True)
    members = [f"member{number}@example.org" for number in range(len(rows))]
    roll.write_text("".join(f"{member}\n" for member in sorted(members)))
    random.Random(2).shuffle(members)
    with file.open("w") as out:
        out.write(f"Timestamp,Email Address,{header}")
        for second, (voter, row) in enumerate(zip(_who_answers(members), rows, strict=True)):
            out.write(f"{datetime(2026, 3, 1) + timedelta(seconds=second)},{voter},{row}")
    return file, roll


def _who_answers(members: list[str]) -> Iterator[str]:
    """The members in turn, but one response in 50 is a repeat, and one in 200 a stranger's."""
    rng = random.Random(1)
    for number, member in enumerate(members):
        chance = rng.random()
        if chance < 1 / 200:
            yield f"not-{member}"
        elif chance < 1 / 200 + 1 / 50:
            yield members[rng.randint(0, number)]
        else:
            yield member


def ten_times(source: Path) -> Path:
    file = FOLDER / "ten-times.csv"
    with file.open("wb") as out:
        for copy in range(10):
            with source.open("rb") as rows:
                header = rows.readline()
                out.write(b"" if copy else header)
                shutil.copyfileobj(rows, out)
    return file


def form(contests: int, responses: int = 200, candidates: int = 5) -> Path:
    """Return a form's responses, with a grid of ranks for each of many contests."""
    path, chance = FOLDER / f"form-{contests}.csv", random.Random(contests)
    titles = [
        f"Office {c} [{name(c * candidates + n + 1)}]"
        for c in range(contests)
        for n in range(candidates)
    ]
    lines = [",".join(["Timestamp", *titles])]
    for _ in range(responses):
        grids = (chance.sample(range(1, candidates + 1), candidates) for _ in range(contests))
        lines.append(
            ",".join(["3/9/2026 9:00:00", *(str(rank) for grid in grids for rank in grid)])
        )
    path.write_text("\n".join(lines) + "\n")
    return path


def county(contests: int = 10, cards: int = 100_000, candidates: int = 5) -> tuple[Path, Path]:
    """Return ES&S records in which every card has every contest, and their manifest."""
    records, manifest = FOLDER / "county.csv", FOLDER / "county-manifest.csv"
    chance, batch_size = random.Random(contests), 250
    titles = [f"Office {chr(65 + c)} Choice {n}" for c in range(contests) for n in (1, 2, 3)]
    fields = [[name(c * candidates + n + 1) for n in range(candidates)] for c in range(contests)]

    def marks(field: list[str]) -> list[str]:
        """Each candidate is a little more popular than the next, and some ballots are short."""
        ranked = sorted(field, key=lambda one: chance.random() + 0.03 * field.index(one))
        return [*ranked[: chance.randint(1, 3)], "undervote", "undervote"][:3]

    with records.open("w") as out:
        out.write(",".join(["Cast Vote Record", "Batch", "Precinct", *titles]) + "\n")
        for card in range(cards):
            cells = [cell for field in fields for cell in marks(field)]
            out.write(f"{card + 1},B{card // batch_size},P{card % 97},{','.join(cells)}\n")
    batches = (f"B{batch},{batch_size}\n" for batch in range(cards // batch_size))
    manifest.write_text("Batch Name,Number of Ballots\n" + "".join(batches))
    return records, manifest
