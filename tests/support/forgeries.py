"""Every way to change one field of some JSON."""

from plurality_veto_cli import verify


def forgeries(value, path=""):
    """Each with the path of the field."""
    if isinstance(value, dict):
        yield f"{path}+", value | {"extra": 1}
        for key, inner in value.items():
            yield f"{path}.{key}-", {k: v for k, v in value.items() if k != key}
            for where, forged in forgeries(inner, f"{path}.{key}"):
                yield where, value | {key: forged}
    elif isinstance(value, list):
        yield f"{path}+", [*value, value[-1] if value else "A"]
        for index, inner in enumerate(value):
            yield f"{path}[{index}]-", value[:index] + value[index + 1 :]
            for where, forged in forgeries(inner, f"{path}[{index}]"):
                yield where, [*value[:index], forged, *value[index + 1 :]]
    elif isinstance(value, bool):
        yield path, not value
    elif isinstance(value, int):
        yield path, value + 1
        yield path, str(value)
    else:
        yield path, 1 if value is None else value + "1"


def changed(value, names):
    """Every way of changing one thing in a JSON value."""
    if isinstance(value, dict):
        yield value | {"extra": 1}
        for key, inner in value.items():
            yield {other: kept for other, kept in value.items() if other != key}
            yield from (value | {key: forged} for forged in changed(inner, names))
    elif isinstance(value, list):
        yield [*value, value[-1] if value else names[0]]
        if value[::-1] != value:
            yield value[::-1]
        for at, inner in enumerate(value):
            yield value[:at] + value[at + 1 :]
            yield from ([*value[:at], forged, *value[at + 1 :]] for forged in changed(inner, names))
    elif isinstance(value, bool):
        yield from (not value, int(value))
    elif isinstance(value, int):
        yield from (value + 1, value - 1, float(value), str(value), value == 1)
    elif isinstance(value, str):
        yield from (other for other in (*names, value + "1", "1/2", 1) if other != value)
    yield 1 if value is None else None


def problem(result, file, forged):
    result = result | forged | {"options": result["options"] | forged.get("options", {})}
    verdict = verify(result, file)
    assert not verdict
    return verdict.problem
