import click

from plurality_veto_cli import counting
from plurality_veto_cli.cli import flags, helping, results, run
from plurality_veto_cli.options import OF_A_CONTEST, Options


@click.command(cls=helping.SectionedCommand)
@flags.files
@flags.election
@flags.declared(*OF_A_CONTEST)
@results.flags
@flags.switch("--show-voters", "Show each ballot's voter id beside its number.")
@flags.parsed
def tabulate(
    files: flags.Files,
    options: Options,
    form: str,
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
    wanted = results.Wanted(form, brief, trace, output, certificate, show_voters)
    with results.publisher(wanted, *files, *options.files) as publish:
        publish(counting.with_order_check(run.count(files, options)), files)
