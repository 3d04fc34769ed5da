"""Every way to change one field of some JSON."""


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
