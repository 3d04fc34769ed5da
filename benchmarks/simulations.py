"""Seeded simulations on real elections. They run in the benchmark's own environment."""

import subprocess
from pathlib import Path

from benchmarks import workspace

WARDS = workspace.REAL.parent / "wards"


def audits() -> bool:
    city = workspace.REAL / "ess-xlsx" / "minneapolis-2017-mayor.xlsx"
    return _run("simulated_audits", city, WARDS)


def burial() -> bool:
    return _run("simulated_burial", WARDS)


def _run(name: str, *files: Path) -> bool:
    if not all(file.exists() for file in files):
        print(f"\n{name} is left out: it needs the real elections.")
        return True
    command = [workspace.PYTHON, "-m", f"benchmarks.{name}", *files]
    return subprocess.run(command, cwd=workspace.ROOT).returncode == 0
