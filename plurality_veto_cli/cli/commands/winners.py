"""The `winners` command, which finds who could win in some voter order."""

from collections.abc import Iterator

import click

from plurality_veto_cli.analysis.possible_winners import PossibleWinners
from plurality_veto_cli.analysis.questions import (
    USUAL_SEED,
    find_possible_winners,
    tie_options_with_seed,
)
from plurality_veto_cli.cli import flag_values, flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.limits import FEWEST_SAMPLED_ORDERS, MOST_SAMPLED_ORDERS
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.no_witness import explain_why_unable_to_win
from plurality_veto_cli.report.render.formats import DEFAULT_FORMAT
from plurality_veto_cli.report.winners import build_winners_report
from plurality_veto_cli.rules.engine.ties import make_tie_rule
from plurality_veto_cli.text import names
from plurality_veto_cli.writing.witness_order import write_order_file


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.text("--witness", "NAME", "Print an order file under which NAME wins, and nothing else.")
@flags.number(
    "--samples",
    "N",
    f"Random orders to try. Default: {FEWEST_SAMPLED_ORDERS:,} "
    f"to {MOST_SAMPLED_ORDERS:,}, by size.",
    least=1,
)
@flags.text("--seed", "TEXT", f"For the sampled orders, and for lots. Default: {USUAL_SEED}.")
@flags.format_and_output()
@flags.ties
@flags.reading
@flag_values.pass_options
def winners(
    files: flags.Files,
    options: Options,
    witness: str | None,
    samples: int | None,
    output_format: str,
    output: str | None,
) -> None:
    """Who could win in another order, and who could not.

    \b
    Example:
      plurality-veto winners votes.csv
    """
    has_idle_seed = (
        options.counting.seed and options.counting.ties != "lot" and not options.election
    )
    if witness and (samples or has_idle_seed or output_format != DEFAULT_FORMAT):
        raise InputError(
            "--witness prints an order file: --samples, --seed and --format do not apply."
        )
    with open_destination(output, *files, *options.files) as out:
        profile = read_and_count.read_for_one_seat(files, options)
        if witness is not None:
            out.write(_find_witness(profile, options.counting, witness))
            return
        answer = find_possible_winners(profile, options.counting, samples)
        out.show(Answer.of(answer, lambda: build_winners_report(profile, answer)), output_format)


def _find_witness(profile: Profile, rule_options: RuleOptions, name: str) -> Iterator[str]:
    """Return the lines of an order file under which this candidate wins, or refuse with why not."""
    possible = PossibleWinners(profile, make_tie_rule(profile, tie_options_with_seed(rule_options)))
    with located("--witness"):
        winner = names.NameLookup(profile.candidates)(name)
        score, proof = possible.scores[winner], possible.find_blocking_coalition(winner)
        if reason := explain_why_unable_to_win(possible.profile, winner, score, proof):
            raise Fault(reason)
        return write_order_file(profile.candidates, possible.witness(winner))
