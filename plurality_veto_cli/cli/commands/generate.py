"""The `generate` command, which invents ballots for testing."""

import random

import click

from plurality_veto_cli import limits, progress
from plurality_veto_cli.analysis import generate as models
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.writing.generated_ballots import (
    DEFAULT_GENERATED_FORMAT,
    GENERATED_WRITERS,
    format_for_path,
    write_generated,
)

_DEFAULT_MODEL = "impartial"
_DEFAULT_BALLOTS = 100
_DEFAULT_CANDIDATES = 5
_DEFAULT_SEED = "1"
_DEFAULT_PHI = 0.5
_DEFAULT_DIMENSIONS = 2
_SHARE = click.FloatRange(0, 1)


@click.command()
@flags.choice(
    "--model",
    ("impartial", "mallows", "spatial"),
    f"Default: {_DEFAULT_MODEL}.",
    default=_DEFAULT_MODEL,
)
@flags.option(
    "--ballots",
    "--voters",
    "-n",
    type=click.IntRange(min=1),
    default=_DEFAULT_BALLOTS,
    metavar="N",
    help=f"Default: {_DEFAULT_BALLOTS}.",
)
@flags.option(
    "--candidates",
    "-m",
    type=click.IntRange(1, limits.CANDIDATES),
    default=_DEFAULT_CANDIDATES,
    metavar="M",
    help=f"Default: {_DEFAULT_CANDIDATES}.",
)
@flags.text(
    "--seed",
    "TEXT",
    f"The same seed gives the same bytes. Default: {_DEFAULT_SEED}.",
    default=_DEFAULT_SEED,
)
@flags.option(
    "--phi",
    type=_SHARE,
    metavar="X",
    help=f"mallows: 0 is unanimous, 1 impartial. Default: {_DEFAULT_PHI}.",
)
@flags.number(
    "--dimensions",
    "D",
    f"spatial: of the cube that holds the points. Default: {_DEFAULT_DIMENSIONS}.",
    least=1,
)
@flags.option(
    "--short", type=_SHARE, default=0, metavar="SHARE", help="The share of ballots that stop early."
)
@flags.choice(
    "--to",
    GENERATED_WRITERS,
    f"Default: by the name given to -o, or else {DEFAULT_GENERATED_FORMAT}.",
)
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
    rng = random.Random(seed)
    draw_ranking = _make_model(model, rng, candidates, phi, dimensions)
    steps = progress.track("Making ballots", range(ballots))
    drawn = models.generate_rankings(rng, draw_ranking, ballots, short)
    rankings = (ranking for _, ranking in zip(steps, drawn, strict=True))
    file_format = to or format_for_path(output)
    with open_destination(output) as out:
        out.write(write_generated(models.candidate_names(candidates), rankings, model, file_format))


def _make_model(
    name: str, rng: random.Random, candidates: int, phi: float | None, dimensions: int | None
) -> models.BallotMaker:
    """Return the function that draws one ranking under the model that `--model` names."""
    if name == "impartial":
        return models.impartial(rng, candidates)
    if name == "mallows":
        return models.mallows(rng, candidates, _DEFAULT_PHI if phi is None else phi)
    if name == "spatial":
        return models.spatial(rng, candidates, dimensions or _DEFAULT_DIMENSIONS)
    raise ValueError(f"--model {name} is declared, but not handled.")
