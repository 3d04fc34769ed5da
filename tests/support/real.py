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

EXPORTS_FOLDER = os.environ.get("PLURALITY_VETO_EXPORTS")
EXPORTS = Path(EXPORTS_FOLDER or ".").resolve()
LISTED = json.loads((EXPORTS / "manifest.json").read_text("utf-8")) if EXPORTS_FOLDER else []
MAINE = [EXPORTS / "maine-2018-part-8.xlsx", EXPORTS / "maine-2018-overseas.xlsx"]

needs_exports = pytest.mark.skipif(not EXPORTS_FOLDER, reason="PLURALITY_VETO_EXPORTS is not set")
every_export = pytest.mark.parametrize("entry", LISTED, ids=[e["files"][0] for e in LISTED])
needs_real = pytest.mark.skipif(not FOLDER, reason="PLURALITY_VETO_BALLOTS is not set")
every_real_file = pytest.mark.parametrize("entry", MANIFEST, ids=[e["file"] for e in MANIFEST])
