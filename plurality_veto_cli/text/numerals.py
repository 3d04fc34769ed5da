"""Exact amounts, and how they are written."""

from decimal import Decimal
from fractions import Fraction
from math import ceil

Amount = int | Fraction
"""An exact count, weight or score."""


def simplify(amount: Amount) -> Amount:
    """Return an amount as an `int` if it is whole, and otherwise unchanged."""
    return amount.numerator if amount.denominator == 1 else amount


def format_exact(amount: Amount) -> str:
    """Return an amount as exact text, such as `2/3` or `3`, however many digits it has."""
    try:
        return str(amount)
    except ValueError:  # Python refuses to print an int of over 4,300 digits; Decimal does not.
        top, bottom = Decimal(amount.numerator), Decimal(amount.denominator)
        return str(top) if bottom == 1 else f"{top}/{bottom}"


def parse_exact(text: str) -> Fraction:
    """Return the amount that `format_exact` wrote as this text."""
    top, _, bottom = text.partition("/")
    return Fraction(int(Decimal(top)), int(Decimal(bottom or 1)))


def amount_for_json(amount: Amount) -> int | str:
    """Return an amount as JSON holds it: a number if it is whole, and otherwise exact text."""
    return amount.numerator if amount.denominator == 1 else format_exact(amount)


def readable(amount: Amount) -> str:
    """Return an amount for people to read: `1,234`, `2.25` where exact, or else rounded, as `7.2`.

    An amount under a tenth keeps two significant digits.
    """
    if amount.denominator == 1:
        return f"{amount.numerator:,}"
    if amount < 0:
        return "-" + readable(-amount)
    if amount < Fraction(1, 10_000):
        return "<0.0001"
    if amount < Fraction(1, 10):
        return f"{float(amount):.2g}"
    has_just_two_decimals = (amount * 100).denominator == 1 and (amount * 10).denominator != 1
    places = 2 if has_just_two_decimals else 1
    whole, decimals = divmod(round(amount * 10**places), 10**places)
    return f"{whole:,}.{decimals:0{places}}"


def format_bound(bound: Amount) -> str:
    """Return an upper bound as text, rounded up to two decimals so that it is still a bound."""
    hundredths = ceil(bound * 100)
    return f"{hundredths // 100:,}.{hundredths % 100:02}".removesuffix(".00")


def ordinal(number: int) -> str:
    """Return a number's ordinal: "first" to "ninth" in words, and then "10th", "21st" and so on."""
    words = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
    if number <= len(words):
        return words[number - 1]
    if number % 100 in (11, 12, 13):
        return f"{number}th"
    ending = {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def plural(count: Amount, noun: str) -> str:
    """Return a count with its noun, as in `1 ballot` and `2 ballots`."""
    return f"{readable(count)} {noun}{'' if count == 1 else 's'}"
