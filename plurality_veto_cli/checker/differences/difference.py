"""One option in which a result may differ from what was announced, and how to say so."""

from typing import Any

from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.text import names

Difference = tuple[str, Any, Any]
"""An option, its value in the result, and its value as announced."""


def describe_difference(name: str, recorded: Any, announced: Any) -> str:
    """Return a sentence that says how an option differs from what was announced."""
    if name == "draw":
        return "No winner was drawn."
    if name == "roll":
        return "The roll is not the one that was announced."
    if name == "order_file":
        return "The order is not the order file's."

    def typed(value: Any) -> str:
        given = value is not None and value is not False and value not in ((), [], {})
        return (
            names.escape_invisibles(" ".join(as_flags({name: value})))
            if given
            else f"no {flag(name)}"
        )

    return f"The result has {typed(recorded)}, where {typed(announced)} was announced."
