"""The `compare` command, which shows whom each of several rules elects."""

import click

from plurality_veto_cli import limits
from plurality_veto_cli.analysis.questions import USUAL_SEED, compare_rules
from plurality_veto_cli.cli import flag_values, flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.compare import build_comparison_report
from plurality_veto_cli.report.render.formats import OUTPUT_FORMATS


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.text("--seed", "TEXT", f"For the random order, and for lots. Default: {USUAL_SEED}.")
@flags.switch("--no-distortion", "Leave out the winners' distortion, which can be slow.")
@flags.format_and_output()
@flags.ties
@flags.reading
@flag_values.pass_options
def compare(
    files: flags.Files,
    options: Options,
    no_distortion: bool,
    output_format: str,
    output: str | None,
) -> None:
    """The veto rules beside plurality, runoff, Borda, Copeland.

    \b
    Example:
      plurality-veto compare votes.csv
    """
    with open_destination(output, *files, *options.files) as out:
        profile = read_and_count.read_for_one_seat(files, options)
        is_slow = (
            OUTPUT_FORMATS[output_format].shows_blocks
            and len(profile.candidates) > limits.LARGE_FIELD
        )
        with_distortion = not (no_distortion or is_slow)
        answer = compare_rules(profile, options.counting, with_distortion=with_distortion)
        out.show(Answer.of(answer, lambda: build_comparison_report(profile, answer)), output_format)
