"""Words of a command that the user is told to run, quoted for the shell where the program runs."""

import os
import re
import shlex

from plurality_veto_cli.text import names

IS_WINDOWS = os.name == "nt"


def continuation() -> str | None:
    """What ends a line of a command that goes on. cmd.exe and PowerShell have none in common."""
    return None if IS_WINDOWS else " \\"


def word(text: str) -> str:
    return _for_cmd(text) if IS_WINDOWS else shlex.quote(text)


def clear_word(text: str) -> str:
    """Quoted unless it is plain, so that a full stop after it is clearly outside."""
    is_plain = word(text) == text
    if is_plain and "=" not in text and not text.endswith("."):
        return text
    if IS_WINDOWS:
        return _double_quoted(text) if is_plain else word(text)
    return _single_quoted(text)


def seed(text: str) -> str:
    """No two seeds look alike, except on Windows, whose shells have no escapes.

    $'…' needs a shell such as bash or zsh, so it is kept for what the eye could mistake.
    """
    is_plain_to_see = re.fullmatch(r"([!-~]+( [!-~]+)*)?", text)
    if IS_WINDOWS or is_plain_to_see:
        return word(text)
    shown = names.unmistakable_seed(text)[1:-1]
    return "$'" + shown.replace("'", "\\'") + "'"


def _single_quoted(text: str) -> str:
    return "'" + text.replace("'", "'\\''") + "'"


def _for_cmd(text: str) -> str:
    """Double quotes serve PowerShell too, unless the text has %, $, ` or a quote in it."""
    if re.fullmatch(r"[\w.:/\\+-]+|\d+%", text, re.ASCII):
        return text
    # cmd.exe expands %NAME% even between quotes. It leaves %"NAME"% alone, as no such variable
    # exists, and the program then drops the quotes.
    return "%".join(map(_double_quoted, text.split("%")))


def _double_quoted(text: str) -> str:
    """A program takes "" for a quote, and needs each backslash before a quote doubled."""
    doubled = re.sub(r'(\\+)("|\Z)', r"\1\1\2", text)
    return '"' + doubled.replace('"', '""') + '"'
