import os
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import click

from plurality_veto_cli import audit as auditing
from plurality_veto_cli import limits, names, shell
from plurality_veto_cli.audit import record
from plurality_veto_cli.audit.draw import finders
from plurality_veto_cli.audit.stock import take_stock
from plurality_veto_cli.checker.steps import Checked
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import Destination, destination, note, tell
from plurality_veto_cli.cli.proved import beside_flags, proved
from plurality_veto_cli.documents.audit_list import holds_readings, read_lists
from plurality_veto_cli.documents.audit_terms import METHODS, risk_limit_of
from plurality_veto_cli.documents.manifest import read_manifest
from plurality_veto_cli.errors import InputError, Problems, located, refuse_stdin_twice
from plurality_veto_cli.model.unread import Unread
from plurality_veto_cli.reading.doubts import in_unread
from plurality_veto_cli.report import audit as report

_STATUS = {auditing.CONFIRMED: 0, auditing.HAND_COUNT: 1, auditing.CONTINUE: 3}


@click.command()
@flags.result
@flags.files
@flags.text("--seed", "TEXT", "Drawn in public, after the result was published.", required=True)
@flags.number("--paper", "COUNT", "The paper ballots, by records other than the scanner's.")
@flags.path("--manifest", "The cards in each batch, in place of --paper.")
@flags.choice("--method", METHODS, "What a difference costs. Default: mismatch.")
@flags.text("--risk-limit", "SHARE", "Default: 5%.")
@flags.path("--readings", "A list, filled in from the paper. Repeatable.", multiple=True)
@beside_flags
@flags.report("csv", "html")
def audit(
    result: str,
    files: flags.Files,
    readings: flags.Files,
    form: str,
    output: str | None,
    **given: Any,
) -> None:
    """A risk-limiting audit against the paper ballots.

    It lists the ballots to pull (--format csv), and takes the list back filled in. It exits 0 if
    the result is confirmed, 3 if more must be read, and 1 if all must be counted by hand, or the
    paper elects someone else.

    \b
    Example:
      plurality-veto audit result.json votes.csv --seed 90210 --paper 3000
    """
    used = [result, given["election"], given["roll"], given["manifest"], *files, *readings]
    _check_flags(given, used)
    with destination(output, *used) as out:
        if output and holds_readings(output):
            raise InputError(
                f"{output}: this list has readings in it, so it is left as it is. Give it back "
                "with --readings, and write to another file."
            )
        bound, checked = proved(result, files, given, keep_locations=True)
        if checked.verdict.options.get("sort_ballots"):
            raise InputError(
                f"{result}: --sort-ballots parts each ballot from whatever finds its paper. Audit "
                "a count of the ballots as they were scanned."
            )
        terms, profile, problems = _terms(given, checked), bound.profile, Problems()
        with located(", ".join(files)):
            found_by = finders(profile)
        manifest = read_manifest(given["manifest"], problems) if given["manifest"] else None
        if manifest:
            _judge_what_was_left(manifest.unread, checked, problems)
        stock = take_stock(profile, given["paper"], manifest, problems)
        problems.raise_any()
        _check_size(profile.read, stock.surplus)
        lists = read_lists(readings, profile, problems)
        _judge_what_was_left(lists.unread, checked, problems)
        options = checked.verdict.options
        done = auditing.run(bound, options, stock, terms, lists.readings, found_by, problems)

        inputs = [("result", os.path.basename(result), checked.sha256)]
        inputs += [("file", source.name, source.sha256) for source in profile.reading.inputs]
        inputs += [("readings", *hashed) for hashed in lists.hashes]
        answer = record.of(done, bound, checked, stock, terms, found_by)
        answer["inputs"] = [dict(zip(_INPUT, row, strict=True)) for row in inputs]
        for role, file in (("election", checked.election_file), ("manifest", manifest)):
            answer[role] = file and {"name": file.name, "sha256": file.sha256}
        answer["cautions"] = list(report.cautions(answer))
        try:
            _write(out, form, answer, _commands(result, files, readings, given), done.risks)
        except BrokenPipeError:  # a reader who stops early must not turn the status into 0
            if done.outcome == auditing.CONFIRMED:
                raise
    if _STATUS[done.outcome]:
        raise SystemExit(_STATUS[done.outcome])


_INPUT = ("role", "name", "sha256")


def _judge_what_was_left(parts: Sequence[Unread], checked: Checked, problems: Problems) -> None:
    """Tell of the unread parts of a manifest or a list. Their doubts go into the record too."""
    with problems.at():
        remarks = in_unread.in_a_side_file(parts)
        tell(remarks.notes, remarks.doubts)
        checked.verdict.doubts += remarks.doubts


def _check_flags(given: Mapping[str, Any], used: Sequence[str | None]) -> None:
    if given["paper"] is None and given["manifest"] is None:
        raise InputError(
            "Give --paper COUNT or --manifest FILE: how much paper there is, by records other than "
            "the scanner's."
        )
    if not given["seed"].strip():
        raise InputError("--seed is empty. Draw one in public.")
    if given["risk_limit"] is not None:
        with located("--risk-limit"):
            risk_limit_of(given["risk_limit"])
    refuse_stdin_twice(used)


def _check_size(records: int, surplus: int) -> None:
    if records > limits.BALLOTS:
        raise InputError(f"{records:,} ballots is over an audit's limit of {limits.BALLOTS:,}.")
    if surplus > limits.SURPLUS_PAPER:
        raise InputError(
            f"The paper outnumbers the records by {surplus:,}, which is over the limit of "
            f"{limits.SURPLUS_PAPER:,}. Check --paper or --manifest."
        )


def _terms(given: Mapping[str, Any], checked: Checked) -> auditing.Terms:
    """From the flags and the election file, which must agree."""
    seed, counts = given["seed"], checked.verdict.options.get("seed")
    if counts in (seed, f"{seed},audit"):
        raise InputError(
            f"--seed {names.unmistakable(seed)} was known when the ballots were counted, so the "
            "sample could have been foreseen. Draw a new one in public."
        )
    announced = checked.announced.audit if checked.announced else {}
    chosen = {"method": "mismatch", "risk-limit": "5%", **announced}
    for key, meaning in (("method", str), ("risk-limit", risk_limit_of)):
        typed = given[key.replace("-", "_")]
        if typed is not None and key in announced and meaning(typed) != meaning(announced[key]):
            raise InputError(
                f"{given['election']}: --{key} {typed} contradicts the election file, which has "
                f"{key}: {announced[key]}."
            )
        chosen[key] = typed or chosen[key]
    return auditing.Terms(seed, chosen["method"], risk_limit_of(chosen["risk-limit"]))


def _commands(
    result: str, files: flags.Files, readings: flags.Files, given: Mapping[str, Any]
) -> report.Commands:
    same = ["plurality-veto audit", *map(shell.word, [result, *files])]
    for name in (
        "seed",
        "paper",
        "manifest",
        "method",
        "risk_limit",
        "election",
        "count_seed",
        "roll",
    ):
        if given[name] is not None:
            quote = shell.seed if name.endswith("seed") else shell.word
            same.append(f"--{name.replace('_', '-')} {quote(str(given[name]))}")
    same += [f"--readings {shell.word(file)}" for file in readings]
    lists_to_come = (f"list-{number}.csv" for number in count(len(readings) + 1))
    return report.Commands(same, next(name for name in lists_to_come if name not in readings))


def _write(
    out: Destination,
    form: str,
    answer: Mapping[str, Any],
    commands: report.Commands,
    risks: Sequence[float],
) -> None:
    if form == "csv":
        note(report.headline(answer) + ".", prefix="")
        for caution in answer["cautions"]:
            note(caution)
        out.write(report.the_list(answer))
    elif form == "html":
        from plurality_veto_cli.report.pages.html import render

        blocks = report.blocks(answer, commands, report.chart(answer, risks))
        out.write(render(report.headline(answer), blocks))
    else:
        out.answer(form, answer, lambda: report.blocks(answer, commands))
