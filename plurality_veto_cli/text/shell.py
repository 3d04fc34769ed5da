"""Words of a command that the user is told to run, quoted for the shell where the program runs."""

import os
import re
import shlex

from plurality_veto_cli.text import names

IS_WINDOWS = os.name == "nt"


def line_continuation() -> str | None:
    """Return what ends a line of a command that goes on, or None on Windows.

    cmd.exe and PowerShell have no such ending in common.
    """
    return None if IS_WINDOWS else " \\"


def quote(text: str) -> str:
    """Return text as one word of a command, in quotes if the shell needs them."""
    return _quote_for_cmd(text) if IS_WINDOWS else shlex.quote(text)


def quote_in_prose(text: str) -> str:
    """Return text as one word of a command that stands in a sentence.

    It is also put in quotes if it has = or ends in a full stop, so that the sentence's own full
    stop is clearly outside it.
    """
    is_plain = quote(text) == text
    if is_plain and "=" not in text and not text.endswith("."):
        return text
    if IS_WINDOWS:
        return _double_quoted(text) if is_plain else quote(text)
    return _single_quoted(text)


def quote_seed(text: str) -> str:
    """Return a seed as one word of a command, written so that no two seeds look alike.

    That takes $'…', which needs a shell such as bash or zsh, so it is kept for what the eye could
    mistake. Windows's shells have no escapes, so there the seed is only quoted.
    """
    is_plain_to_see = re.fullmatch(r"([!-~]+( [!-~]+)*)?", text)
    if IS_WINDOWS or is_plain_to_see:
        return quote(text)
    shown = names.quote_seed(text)[1:-1]
    return "$'" + shown.replace("'", "\\'") + "'"


def _single_quoted(text: str) -> str:
    """Put text in single quotes for a POSIX shell, whether it needs them or not."""
    return "'" + text.replace("'", "'\\''") + "'"


def _quote_for_cmd(text: str) -> str:
    """Return text as one word for cmd.exe.

    Its double quotes serve PowerShell too, unless the text has %, $, ` or a quote in it.
    """
    if re.fullmatch(r"[\w.:/\\+-]+|\d+%", text, re.ASCII):
        return text
    # cmd.exe expands %NAME% even between quotes. It leaves %"NAME"% alone, as no such variable
    # exists, and the program then drops the quotes.
    return "%".join(map(_double_quoted, text.split("%")))


def _double_quoted(text: str) -> str:
    """Put text in double quotes as a Windows program reads them.

    It takes "" for a quote, and needs each backslash before a quote doubled.
    """
    doubled = re.sub(r'(\\+)("|\Z)', r"\1\1\2", text)
    return '"' + doubled.replace('"', '""') + '"'
