"""Exports with one further file of records, packed in every way."""

import gzip
import json
import shutil
from pathlib import Path

from tests.support import systems
from tests.support.command import write
from tests.support.exports import card, dominion, zipped


def one_more(system):
    """An export, and a further file of records for it."""
    if system == "Hart":
        (name, sheet), *rest = systems.hart_sheets().items()
        return dict(rest), name, sheet
    files = dominion(CvrExport_1=[{"Original": card(("Ash", 1), ("Birch", 2))}])
    return files, "CvrExport_2.json", json.dumps({"Sessions": [{"Original": card(("Birch", 1))}]})


PACKINGS = {
    "loose": lambda name, text: {name: text},
    "zip": lambda name, text: {"more.zip": Path(zipped({name: text}, "z")).read_bytes()},
    "zip under another name": lambda name, text: {
        "more.dat": Path(zipped({name: text}, "z")).read_bytes()
    },
    "zip in a zip in a folder": lambda name, text: {
        "x/outer.zip": Path(zipped(PACKINGS["zip"](name, text), "z")).read_bytes()
    },
    "gzip": lambda name, text: {f"{name}.gz": gzip.compress(text.encode())},
}


def as_folder(members):
    shutil.rmtree("export", ignore_errors=True)
    for name, content in members.items():
        Path("export", name).parent.mkdir(parents=True, exist_ok=True)
        write(f"export/{name}", content)
    return "export"
