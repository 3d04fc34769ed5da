"""A whole ranking written as one text: `Cedar > Ash = Birch`, or `Cedar;Ash;Birch;`."""

import re

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.names import quoted


def tiers(text: str, separator: str = ">") -> list[list[str]]:
    """The names at each rank. Names may hold > or = if the signs between them are spaced."""
    if separator != ">":
        return [[name] for name in text.split(separator)]
    if not text.strip():
        return []
    tight = [tier.split("=") for tier in text.split(">")]
    if "<" not in text and all(name.strip() for tier in tight for name in tier):
        return tight
    spaced = [re.split(r"\s=\s", tier) for tier in re.split(r"\s>\s", text.strip())]
    if re.search(r"(^|\s)[=>]$|^[=>]\s|\s<\s|>\s*>", text.strip()) and "</" not in text:
        raise Fault(f"{quoted(text)} is not a ranking such as Cedar > Ash = Birch.")
    return spaced
