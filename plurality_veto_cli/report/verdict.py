"""The report of `verify`: the verdict, and then all that it rests on, whole."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from plurality_veto_cli.model.profile import InputDescription
from plurality_veto_cli.report import input_facts, outcome
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import plural


def build_result_report(
    verdict: Mapping[str, Any], inputs: Sequence[InputDescription], announced: str | None
) -> Iterator[Block]:
    """Give the report on one result: the verdict, the checks, and the options relied on.

    `verdict` is the command's JSON, and `announced` the election file, if one was given.
    """
    if verdict["verified"] and verdict["winners"]:
        yield Headline(f"Verified: {_describe_outcome(verdict)}")
    elif verdict["verified"]:
        yield Headline("Verified: the lottery, in which no winner is drawn yet")
    else:
        yield Headline("NOT VERIFIED", good=False)
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in verdict["doubts"])
    if verdict["effects"]:
        yield Heading("What the options did to the ballots")
        yield Facts([("*", effect) for effect in verdict["effects"]])
    yield from _list_checks(verdict)
    if inputs:
        yield Heading("Read as")
        yield from (
            Paragraph(f"{source.name}: {input_facts.describe_reading(source)}") for source in inputs
        )
    yield Heading("Options relied on")
    if not announced:
        yield Paragraph(
            "These come from the result itself. Compare them with what was announced, or give "
            "--election and --seed."
        )
    yield _list_options(verdict["rule"], verdict["options"])


def _describe_outcome(verdict: Mapping[str, Any]) -> str:
    """Say in a phrase who is elected, from the verdict on one contest."""
    return outcome.describe_outcome(
        *(verdict[k] for k in ("winners", "elected", "undecided", "drawn"))
    )


def _list_checks(verdict: Mapping[str, Any]) -> Iterator[Block]:
    """List what was checked, up to the first thing that is wrong; and then what was not."""
    yield Heading("Checked")
    failed = [] if verdict["verified"] else [("WRONG", str(verdict["problem"]))]
    yield Facts([*(("ok", text) for text in verdict["checks"]), *failed])
    if verdict["verified"] and verdict["not_checked"]:
        yield Heading("Not checked")
        yield Facts([("*", text) for text in verdict["not_checked"]])


def build_folder_report(verdict: Mapping[str, Any], *, are_pages_checked: bool) -> Iterator[Block]:
    """Give the report on a published folder: the verdict, who is elected, and the checks."""
    contests = verdict["contests"]
    if verdict["verified"]:
        but = "" if are_pages_checked else ", but not the pages"
        yield Headline(f"Verified: {plural(len(contests), 'contest')}{but}")
        rows = [(c["contest"], _describe_outcome(c)) for c in contests]
        yield Table(("Contest", "Elected"), "tt", rows)
    else:
        yield Headline("NOT VERIFIED", good=False)
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in verdict["doubts"])
    yield from _list_checks(verdict)
    if contests:
        yield from _list_options_of_contests(contests)


def _list_options_of_contests(contests: Sequence[Mapping[str, Any]]) -> Iterator[Block]:
    """Give once the options and effects that all the contests share, and then each one's own."""
    rows_by_contest = [_list_options_and_effects(contest) for contest in contests]
    shared = [row for row in rows_by_contest[0] if all(row in rows for rows in rows_by_contest)]
    if shared:
        yield Heading("Options relied on" + (", in every contest" if len(contests) > 1 else ""))
        yield Facts(shared)
    for contest, rows in zip(contests, rows_by_contest, strict=True):
        if own_rows := [row for row in rows if row not in shared]:
            yield Heading(f"Options relied on: {contest['contest']}")
            yield Facts(own_rows)


def _list_options_and_effects(contest: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Return a contest's options and their effects, less a `contest` that only repeats its name."""
    recorded = dict(contest["options"])
    if recorded.get("contest") == contest["contest"]:
        del recorded["contest"]
    effects = [("*", effect) for effect in contest["effects"]]
    return [*_list_options(contest["rule"], recorded).rows, *effects]


def _list_options(rule: str, recorded: Mapping[str, Any]) -> Facts:
    """Return the rule and each option that a result records, in a form safe to show."""
    rows = [("rule", rule)]
    for name, value in recorded.items():
        if name == "roll" and isinstance(value, dict) and value.keys() - {"sha256"} == {"size"}:
            rows.append(("roll", f"{value['size']} voters"))
            if "sha256" in value:
                rows.append(("SHA-256", str(value["sha256"])))
        else:
            escaped_name = json.dumps(name)[1:-1]  # it comes from a file that may be forged
            rows.append((escaped_name[:30], _format_option_value(name, value)))
    return Facts(rows)


def _format_option_value(name: str, value: Any) -> str:
    """Write an option's value, in quotes wherever spaces or unseen characters could mislead."""
    if not isinstance(value, str):
        return names.escape_invisibles(json.dumps(value, ensure_ascii=False))
    if name != "seed" and value == names.tidy(value) == names.escape_invisibles(value):
        return value
    in_quotes = names.quote_seed(value)
    is_one_plain_word = value and " " not in value and in_quotes[1:-1] == value
    return value if is_one_plain_word else in_quotes
