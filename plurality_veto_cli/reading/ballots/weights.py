"""Counts and weights as people and spreadsheets write them, read exactly."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction

from plurality_veto_cli import limits
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.text.names import quoted, without_personal_data
from plurality_veto_cli.text.numerals import Amount, simplest

_EITHER = r"[1-9]\d{0,2}[.,]\d{3}"
_FORMS = {
    "point": r"(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.(\d*))?([eE][-+]?\d\d?)?",
    "comma": r"(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?([eE][-+]?\d\d?)?",
}


def whole(text: str, what: str) -> int:
    """The whole number that `text` must be. `what` it is comes in the error."""
    text = text.strip()
    if not (text.isascii() and text.isdigit() and len(text) <= limits.DIGITS):
        raise Fault(f"{quoted(text)} is not {what}.")
    return int(text)


def plain_number(text: str) -> str:
    return unicodedata.normalize("NFKC", text).strip().removeprefix("+")


def value_of(text: str, decimal: str) -> Amount | None:
    found = re.fullmatch(_FORMS[decimal], text, re.ASCII)
    if not found or not (found[1] or found[2]):
        return None
    digits = re.sub(r"\D", "", found[1])
    return simplest(Fraction(f"0{digits}.{found[2] or 0}{found[3] or ''}"))


def decimal_sign_shown(numbers: Iterable[str]) -> str | None:
    """Return "point" or "comma", if one of some numbers can be read in only that way."""
    for text in map(plain_number, sorted(set(numbers))):
        if len(text) <= limits.DIGITS:
            signs = [sign for sign in _FORMS if value_of(text, sign) is not None]
            if len(signs) == 1:
                return signs[0]
    return None


def weight(text: str, decimal: str | None = "point") -> Amount:
    """The number in `text`. `decimal` is "point", "comma", or None where that is not known."""
    if len(text) > limits.DIGITS:
        raise Fault(f"{quoted(text)} is over the limit of {limits.DIGITS} digits for a count.")
    if text.isascii() and text.isdigit():
        return int(text)
    text = plain_number(text)
    if re.fullmatch(r"\d+/0*[1-9]\d*", text, re.ASCII):
        return simplest(Fraction(text))
    if decimal is None and re.fullmatch(_EITHER, text):
        raise Fault(f"{quoted(text)} could have a thousands separator or three decimals.").offering(
            Offer("If a point comes before the decimals", {"decimal": "point"}),
            Offer("If a comma does", {"decimal": "comma"}),
            otherwise="Write every count in the same way.",
        )
    for sign in [decimal] if decimal else _FORMS:
        if (value := value_of(text, sign)) is not None:
            return value
    if not text:
        raise Fault("the count is missing. Write 1 for a single ballot.")
    raise Fault(
        f"{quoted(without_personal_data(text))} is not a count or weight: that is a "
        "number, 0 or more."
    )


def is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d.,' /]*\d[\d.,' /]*", plain_number(text)[:100]))
