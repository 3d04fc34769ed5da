"""Values from a certificate may be forged, so their types are checked against the annotations."""

from collections.abc import Iterator
from dataclasses import MISSING, fields
from typing import Any


def misfits(record: Any) -> Iterator[str]:
    """The fields of a dataclass whose values are not as annotated. Numbers must be 0 or more."""
    for field in fields(record):
        if not _is_a(getattr(record, field.name), str(field.type)):
            yield field.name


def _is_a(value: object, annotation: str) -> bool:
    if value is None:
        return annotation.endswith("None")
    if annotation.startswith("Sequence["):
        return isinstance(value, list | tuple) and all(_is_a(v, annotation[9:]) for v in value)
    if annotation.startswith("Mapping["):
        return isinstance(value, dict) and _is_a([*value, *value.values()], "Sequence[str]")
    if isinstance(value, int) and not 0 <= value < 10**18:
        return False
    return annotation.startswith("str" if isinstance(value, str) else type(value).__name__)


def unusual(record: Any) -> dict[str, Any]:
    """The fields of a dataclass that differ from their defaults, with lists for tuples."""
    found = {}
    for field in fields(record):
        value = getattr(record, field.name)
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if value != default and value != []:
            found[field.name] = list(value) if isinstance(value, tuple) else value
    return found
