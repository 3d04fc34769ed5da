"""Real elections, which are other people's data and so are not in this repository."""

import json
import os
from pathlib import Path

import pytest

FOLDER = os.environ.get("PLURALITY_VETO_BALLOTS")
REAL = Path(FOLDER or ".").resolve()
MANIFEST = json.loads((REAL / "manifest.json").read_text("utf-8")) if FOLDER else []
FALKIRK = REAL / "blt/falkirk-2018-bonnybridge.blt"
MINNEAPOLIS = REAL / "csv-rank-columns/minneapolis-2013-mayor.csv"

needs_real = pytest.mark.skipif(not FOLDER, reason="PLURALITY_VETO_BALLOTS is not set")
every_real_file = pytest.mark.parametrize("entry", MANIFEST, ids=[e["file"] for e in MANIFEST])
