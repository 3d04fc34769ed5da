"""The terms of an audit that are announced beforehand, as flags or an election file give them."""

import re

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.names import quoted

METHODS = ("mismatch", "overstatement")


def risk_limit_of(text: str) -> float:
    found = re.fullmatch(r"\s*(\d{0,3}\.?\d{1,12})\s*(%?)\s*", text, re.ASCII)
    share = float(found[1]) / (100 if found[2] else 1) if found else 0
    if not 0 < share < 1:
        raise Fault(f"{quoted(text)} is no risk limit. Give a share such as 5% or 0.05.")
    return share


def checked(key: str, text: str) -> str:
    """The value of one key under `audit:` in an election file."""
    if key == "risk-limit":
        risk_limit_of(text)
    elif key != "method":
        raise Fault(f"audit has the keys method and risk-limit, and no {quoted(key)}.")
    elif text.lower() not in METHODS:
        raise Fault("an audit's method is mismatch or overstatement.")
    return text.lower()
