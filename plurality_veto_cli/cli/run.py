"""From the flags to a finished count."""

from dataclasses import replace

import click

from plurality_veto_cli import counting, rules
from plurality_veto_cli.cli import flags as shared
from plurality_veto_cli.cli.output import note
from plurality_veto_cli.result import Result


def count(flags: shared.Flags) -> Result:
    rule, options = flags["rule"], shared.rule_options(flags)
    rules.check_options(rule, options)  # before the ballots are read, which may take a while
    profile = shared.read_profile(flags)
    if flags["order_file"] is not None:
        from plurality_veto_cli.reading.order_file import read_order

        order = read_order(flags["order_file"], profile, by_row=rule == "fractional")
        options = replace(options, order=order)
    result = counting.count(profile, rule, options)
    if options.seed is None and "seed" in result.options:
        seed = result.options["seed"]
        note(f"no seed was given, so one was made. To repeat this order, add --seed {seed}")
    click.get_current_context().ensure_object(list).append(result)  # see `main`
    return result
