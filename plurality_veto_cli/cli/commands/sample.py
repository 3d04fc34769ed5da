from pathlib import Path

import click

from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.errors import located
from plurality_veto_cli.text.names import Lookup


def _samples(pattern: str = "*.*") -> dict[str, Path]:
    """A wheel has them inside the package, and a clone beside it."""
    package = Path(__file__).parents[2]
    folder = next(
        p for p in (package / "sample_ballots", package.parent / "sample_ballots") if p.is_dir()
    )
    found = (path for path in sorted(folder.glob(pattern)) if path.suffix != ".md")
    return {path.relative_to(folder).as_posix(): path for path in found}


def _complete(ctx: click.Context, param: click.Parameter, start: str) -> list[str]:
    return [name for name in _samples() if name.startswith(start)]


@click.command()
@click.argument("name", required=False, shell_complete=_complete)
@flags.output
def sample(name: str | None, output: str | None) -> None:
    """Print a bundled ballot file; with no NAME, list them.

    A form with three contests and its roll are meeting/responses.csv and meeting/members.txt. The
    records of two contests and their paper are city/records.csv and city/ballot-box.csv. The two
    stand-alone checkers are check.py and check.html.

    \b
    Example:
      plurality-veto sample paper.csv | plurality-veto tabulate -
    """
    samples = _samples()
    with open_destination(output) as out:
        if name is None:
            out.write(f"{known}\n" for known in samples)
            return
        if name in ("check.py", "check.html"):
            from plurality_veto_cli.publish.editions import read_checker

            out.write([read_checker(name).decode()])
            return
        samples |= _samples("*/*")
        # Without an ending, a name means its CSV form if it has one.
        stems = {
            path.stem: path for path in sorted(samples.values(), key=lambda p: p.suffix == ".csv")
        }
        with located("sample"):
            path = stems.get(name) or [*samples.values()][Lookup([*samples], "sample")(name)]
        out.write([path.read_bytes().decode()])
