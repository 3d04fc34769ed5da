"""The election file: the rules as announced, in YAML, under the names of the long flags."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.ballots.formats.numbered import whole
from plurality_veto_cli.ballots.formats.yaml_tree import Branch, Node, parse
from plurality_veto_cli.ballots.plan import MARKS, NAMES, Plan
from plurality_veto_cli.ballots.source import File, Given, open_file
from plurality_veto_cli.detect.encoding import as_text
from plurality_veto_cli.detect.finding import SEPARATORS
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options import (
    CHOICES,
    FLAGS,
    RECORDS,
    REPEATABLE,
    Options,
    ReadOptions,
    aliases,
    as_flags,
    flag,
)
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import read_sources

_NUMBERS = ("max_skipped", "header", "max_rank", "seats", "q")
_SWITCHES = ("peers", "accept_reading")
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


def load(file: File) -> dict[str, Any]:
    """What the file says, under the names of the options."""
    with open_file(file) as source:
        text = as_text(source)
        root = parse(text)
        if not (isinstance(root, Branch) and root.mapping):
            raise InputError(f"{text.place(1)}: an election file has lines such as order: random.")
        keys = {flag(name)[2:]: name for name in FLAGS}
        given: dict[str, Any] = {}
        entries = iter(root)
        for (key, line), (node, _) in zip(entries, entries, strict=True):
            with located(text.place(line)):
                name = [*keys.values()][
                    names.Lookup([*keys], "key of an election file")(_text(key))
                ]
                if name in given:
                    raise Fault(f"{flag(name)[2:]} is given twice.")
                given[name] = None if node == "" else _value(name, node)
    given = {name: value for name, value in given.items() if value not in (None, [], {})}
    if "order_file" in given:
        given["order_file"] = os.path.join(os.path.dirname(os.fspath(file)), given["order_file"])
    try:
        Options.of(given)
    except InputError as error:
        raise InputError(f"{text.label}: {error}") from None
    return given


def _text(node: Node) -> str:
    if not isinstance(node, str):
        raise Fault("text should be here, and no list or mapping. Put it in quotes.")
    return node


def _value(name: str, node: Node) -> Any:
    if name in ("alias", "scores") and isinstance(node, Branch) and node.mapping:
        texts = list(map(_text, node.items))
        pairs = list(zip(texts[::2], texts[1::2], strict=True))
        if name == "scores":
            return names.as_record(f"{who}={score}" for who, score in pairs)
        if len({names.key(old) for old, _ in pairs}) < len(pairs):
            raise Fault("a name has two aliases.")
        return {names.tidy(old): names.tidy(new) for old, new in pairs}
    if name in (*REPEATABLE, *RECORDS):
        if isinstance(node, str):
            items = names.record(node) if name in RECORDS else [node]
        elif node.mapping:
            raise Fault("a list should be here. Put a name with a colon in quotes.")
        else:
            items = list(map(_text, node.items))
        return aliases(items) if name == "alias" else items
    text = _text(node)
    if name in _SWITCHES and text.lower() not in _TRUTH:
        raise Fault(f"{flag(name)[2:]} is true or false.")
    if name in CHOICES and text.lower() not in CHOICES[name]:
        raise Fault(f"{flag(name)[2:]} is {names.listing(CHOICES[name], last='or')}.")
    if name in _NUMBERS:
        return whole(text, "a whole number")
    return _TRUTH[text.lower()] if name in _SWITCHES else text.lower() if name in CHOICES else text


def with_flags(file: File, typed: Mapping[str, Any]) -> dict[str, Any]:
    """The file and the flags together. A flag may repeat the file, or add to it."""
    announced = load(file)
    for name in sorted(typed.keys() & announced.keys()):
        mine, theirs = typed[name], announced[name]
        if name == "alias":
            agrees = mine.items() <= theirs.items()
        elif name in (*REPEATABLE, "candidates"):
            keys, known = (set(map(names.key, value)) for value in (mine, theirs))
            agrees = keys == known if name == "candidates" else keys <= known
        else:
            agrees = (
                os.path.abspath(mine) == os.path.abspath(theirs)
                if name == "order_file"
                else mine == theirs
            )
        if not agrees:
            said = " ".join(as_flags({name: theirs})) if theirs is not False else "false"
            raise InputError(
                f"{os.fspath(file)}: {' '.join(as_flags({name: mine}))} contradicts the election "
                f"file, which has {said}."
            )
    return {**typed, **announced}


def spelt_out(sources: Sequence[Given], options: ReadOptions, profile: Profile) -> dict[str, Any]:
    """The options, and all that detection chose as further ones, tried on the files."""
    plans = [Plan.from_json(source.plan) for source in profile.reading.inputs]
    each = [_as_options(plan) for plan in plans if plan.format and plan.layout != NAMES]
    shared = {
        name: value for name, value in each[0].items() if all(o.get(name) == value for o in each)
    }
    shared["candidates"] = list(profile.candidates)
    # Several files, or a header of several rows, may need more than flags can say.
    for dropped in ((), ("columns",), ("columns", "header", "layout", "id_column"), tuple(each[0])):
        spelt = {n: v for n, v in shared.items() if n not in dropped} | options.recorded()
        with suppress(InputError):
            if read_sources(sources, replace(options, **spelt)).same_ballots(profile):
                return spelt
    return options.recorded()


def _as_options(plan: Plan) -> dict[str, Any]:
    roles = {column.role: str(column.number) for column in plan.columns}
    marks = [column.name or column.title or str(column.number) for column in plan.with_role(MARKS)]
    found = {
        "from_format": plan.format,
        "encoding": plan.encoding if plan.format != "nist-xml" else "",
        "delimiter": SEPARATORS.get(plan.separator, plan.separator) * (plan.format == "csv"),
        "sheet": plan.sheet,
        "contest": plan.contest,
        "layout": plan.layout if plan.layout in CHOICES["layout"] else "",
        "header": (plan.header[0] if plan.header else 0) if plan.columns else "",
        "columns": "" if plan.contest or plan.ragged or plan.cleaned else marks or "",
        "id_column": "" if "e-mail" in roles else roles.get("voter", ""),
        "count_column": roles.get("count") or roles.get("weight", ""),
        "decimal": plan.decimal if plan.decimal in CHOICES["decimal"] else "",
        "blt_names": plan.blt_names,
        "pictures": plan.pictures,
    }
    return {name: value for name, value in found.items() if value != ""}


def lines(given: Mapping[str, Any]) -> Iterator[str]:
    """An election file. The choices that are left at their defaults are there as comments."""
    yield "# The rules of this election. Announce this file before the vote.\n"
    for name, value in given.items():
        text = json.dumps(value, ensure_ascii=name == "seed")
        plain = isinstance(value, str) and name in (
            "from_format",
            "encoding",
            "delimiter",
            *CHOICES,
        )
        plain = plain and value.replace("-", "").isalnum()
        yield f"{flag(name)[2:]}: {value if plain else names.visible(text)}\n"
    left = [name for name in CHOICES if name not in given and name in _DECIDED]
    if left:
        yield "\n# These have their defaults. To choose another way, take off the # and edit.\n"
    for name in left:
        yield f"# {f'{name}: {CHOICES[name][0]}':22}# or {', '.join(CHOICES[name][1:])}\n"


_DECIDED = ("rule", "order", "ties", "overvote", "repeat", "duplicates")
