import click

from plurality_veto_cli import counting
from plurality_veto_cli.cli import flags, helping, results, run
from plurality_veto_cli.options import Options
from plurality_veto_cli.rules import RULES


@click.command(cls=helping.Command)
@flags.files
@flags.choice("--rule", RULES, "Default: plurality-veto.")
@results.flags
@flags.order
@flags.ties
@flags.text("--scores", "KIND", "fractional, simultaneous: plurality, uniform, borda or NAME=W,...")
@flags.text("--flow", "NAME", "k-round: add Theorem 3's flow to this candidate.")
@click.option("--seats", metavar="K", type=int, help="committee: its size.")
@click.option("--q", metavar="Q", type=int, help="committee: voters judge by their Q-th favourite.")
@flags.text("--start", "B", "chain: the ballot that starts. Default: the first counted.")
@flags.text("--by", "FIELD", "Add a breakdown: precinct, batch, or any column.")
@flags.reading
@flags.parsed
def tabulate(
    files: flags.Files,
    options: Options,
    form: str,
    trace: str,
    output: str | None,
    certificate: str | None,
) -> None:
    """Count the ballots, and show the trace and the proof.

    Several files are one election, and - is standard input.

    \b
    Example:
      plurality-veto tabulate votes.csv --order random --seed 4711 \\
        --certificate result.json
    """
    wanted = results.Wanted(form, trace, output, certificate)
    with results.publisher(wanted, *files, *options.files) as publish:
        publish(counting.with_order_check(run.count(files, options), options.counting), files)
