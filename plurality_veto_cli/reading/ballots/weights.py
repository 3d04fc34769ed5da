"""Counts and weights as people and spreadsheets write them, read exactly."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.text.names import hide_addresses, quoted
from plurality_veto_cli.text.numerals import Amount, simplify

_AMBIGUOUS = r"[1-9]\d{0,2}[.,]\d{3}"
"""A number such as 1,234, whose sign may come before thousands or before decimals."""
_FORMS = {
    "point": r"(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.(\d*))?([eE][-+]?\d\d?)?",
    "comma": r"(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?([eE][-+]?\d\d?)?",
}
"""By the decimal sign, the form of a number: its whole part, its decimals and its exponent."""


def parse_whole_number(text: str, what: str) -> int:
    """Return the whole number in a text, or raise a `Fault` saying that it is not `what`."""
    text = text.strip()
    if not (text.isascii() and text.isdigit() and len(text) <= limits.DIGITS):
        raise Fault(f"{quoted(text)} is not {what}.")
    return int(text)


def normalise_number(text: str) -> str:
    """Return a number's text in ordinary characters, without outer spaces or a plus sign."""
    return unicodedata.normalize("NFKC", text).strip().removeprefix("+")


def parse_decimal(text: str, decimal: str) -> Amount | None:
    """Return the exact value of a number with a decimal "point" or "comma"; or else None."""
    match = re.fullmatch(_FORMS[decimal], text, re.ASCII)
    if not match:
        return None
    whole_part, decimals, exponent = match.groups(default="")
    if not (whole_part or decimals):
        return None
    digits = re.sub(r"\D", "", whole_part)
    return simplify(Fraction(f"0{digits}.{decimals or 0}{exponent}"))


def decimal_sign_shown(numbers: Iterable[str]) -> str | None:
    """Return "point" or "comma", if one of some numbers can be read in only that way."""
    for text in map(normalise_number, sorted(set(numbers))):
        if len(text) <= limits.DIGITS:
            signs = [sign for sign in _FORMS if parse_decimal(text, sign) is not None]
            if len(signs) == 1:
                return signs[0]
    return None


def parse_weight(text: str, decimal: str | None = "point") -> Amount:
    """Return the count or weight in a text exactly, or raise a `Fault`.

    `decimal` is "point", "comma", or None where the decimal sign is not known.
    """
    if len(text) > limits.DIGITS:
        raise Fault(f"{quoted(text)} is over the limit of {limits.DIGITS} digits for a count.")
    if text.isascii() and text.isdigit():
        return int(text)
    text = normalise_number(text)
    if re.fullmatch(r"\d+/0*[1-9]\d*", text, re.ASCII):
        return simplify(Fraction(text))
    if decimal is None and re.fullmatch(_AMBIGUOUS, text):
        raise Fault(f"{quoted(text)} could have a thousands separator or three decimals.").offering(
            Offer("If a point comes before the decimals", {"decimal": "point"}),
            Offer("If a comma does", {"decimal": "comma"}),
            otherwise="Write every count in the same way.",
        )
    for sign in [decimal] if decimal else _FORMS:
        if (value := parse_decimal(text, sign)) is not None:
            return value
    if not text:
        raise Fault("the count is missing. Write 1 for a single ballot.")
    raise Fault(
        f"{quoted(hide_addresses(text))} is not a count or weight: that is a number, 0 or more."
    )


def is_number(text: str) -> bool:
    """Whether a text has only digits, and the signs that numbers are written with."""
    return bool(re.fullmatch(r"[-+]?[\d.,' /]*\d[\d.,' /]*", normalise_number(text)[:100]))
