import os
import random

import click

from plurality_veto_cli import limits, progress
from plurality_veto_cli.analysis import generate as models
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.writing import converted_ballots as writing

_WRITERS = {"csv": writing.rank_columns, **{to: writing.WRITERS[to] for to in ("blt", "yaml")}}
_SHARE = click.FloatRange(0, 1)


@click.command()
@flags.choice(
    "--model", ("impartial", "mallows", "spatial"), "Default: impartial.", default="impartial"
)
@flags.option(
    "--ballots",
    "--voters",
    "-n",
    type=click.IntRange(min=1),
    default=100,
    metavar="N",
    help="Default: 100.",
)
@flags.option(
    "--candidates",
    "-m",
    type=click.IntRange(1, limits.CANDIDATES),
    default=5,
    metavar="M",
    help="Default: 5.",
)
@flags.text("--seed", "TEXT", "The same seed gives the same bytes. Default: 1.", default="1")
@flags.option(
    "--phi", type=_SHARE, metavar="X", help="mallows: 0 is unanimous, 1 impartial. Default: 0.5."
)
@flags.number(
    "--dimensions", "D", "spatial: of the cube that holds the points. Default: 2.", least=1
)
@flags.option(
    "--short", type=_SHARE, default=0, metavar="SHARE", help="The share of ballots that stop early."
)
@flags.choice("--to", _WRITERS, "Default: by the name given to -o, or else csv.")
@flags.output
def generate(
    model: str,
    ballots: int,
    candidates: int,
    seed: str,
    phi: float | None,
    dimensions: int | None,
    short: float,
    to: str | None,
    output: str | None,
) -> None:
    """Make a seeded test election, in constant memory.

    \b
    Example:
      plurality-veto generate --model spatial --ballots 5000 --short 0.4 -o test.csv
    """
    for name, value, needed in (("phi", phi, "mallows"), ("dimensions", dimensions, "spatial")):
        if value is not None and model != needed:
            raise InputError(f"--{name} applies only to --model {needed}.")
    rng, size = random.Random(seed), candidates
    ballot = models.impartial(rng, size)
    if model == "mallows":
        ballot = models.mallows(rng, size, 0.5 if phi is None else phi)
    elif model == "spatial":
        ballot = models.spatial(rng, size, dimensions or 2)
    rankings = models.rankings(rng, ballot, ballots, short)
    numbered = zip(progress.track("Making ballots", range(ballots)), rankings, strict=True)
    rows = ((ranking, 1, "") for _, ranking in numbered)
    made = writing.BallotsToWrite(models.candidate_names(size), rows, f"Invented: {model} model")
    ending = os.path.splitext(output or "")[1][1:].lower().replace("yml", "yaml")
    with open_destination(output) as out:
        out.write(_WRITERS.get(to or ending, writing.rank_columns)(made))
