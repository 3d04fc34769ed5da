"""What detection chose, as the options that would choose the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import OPTIONS
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.detection import SEPARATOR_NAMES
from plurality_veto_cli.reading.pipeline import have_same_ballots, read_contests
from plurality_veto_cli.reading.plan import MARKS, Plan
from plurality_veto_cli.reading.sources.files import InputFile

_LEFT_OUT_IN_TURN = ((), ("columns",), ("columns", "header", "layout", "id_column"))
"""Several files, or a header of several rows, may need more than these flags can say."""


def spell_out_options(
    sources: Sequence[InputFile], each: Sequence[ReadOptions], profiles: Sequence[Profile]
) -> list[dict[str, Any]]:
    """Return each contest's options, with further ones that state what detection chose.

    They are tried on the files, and kept only if they give the same ballots.
    """
    confirmed: dict[int, dict[str, Any]] = {}
    for attempt in zip(*map(_options_to_try, each, profiles), strict=True):
        waiting = [index for index in range(len(each)) if index not in confirmed]
        if not waiting:
            break
        trials = read_contests(sources, [replace(each[i], **attempt[i]) for i in waiting])
        for index, trial in zip(waiting, trials, strict=True):
            if isinstance(trial, Profile) and have_same_ballots(trial, profiles[index]):
                confirmed[index] = attempt[index]
    return [confirmed.get(index, options.recorded()) for index, options in enumerate(each)]


def _options_to_try(options: ReadOptions, profile: Profile) -> Iterator[dict[str, Any]]:
    """Yield a contest's options with all of detection's choices, then with fewer, then none."""
    choices = shared_options([Plan.from_json(source.plan) for source in profile.reading.inputs])
    always = {"candidates": list(profile.candidates), **options.recorded()}
    for left_out in _LEFT_OUT_IN_TURN:
        yield {name: value for name, value in choices.items() if name not in left_out} | always
    yield always


def shared_options(plans: Sequence[Plan]) -> dict[str, Any]:
    """Return, as options, the choices on which the plans for some files agree."""
    each = [_plan_as_options(plan) for plan in plans if plan.format and plan.traits.holds_ballots]
    first = each[0] if each else {}
    return {name: v for name, v in first.items() if all(other.get(name) == v for other in each)}


def _plan_as_options(plan: Plan) -> dict[str, Any]:
    """Return a plan's choices, as far as options can say them."""
    options: dict[str, Any] = {"from_format": plan.format}
    if not plan.format_traits.names_its_encoding:
        options["encoding"] = plan.encoding
    if "delimiter" in plan.format_traits.takes:
        options["delimiter"] = SEPARATOR_NAMES.get(plan.separator, plan.separator)
    options |= {"sheet": plan.sheet, "contest": plan.contest}
    if plan.layout in OPTIONS["layout"].choices:
        options["layout"] = plan.layout
    if plan.columns:
        options |= _table_options(plan)
    if plan.decimal in OPTIONS["decimal"].choices:
        options["decimal"] = plan.decimal
    options |= {"blt_names": plan.blt_names, "pictures": plan.pictures}
    return {name: value for name, value in options.items() if value not in ("", [])}


def _table_options(plan: Plan) -> dict[str, Any]:
    """Return the options that state a table's header and columns. Some values may be empty."""
    options: dict[str, Any] = {
        "header": plan.header[0] if plan.header else 0,
        "columns": _columns_option(plan),
        "rank_labels": list(plan.rank_labels),
    }
    if plan.traits.has_rank_cells and not (plan.rank_labels or plan.cleaned):
        options["best"] = "highest" if plan.highest_is_best else "lowest"
    number_by_role = {column.role: str(column.number) for column in plan.columns}
    options["id_column"] = number_by_role.get("voter", "")
    options["count_column"] = number_by_role.get("count") or number_by_role.get("weight", "")
    return options


def _columns_option(plan: Plan) -> list[str]:
    """Return what `--columns` would be. It is empty where the format itself says which they are."""
    if plan.ragged or plan.cleaned or (plan.contest and plan.traits.has_ticks):
        return []
    columns = plan.with_role(MARKS)
    if plan.contest or plan.traits.has_ticks:  # several columns may have one candidate's name
        return [str(column.number) for column in columns]
    return [column.name or column.title or str(column.number) for column in columns]
