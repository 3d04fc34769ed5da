"""What detection chose, as the options that would choose the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import OPTIONS
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.detection import SEPARATOR_NAMES
from plurality_veto_cli.reading.pipeline import read_contests, same_ballots
from plurality_veto_cli.reading.plan import MARKS, NAMES, Plan
from plurality_veto_cli.reading.sources.files import InputFile


def spelt_out(
    sources: Sequence[InputFile], each: Sequence[ReadOptions], profiles: Sequence[Profile]
) -> list[dict[str, Any]]:
    """For each contest: its options, and all that detection chose as more, tried on the files."""
    tries = list(map(_tries, each, profiles))
    found: dict[int, dict[str, Any]] = {}
    for attempt in zip(*tries, strict=True):
        waiting = [index for index in range(len(each)) if index not in found]
        if not waiting:
            break
        trials = read_contests(sources, [replace(each[i], **attempt[i]) for i in waiting])
        for index, again in zip(waiting, trials, strict=True):
            if isinstance(again, Profile) and same_ballots(again, profiles[index]):
                found[index] = attempt[index]
    return [found.get(index, options.recorded()) for index, options in enumerate(each)]


def _tries(options: ReadOptions, profile: Profile) -> Iterator[dict[str, Any]]:
    """Several files, or a header of several rows, may need more than flags can say."""
    shared = shared_options([Plan.from_json(source.plan) for source in profile.reading.inputs])
    for dropped in ((), ("columns",), ("columns", "header", "layout", "id_column"), (*shared,)):
        spelt = {name: value for name, value in shared.items() if name not in dropped}
        yield spelt | {"candidates": list(profile.candidates), **options.recorded()}


def shared_options(plans: Sequence[Plan]) -> dict[str, Any]:
    """The choices on which the plans for some files agree."""
    each = [_as_options(plan) for plan in plans if plan.format and plan.layout != NAMES]
    first = each[0] if each else {}
    return {name: v for name, v in first.items() if all(other.get(name) == v for other in each)}


def _as_options(plan: Plan) -> dict[str, Any]:
    """A plan's choices, as far as options can say them."""
    found: dict[str, Any] = {"from_format": plan.format}
    if plan.format != "nist-xml":  # XML names its own encoding
        found["encoding"] = plan.encoding
    if plan.format == "csv":
        found["delimiter"] = SEPARATOR_NAMES.get(plan.separator, plan.separator)
    found |= {"sheet": plan.sheet, "contest": plan.contest}
    if plan.layout in OPTIONS["layout"].choices:
        found["layout"] = plan.layout
    if plan.columns:
        found["header"] = plan.header[0] if plan.header else 0
        found["columns"] = _columns(plan)
        found["rank_labels"] = list(plan.rank_labels)
        if plan.traits.has_rank_cells and not (plan.rank_labels or plan.cleaned):
            found["best"] = "highest" if plan.highest_is_best else "lowest"
        numbers = {column.role: str(column.number) for column in plan.columns}
        found["id_column"] = numbers.get("voter", "")
        found["count_column"] = numbers.get("count") or numbers.get("weight", "")
    if plan.decimal in OPTIONS["decimal"].choices:
        found["decimal"] = plan.decimal
    found |= {"blt_names": plan.blt_names, "pictures": plan.pictures}
    return {name: value for name, value in found.items() if value not in ("", [])}


def _columns(plan: Plan) -> list[str]:
    """Return what `--columns` would be. It is empty where the format itself says which they are."""
    if plan.ragged or plan.cleaned or (plan.contest and plan.traits.has_ticks):
        return []
    columns = plan.with_role(MARKS)
    if plan.contest or plan.traits.has_ticks:  # several columns may have one candidate's name
        return [str(column.number) for column in columns]
    return [column.name or column.title or str(column.number) for column in columns]
