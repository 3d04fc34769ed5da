"""Exact amounts, and how they are written."""

from decimal import Decimal
from fractions import Fraction

Amount = int | Fraction


def simplest(amount: Amount) -> Amount:
    """An `int` where the amount is whole."""
    return amount.numerator if amount.denominator == 1 else amount


def exact(amount: Amount) -> str:
    """`2/3` or `3`, however long."""
    try:
        return str(amount)
    except ValueError:  # Python refuses to print an int of over 4,300 digits; Decimal does not.
        top, bottom = Decimal(amount.numerator), Decimal(amount.denominator)
        return str(top) if bottom == 1 else f"{top}/{bottom}"


def for_json(amount: Amount) -> int | str:
    """A count stays a number; anything else is an exact string."""
    return amount.numerator if amount.denominator == 1 else exact(amount)


def readable(amount: Amount) -> str:
    """`1,234`, a short fraction, or else two decimals behind `≈` where they are not exact."""
    if amount.denominator == 1:
        return f"{amount.numerator:,}"
    cents = round(amount * 100)
    decimal = f"{cents // 100:,}.{cents % 100:02}"
    if cents == amount * 100:
        return decimal.rstrip("0")
    return str(amount) if amount.numerator < 100 and amount.denominator < 100 else f"≈{decimal}"


def plural(count: Amount, noun: str) -> str:
    """`1 ballot`, `2 ballots`."""
    return f"{readable(count)} {noun}{'' if count == 1 else 's'}"
