"""The `tabulate` command, which counts one contest and shows the result."""

import click

from plurality_veto_cli import counting
from plurality_veto_cli.cli import count_output, flag_values, flags, help_sections, read_and_count
from plurality_veto_cli.options.election import CONTEST_OPTIONS, Options


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.election
@flags.for_options(*CONTEST_OPTIONS)
@count_output.output_flags
@flags.switch("--show-voters", "Show each ballot's voter id beside its number.")
@flag_values.pass_options
def tabulate(
    files: flags.Files,
    options: Options,
    output_format: str,
    brief: bool,
    trace: str,
    output: str | None,
    certificate: str | None,
    show_voters: bool,
) -> None:
    """Count the ballots, and show the trace and the proof.

    Several files are one election, and - is standard input.

    \b
    Example:
      plurality-veto tabulate votes.csv --order random --seed 4711 \\
        --certificate result.json
    """
    output_options = count_output.OutputOptions(
        output_format, brief, trace, output, certificate, show_voters
    )
    with count_output.open_result_writer(output_options, *files, *options.files) as write_result:
        result = read_and_count.count_ballots(files, options)
        write_result(counting.with_order_check(result), files)
