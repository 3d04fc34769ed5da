"""Runs every command once, in a process of its own, and keeps what it writes.

    python -m tests.windows.every_command NEW_FOLDER

Run on two systems, the folders must hold the same bytes.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.support.command import PROGRAM, ROOT, SAMPLES
from tests.support.exports import workbook

RULES = """title: Annual meeting
rule: simultaneous
roll: meeting/members.txt
duplicates: last
none-of-the-above: Re-open nominations
contests:
  - contest: Chair
  - contest: Board
    places: 3
"""
TYPED = b"Ash\r\nBirch\r\nAsh\r\nBirch\r\nAsh\r\nAsh\r\n"

# What is printed is kept under the name on the left.
LINES = {
    "sample.csv": "sample paper.csv",
    "generated.csv": "generate --voters 200 --candidates 5 --seed 1",
    "report.txt": "tabulate town.csv --rule simultaneous --certificate town.json",
    "random.json": "tabulate ward.blt --order random --seed é$$%PATH% --ties lot --format json",
    "trace.csv": "tabulate generated.csv --format csv",
    "page.html": "tabulate paper.yaml --format html",
    "workbook.txt": "tabulate ../book.xlsx --format winner",
    "published.txt": "publish meeting/responses.csv --election rules.yaml -o site",
    "inspected.json": "inspect spoiled.csv --format json",
    "converted.blt": "convert spoiled.csv --to blt",
    "live.json": "live --candidates Ash,Birch --voters X,Y,Z --journal vote.jsonl --format json",
    "verified.txt": "verify town.json town.csv",
    "folder.json": "verify site --format json",
    "margin.json": "margin town.json town.csv --format json",
    "list.csv": "audit town.json town.csv --seed 90210 --paper 200 --format csv",
    "winners.json": "winners order-matters.csv --seed 1 --format json",
    "compare.txt": "compare compromise.csv",
    "distortion.txt": "distortion compromise.csv",
    "completion.sh": "completion bash",
}


def run_all(folder):
    """Gives each file's bytes, by its name."""
    work = Path(folder, "work")
    shutil.copytree(SAMPLES, work, copy_function=shutil.copyfile)
    (work / "rules.yaml").write_bytes(RULES.encode())
    workbook(Path(folder, "book.xlsx"), Votes=[["Rank 1"], ["Zoë"], ["山田"], ["山田"]])
    for name, line in LINES.items():
        done = subprocess.run(
            [*PROGRAM, *line.split()],
            input=TYPED,
            capture_output=True,
            cwd=work,
            env=os.environ | {"PYTHONPATH": str(ROOT)},
        )
        assert done.returncode == (3 if line.startswith("audit") else 0), (line, done.stderr)
        (work / name).write_bytes(done.stdout)
    return written(folder)


def written(folder):
    work = Path(folder, "work")
    files = [path for path in work.rglob("*") if path.is_file()]
    return {path.relative_to(work).as_posix(): path.read_bytes() for path in files}


if __name__ == "__main__":
    run_all(sys.argv[1])
