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


def read_exact(text: str) -> Fraction:
    """Undo `exact`."""
    top, _, bottom = text.partition("/")
    return Fraction(int(Decimal(top)), int(Decimal(bottom or 1)))


def for_json(amount: Amount) -> int | str:
    """A count stays a number; anything else is an exact string."""
    return amount.numerator if amount.denominator == 1 else exact(amount)


def readable(amount: Amount) -> str:
    """`1,234` or `2.25` where that is exact; and otherwise rounded to one decimal, as `7.2`."""
    if amount.denominator == 1:
        return f"{amount.numerator:,}"
    if amount < 0:
        return "-" + readable(-amount)
    if amount < Fraction(1, 10_000):
        return "<0.0001"
    if amount < Fraction(1, 10):
        return f"{float(amount):.2g}"
    places = 2 if (amount * 100).denominator == 1 and (amount * 10).denominator != 1 else 1
    whole, decimals = divmod(round(amount * 10**places), 10**places)
    return f"{whole:,}.{decimals:0{places}}"


def rounded_up(bound: Amount) -> str:
    """To two decimals, so that it is still a bound."""
    hundredths = -(-bound * 100 // 1)
    return f"{hundredths // 100:,}.{hundredths % 100:02}".removesuffix(".00")


def ordinal(number: int) -> str:
    words = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
    if number <= len(words):
        return words[number - 1]
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10)
    return f"{number}{ending or 'th'}"


def plural(count: Amount, noun: str) -> str:
    """`1 ballot`, `2 ballots`."""
    return f"{readable(count)} {noun}{'' if count == 1 else 's'}"
