import os
import re
import shlex
from contextlib import suppress
from itertools import count
from typing import Any

import click

from plurality_veto_cli import audit as auditing
from plurality_veto_cli import limits, names
from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.audit.draw import finders
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination, note
from plurality_veto_cli.cli.proved import proved
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.reading.readings import read_lists
from plurality_veto_cli.report import audit as report

_STATUS = {auditing.CONFIRMED: 0, auditing.HAND_COUNT: 1, auditing.CONTINUE: 3}


@click.command()
@flags.result
@flags.files
@flags.text("--seed", "TEXT", "Drawn in public, after the result was published.", required=True)
@flags.number(
    "--paper", "COUNT", "The paper ballots, by records other than the scanner's.", required=True
)
@flags.text("--risk-limit", "SHARE", "Default: 5%.")
@flags.path("--readings", "A list, filled in from the paper. Repeatable.", multiple=True)
@flags.election
@flags.report("csv", "html")
def audit(
    result: str,
    files: flags.Files,
    seed: str,
    paper: int,
    risk_limit: str | None,
    readings: flags.Files,
    election: str | None,
    form: str,
    output: str | None,
) -> None:
    """A risk-limiting audit against the paper ballots.

    It lists the ballots to pull (--format csv), and takes the list back filled in. It exits 0 if
    the result is confirmed, 3 if more must be read, and 1 if all must be counted by hand.

    \b
    Example:
      plurality-veto audit result.json votes.csv --seed 90210 --paper 3000
    """
    limit = _share(risk_limit or "5%")
    if "-" in readings and [result, election, *files, *readings].count("-") > 1:
        raise InputError("Standard input (-) can be read only once.")
    with destination(output, result, election, *files, *readings) as out:
        bound, checked = proved(result, files, election, paper=True)
        _require_fresh(seed, checked.verdict.options.get("seed"))
        profile = bound.profile
        if profile.read > limits.BALLOTS:
            raise InputError(
                f"{profile.read:,} ballots is over an audit's limit of {limits.BALLOTS:,}."
            )
        with located(", ".join(files)):
            found_by = finders(profile)
        lists = read_lists(readings, profile)
        done = auditing.run(profile, bound.at_least, paper, seed, limit, lists.readings)

        inputs = [("result", os.path.basename(result), checked.sha256)]
        inputs += [("file", source.name, source.sha256) for source in profile.reading.inputs]
        inputs += [("readings", *hashed) for hashed in lists.hashes]
        answer = _as_json(done, bound, found_by) | {
            "seed": seed,
            "paper": paper,
            "risk_limit": limit,
            "doubts": checked.verdict.doubts,
            "inputs": [dict(zip(("role", "name", "sha256"), row, strict=True)) for row in inputs],
        }

        same = ["plurality-veto audit", *map(shlex.quote, [result, *files])]
        same += [f"--seed {names.for_shell(seed)}", f"--paper {paper}"]
        given = [
            ("risk-limit", risk_limit),
            ("election", election),
            *(("readings", r) for r in readings),
        ]
        same += [f"--{flag} {shlex.quote(value)}" for flag, value in given if value]
        lists_to_come = (f"list-{number}.csv" for number in count(len(readings) + 1))
        commands = report.Commands(same, next(n for n in lists_to_come if n not in readings))
        with suppress(*[BrokenPipeError] * bool(_STATUS[done.outcome])):
            if form == "csv":
                note(report.headline(answer) + ".", prefix="")
                for caution in report.cautions(answer):
                    note(caution)
                out.write(report.the_list(answer))
            elif form == "html":
                from plurality_veto_cli.report.html import render

                blocks, chart = report.blocks(answer, commands), report.chart(answer, done.risks)
                out.write(render(report.headline(answer), blocks, risk=chart))
            else:
                out.answer(form, answer, lambda: report.blocks(answer, commands))
    if _STATUS[done.outcome]:
        raise SystemExit(_STATUS[done.outcome])


def _share(text: str) -> float:
    found = re.fullmatch(r"\s*(\d{0,3}\.?\d{1,12})\s*(%?)\s*", text, re.ASCII)
    share = float(found[1]) / (100 if found[2] else 1) if found else 0
    if not 0 < share < 1:
        raise InputError(f"--risk-limit {names.quoted(text)}: give a share such as 5% or 0.05.")
    return share


def _require_fresh(seed: str, counts: str | None) -> None:
    if not seed.strip():
        raise InputError("--seed is empty. Draw one in public.")
    if counts in (seed, f"{seed},audit"):
        raise InputError(
            f"--seed {names.unmistakable(seed)} was known when the ballots were counted, so the "
            "sample could have been foreseen. Draw a new one in public."
        )


def _as_json(done: auditing.Audit, bound: Margin, found_by: dict[str, list[str]]) -> dict[str, Any]:
    profile = bound.profile
    return {
        "outcome": done.outcome,
        "margin": done.margin,
        "risk": done.risks[-1],
        "examined": done.examined,
        "differing": [difference.ballot for difference in done.differences],
        "next": list(done.next.values()),
        "expected": done.expected,
        "waiting": done.waiting,
        "winner": profile.candidates[bound.winner],
        "rule": bound.rule,
        "at_least": bound.at_least,
        "start_only": bound.start_only,
        "read": profile.read,
        "differences": [
            {
                "draw": draw,
                "ballot": ballot,
                "recorded": profile.spell(recorded) or "blank",
                "found": "missing" if found is None else profile.spell(found) or "blank",
            }
            for draw, ballot, recorded, found in done.differences
        ],
        "found_by": list(found_by),
        "list": [
            {
                "draw": draw,
                "ballot": b,
                **{name: values[b - 1] for name, values in found_by.items()},
            }
            for draw, b in done.next.items()
        ],
    }
