import time
from typing import TYPE_CHECKING

import click

from plurality_veto_cli import limits
from plurality_veto_cli.analysis import questions
from plurality_veto_cli.catalogue import LOTTERIES
from plurality_veto_cli.cli import flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import open_destination, print_note
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.report import answers
from plurality_veto_cli.report.answer import Answer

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
@flags.pass_options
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
        given = vars(options.counting) | {"order_file": options.order_file}
        typed = {name: value for name, value in given.items() if name not in options.announced}
        questions.refuse_options_of_a_lottery(typed)
    with open_destination(output, *files, *options.files) as out:
        lottery = (
            read_and_count.count_ballots(files, options) if options.rule in LOTTERIES else None
        )
        profile = lottery.profile if lottery else read_and_count.read_for_one_seat(files, options)
        is_long = len(profile.candidates) > limits.LARGE_FIELD and not only
        answer = questions.how_good(profile, lottery, only, _AsFound() if is_long else None)
        for name, status in answer["unsolved"].items():
            print_note(
                f"the solver found no worst case for {name}: it ends in {status}.", "Warning: "
            )
        out.show(Answer.of(answer, lambda: answers.distortion(profile, answer)), output_format)


class _AsFound:
    """Where the work is slow, the leaders' figures come at once, and then a line now and again."""

    _LEADERS = 5
    _SECONDS_BEFORE_ANY, _SECONDS_BETWEEN = 3, 20

    def __init__(self) -> None:
        self._start = self._last = time.monotonic()

    def __call__(self, name: str, case: "WorstCase", done: int, of: int) -> None:
        now = time.monotonic()
        if now - self._start < self._SECONDS_BEFORE_ANY or done == of:
            return
        if done <= self._LEADERS or now - self._last > self._SECONDS_BETWEEN:
            minutes, self._last = (now - self._start) / done * (of - done) / 60, now
            print_note(
                f"{name}: {answers.figure(case.distortion)}. That is {done:,} of {of:,}; at this "
                f"rate, {max(1, minutes):,.0f} min to go. For fewer, use --only NAME."
            )
