"""A ballot's line that comes again need not be parsed again: it can be an alias of the first."""

import re
from collections import Counter

_NAME = r"""(?:"[^"\\]*"|'[^']*'|\w[\w .-]*)"""
_WHOLE_RANKING = re.compile(rf"( *- )(\[ *(?:{_NAME} *, *)*{_NAME} *\]) *")
PREFIX = "same-line-"


def with_aliases(content: str) -> tuple[str, int]:
    """The text with the same line numbers, and how many anchors and aliases were put in it.

    If parsing meets fewer, some line was inside a longer text, and this must not be used.
    """
    if PREFIX in content:
        return content, 0
    lines = content.split("\n")
    firsts, others, changed = dict[str, str](), dict[str, str](), 0
    for number, (line, times) in enumerate(Counter(lines).items()):
        # YAML has line ends of its own, which are not printable.
        plain = times > 1 and len(line) < 2_000 and line.isprintable()
        if plain and (found := _WHOLE_RANKING.fullmatch(line)):
            firsts[line] = f"{found[1]}&{PREFIX}{number} {found[2]}"
            others[line] = f"{found[1]}*{PREFIX}{number}"
            changed += times
    return "\n".join([firsts.pop(line, "") or others.get(line, line) for line in lines]), changed
