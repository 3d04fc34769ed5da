"""Following a plan: bytes → marks → profile. Nothing here guesses; that is for `detect/`."""

from importlib import import_module
from typing import NamedTuple

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.plan import ABSENT
from plurality_veto_cli.ballots.source import Content, Source
from plurality_veto_cli.errors import Fault, located


class Format(NamedTuple):
    module: str
    """In `formats/`, with `read(content, marked)`."""
    title: str
    comes_as: str = "text"
    """The reader gets a `Text`, or for "bytes" a `Source`, or for "files" a `Bundle`."""
    has_ties: bool = False
    """Whether it has a way to write equal ranks on purpose."""


FORMATS = {
    "csv": Format("delimited", "CSV"),
    "xlsx": Format("xlsx", "xlsx", "files"),
    "blt": Format("blt", "BLT", has_ties=True),
    "yaml": Format("yaml_ballots", "YAML", has_ties=True),
    "preflib": Format("preflib", "PrefLib", has_ties=True),
    "abif": Format("abif", "ABIF", has_ties=True),
    "scottish": Format("scottish", "Scottish archive CSV"),
    "condorcet": Format("condorcet", "Condorcet Election Format", has_ties=True),
    "debian": Format("debian", "Debian tally sheet", has_ties=True),
    "nist": Format("nist_json", "NIST cast vote record JSON"),
    "nist-xml": Format("nist_xml", "NIST cast vote record XML", "bytes"),
    "dominion": Format("dominion", "Dominion JSON export", "files"),
    "hart": Format("hart", "Hart XML export", "files"),
}


def follow(content: Content, marked: Marked) -> None:
    """Fill `marked` with what the file says, read as `marked.plan` says."""
    plan = marked.plan
    if plan.layout == ABSENT:
        return
    with located(content.label):
        known = FORMATS.get(plan.format)
        if known is None or isinstance(content, Source) == (known.comes_as == "files"):
            raise Fault(f"this cannot be read as {plan.format}.")
        read = import_module(f"{__name__}.formats.{known.module}").read
        as_text = known.comes_as == "text" and isinstance(content, Source)
        read(Text(content, plan.encoding) if as_text else content, marked)  # type: ignore[arg-type]
    marked.close()
