"""From the options to a profile or a finished count, with what there is to say on the way."""

from collections.abc import Sequence
from dataclasses import replace

import click

from plurality_veto_cli import counting, rules
from plurality_veto_cli.cli.output import note, warn
from plurality_veto_cli.options import Options
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import read_files
from plurality_veto_cli.result import Result


def read(files: Sequence[str], options: Options) -> Profile:
    return noted(read_files(files, options.reading))


def noted(profile: Profile) -> Profile:
    for text in profile.reading.notes:
        note(text)
    warn(doubt.text for doubt in profile.reading.doubts)
    return profile


def count(files: Sequence[str], options: Options) -> Result:
    rule, given = options.rule or rules.DEFAULT, options.counting
    # Before the ballots are read, which may take a while. An empty order stands in for the file's.
    rules.check_options(rule, replace(given, order=()) if options.order_file else given)
    profile = read(files, options)
    if options.order_file is not None:
        from plurality_veto_cli.reading.order_file import read_order

        given = replace(given, order=read_order(options.order_file, profile, rule == "fractional"))
    result = counting.count(profile, rule, given)
    if given.seed is None and "seed" in result.options:
        seed = result.options["seed"]
        note(f"no seed was given, so one was made. To repeat this count, add --seed {seed}")
    click.get_current_context().ensure_object(list).append(result)  # see `main`
    return result
