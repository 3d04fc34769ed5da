"""The benchmark's own environment and ballot files, under build/bench."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "build" / "bench"
PYTHON = str(FOLDER / "venv" / "bin" / "python")
COMMAND = str(FOLDER / "venv" / "bin" / "plurality-veto")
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


def ballots(size: int, model: str = REPEATING, candidates: int = 10, ending: str = "csv") -> Path:
    """A seeded election, made once."""
    flags = f"{model} --ballots {size} --candidates {candidates}".split()
    file = FOLDER / f"{'-'.join(flag.strip('-') for flag in flags)}.{ending}"
    if not file.exists():
        subprocess.run([COMMAND, "generate", *flags, "-o", file], check=True)
    return file


def city() -> tuple[str, Path]:
    """Minneapolis's race for mayor in 2013. Without that file, an invented one of its size."""
    folder = os.environ.get("PLURALITY_VETO_BALLOTS", ROOT.parent / "shared" / "ballots")
    real = Path(folder, "csv-rank-columns", "minneapolis-2013-mayor.csv")
    if real.exists():
        return "Minneapolis", real
    file = FOLDER / "city.csv"
    with ballots(80_000, SHORT, 36).open() as rows, file.open("w") as out:
        out.writelines(",".join(row.split(",")[:3]) + "\n" for row in rows)
    return "an invented city", file


def with_ids(source: Path) -> Path:
    file = FOLDER / "with-ids.csv"
    with source.open() as rows, file.open("w") as out:
        out.write("id," + next(rows))
        out.writelines(f"v{number:07},{row}" for number, row in enumerate(rows, 1))
    return file


def with_names(source: Path) -> Path:
    """Names of seven characters, about as long as surnames, in place of c01, c02 and so on."""
    file = FOLDER / "with-names.csv"
    with source.open() as rows, file.open("w") as out:
        out.write(next(rows))
        out.writelines(row.replace("c", "Cand.") for row in rows)
    return file


def ten_times(source: Path) -> Path:
    file = FOLDER / "ten-times.csv"
    with file.open("wb") as out:
        for copy in range(10):
            with source.open("rb") as rows:
                header = rows.readline()
                out.write(b"" if copy else header)
                shutil.copyfileobj(rows, out)
    return file
