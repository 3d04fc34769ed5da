"""Values from a Python program, which may be of any type. A wrong one is named in an error."""

import os
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import glimpse
from plurality_veto_cli.options import ReadOptions, RuleOptions, typed_as_declared
from plurality_veto_cli.profile import Listed

_ANY_COLLECTION = ("order", "tie_order")


def require(name: str, value: object, *kinds: type) -> None:
    if not isinstance(value, kinds):
        raise InputError(f"{name} cannot be {glimpse(value)}.")


def paths(name: str, values: Sequence[Any]) -> Sequence[str | os.PathLike[str]]:
    for value in values:
        require(name, value, str, os.PathLike)
    return values


def seed(value: object) -> str | None:
    """A number serves as its digits."""
    require("seed", value, str, Integral, float, type(None))
    return None if value is None else str(value)


def for_reading(options: Mapping[str, Any]) -> ReadOptions:
    given = dict(options)
    if isinstance(conditions := given.get("roll_where"), str):
        given["roll_where"] = [conditions]
    elif isinstance(conditions, Mapping):
        given["roll_where"] = [
            f"{column}={value}"
            for column, values in conditions.items()
            for value in (values if isinstance(values, list | tuple) else [values])
        ]
    return ReadOptions(**typed_as_declared(ReadOptions, given))


def for_counting(options: Mapping[str, Any]) -> RuleOptions:
    given = {name: _plainly(name, value) for name, value in options.items() if value is not None}
    order, scores = given.pop("order", None), given.pop("scores", None)
    if not callable(order):
        require("order", order, str, list, Listed, type(None))
    require("scores", scores, str, Mapping, type(None))
    if isinstance(scores, Mapping):
        for name in scores:
            require("scores", name, str)
    given["seed"] = seed(given.get("seed"))
    return RuleOptions(order=order, scores=scores, **typed_as_declared(RuleOptions, given))


def _plainly(name: str, value: Any) -> Any:
    """NumPy's integers and any collection of items serve as Python's own do."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    is_collection = isinstance(value, Iterable) and not isinstance(value, str | bytes | Listed)
    return list(value) if name in _ANY_COLLECTION and is_collection else value
