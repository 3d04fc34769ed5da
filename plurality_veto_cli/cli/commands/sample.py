"""The `sample` command, which prints a bundled ballot file or checker."""

from pathlib import Path

import click

from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import open_destination
from plurality_veto_cli.errors import located
from plurality_veto_cli.text.names import NameLookup


def _list_samples(pattern: str = "*.*") -> dict[str, Path]:
    """Return the bundled ballot files that match a pattern, by their paths among the samples."""
    package = Path(__file__).parents[2]
    in_a_wheel, in_a_clone = package / "sample_ballots", package.parent / "sample_ballots"
    folder = next(filter(Path.is_dir, (in_a_wheel, in_a_clone)))
    paths = (path for path in sorted(folder.glob(pattern)) if path.suffix != ".md")
    return {path.relative_to(folder).as_posix(): path for path in paths}


def _find_sample(name: str) -> Path:
    """Return the sample with this name. Without an ending, it is the CSV form if there is one."""
    samples = _list_samples() | _list_samples("*/*")
    with_csv_last = sorted(samples.values(), key=lambda path: path.suffix == ".csv")
    by_stem = {path.stem: path for path in with_csv_last}
    if name in by_stem:
        return by_stem[name]
    with located("sample"):
        index = NameLookup(list(samples), "sample")(name)
    return list(samples.values())[index]


def _complete_name(ctx: click.Context, param: click.Parameter, start: str) -> list[str]:
    """Return the names of the samples that begin with what was typed, for tab completion."""
    return [name for name in _list_samples() if name.startswith(start)]


@click.command()
@click.argument("name", required=False, shell_complete=_complete_name)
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
    with open_destination(output) as out:
        if name is None:
            out.write(f"{sample_name}\n" for sample_name in _list_samples())
        elif name in ("check.py", "check.html"):
            from plurality_veto_cli.publish.editions import read_checker

            out.write([read_checker(name).decode()])
        else:
            out.write([_find_sample(name).read_bytes().decode()])
