from collections.abc import Iterator

import click

from plurality_veto_cli.analysis.possible import PossibleWinners
from plurality_veto_cli.analysis.questions import USUAL_SEED, tie_rule_of, who_can_win
from plurality_veto_cli.cli import flags, help_sections, read_and_count
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.report import answers
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.render.formats import (
    DEFAULT_FORMAT,
)
from plurality_veto_cli.rules.engine.ties import make_tie_rule
from plurality_veto_cli.text import names


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.text("--witness", "NAME", "Print an order file under which NAME wins, and nothing else.")
@flags.number("--samples", "N", "Random orders to try. Default: 20 to 10,000, by size.", least=1)
@flags.text("--seed", "TEXT", f"For the sampled orders, and for lots. Default: {USUAL_SEED}.")
@flags.format_and_output()
@flags.ties
@flags.reading
@flags.pass_options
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
    idle = options.counting.seed and options.counting.ties != "lot" and not options.election
    if witness and (samples or idle or output_format != DEFAULT_FORMAT):
        raise InputError(
            "--witness prints an order file: --samples, --seed and --format do not apply."
        )
    with open_destination(output, *files, *options.files) as out:
        profile = read_and_count.read_for_one_seat(files, options)
        if witness is not None:
            possible = PossibleWinners(
                profile, make_tie_rule(profile, tie_rule_of(options.counting))
            )
            with located("--witness"):
                out.write(_witness(possible, witness))
            return
        answer = who_can_win(profile, options.counting, samples)
        out.show(Answer.of(answer, lambda: answers.winners(profile, answer)), output_format)


def _witness(possible: PossibleWinners, wanted: str) -> Iterator[str]:
    candidates = possible.profile.candidates
    winner = names.Lookup(candidates)(wanted)
    name = candidates[winner]
    if blocked := possible.blocked(winner):
        by = [candidates[c] for c in blocked.by]
        reason = answers.why_not(name, by, *blocked[1:], possible.profile.counted)
        raise Fault(f"{name} cannot win in any order. {reason}")
    if not possible.scores[winner]:
        raise Fault(f"{name} cannot win in any order, being nobody's first choice.")
    cells = list(map(names.csv_cell, candidates))
    yield "ballot,vetoes\n"
    for ballot, vetoed in possible.witness(winner):
        yield f"{ballot + 1},{cells[vetoed]}\n"
