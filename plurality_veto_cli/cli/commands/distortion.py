"""The `distortion` command, which measures each candidate's worst-case distortion."""

import time
from typing import TYPE_CHECKING

import click

from plurality_veto_cli import limits
from plurality_veto_cli.analysis import questions
from plurality_veto_cli.catalogue import LOTTERIES
from plurality_veto_cli.cli import flag_values, flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import open_destination, print_note, print_warning
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.distortion import build_distortion_report, format_distortion

if TYPE_CHECKING:
    from plurality_veto_cli.analysis.distortion import WorstCase


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.choice("--rule", LOTTERIES, "Also measure this rule's lottery.")
@flags.text("--only", "NAME", "Measure just this candidate. Repeatable.", multiple=True)
@flags.format_and_output()
@flags.for_options("order", "seed", "order_file", "rounds")
@flags.ties
@flags.reading
@flag_values.pass_options
def distortion(
    files: flags.Files,
    options: Options,
    only: tuple[str, ...],
    output_format: str,
    output: str | None,
) -> None:
    """Each candidate's exact worst-case distortion.

    \b
    Example:
      plurality-veto distortion votes.csv --rule k-round --rounds 50%
    """
    questions.require_the_solver()
    if options.rule is None:
        counting_options = vars(options.counting) | {"order_file": options.order_file}
        typed = {
            name: value for name, value in counting_options.items() if name not in options.announced
        }
        questions.refuse_options_of_a_lottery(typed)
    with open_destination(output, *files, *options.files) as out:
        lottery = (
            read_and_count.count_ballots(files, options) if options.rule in LOTTERIES else None
        )
        profile = lottery.profile if lottery else read_and_count.read_for_one_seat(files, options)
        is_slow = len(profile.candidates) > limits.LARGE_FIELD and not only
        answer = questions.measure_distortion(
            profile, lottery, only, _InterimFigures() if is_slow else None
        )
        for name, status in answer["unsolved"].items():
            print_warning(f"the solver found no worst case for {name}: it ends in {status}.")
        out.show(Answer.of(answer, lambda: build_distortion_report(profile, answer)), output_format)


class _InterimFigures:
    """Prints figures while a slow run goes on: the leaders' first, then one now and again."""

    _LEADERS = 5
    _SECONDS_BEFORE_ANY = 3
    _SECONDS_BETWEEN = 20

    def __init__(self) -> None:
        self._started = self._last_printed = time.monotonic()

    def __call__(self, name: str, case: "WorstCase", done: int, total: int) -> None:
        """Print a candidate's distortion and the time left, if a note is due."""
        now = time.monotonic()
        elapsed = now - self._started
        if elapsed < self._SECONDS_BEFORE_ANY or done == total:
            return
        if done <= self._LEADERS or now - self._last_printed > self._SECONDS_BETWEEN:
            self._last_printed = now
            minutes_left = elapsed / done * (total - done) / 60
            print_note(
                f"{name}: {format_distortion(case.distortion)}. "
                f"That is {done:,} of {total:,}; at "
                f"this rate, {max(1, minutes_left):,.0f} min to go. For fewer, use --only NAME."
            )
