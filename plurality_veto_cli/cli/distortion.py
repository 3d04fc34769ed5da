import time
from typing import TYPE_CHECKING

import click

from plurality_veto_cli import limits, names
from plurality_veto_cli.analysis.questions import can_measure_distortion, how_good
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.cli import flags, helping, run
from plurality_veto_cli.cli.output import destination, note
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.options import Options, flag
from plurality_veto_cli.report import answers

if TYPE_CHECKING:
    from plurality_veto_cli.analysis.distortion import Worst

_LOTTERIES = [name for name, rule in RULES.items() if rule.lottery]


@click.command(cls=helping.SectionedCommand)
@flags.files
@flags.choice("--rule", _LOTTERIES, "Also measure this rule's lottery.")
@flags.text("--only", "NAME", "Measure just this candidate. Repeatable.", multiple=True)
@flags.report()
@flags.declared("order", "seed", "order_file", "rounds")
@flags.ties
@flags.reading
@flags.parsed
def distortion(
    files: flags.Files, options: Options, only: tuple[str, ...], form: str, output: str | None
) -> None:
    """Each candidate's exact worst-case distortion.

    \b
    Example:
      plurality-veto distortion votes.csv --rule k-round --rounds 50%
    """
    if not can_measure_distortion():
        raise InputError(
            "distortion needs the distortion extra. In a clone of this project, run: pip install "
            "'.[distortion]'   With pipx, run: pipx inject plurality-veto highspy numpy"
        )
    for name, value in (vars(options.counting) | {"order_file": options.order_file}).items():
        if value is not None and options.rule is None and name not in options.announced:
            raise InputError(f"{flag(name)} applies only to a lottery: --rule k-round.")
    with destination(output, *files, *options.files) as out:
        lottery = run.count(files, options) if options.rule in _LOTTERIES else None
        profile = lottery.profile if lottery else run.read_for_one_seat(files, options)
        with located("--only"):
            wanted = sorted(set(map(names.Lookup(profile.candidates), only)))
        is_long = len(profile.candidates) > limits.LARGE_FIELD and not only
        everyone = range(len(profile.candidates))
        answer = how_good(profile, lottery, wanted or everyone, _AsFound() if is_long else None)
        for name, status in answer["unsolved"].items():
            note(f"the solver found no worst case for {name}: it ends in {status}.", "Warning: ")
        out.answer(form, answer, lambda: answers.distortion(profile, answer))


class _AsFound:
    """Where the work is slow, the leaders' figures come at once, and then a line now and again."""

    _LEADERS = 5
    _SECONDS_BEFORE_ANY, _SECONDS_BETWEEN = 3, 20

    def __init__(self) -> None:
        self._start = self._last = time.monotonic()

    def __call__(self, name: str, case: "Worst", done: int, of: int) -> None:
        now = time.monotonic()
        if now - self._start < self._SECONDS_BEFORE_ANY or done == of:
            return
        if done <= self._LEADERS or now - self._last > self._SECONDS_BETWEEN:
            minutes, self._last = (now - self._start) / done * (of - done) / 60, now
            note(
                f"{name}: {answers.figure(case.distortion)}. That is {done:,} of {of:,}; at this "
                f"rate, {max(1, minutes):,.0f} min to go. For fewer, use --only NAME."
            )
