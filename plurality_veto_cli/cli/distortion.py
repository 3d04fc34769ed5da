from typing import Any

import click

from plurality_veto_cli.analysis.questions import can_measure_distortion, how_good
from plurality_veto_cli.cli import flags, run
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.report import answers

_FOR_A_LOTTERY = ("order", "seed", "order_file", "rounds", "ties", "tie_order")


@click.command()
@flags.files
@flags.choice("--rule", ("k-round", "random-dictatorship"), "Also measure this rule's lottery.")
@flags.report
@flags.order
@flags.ties
@flags.reading
def distortion(**given: Any) -> None:
    """Each candidate's exact worst-case distortion.

    \b
    Example:
      plurality-veto distortion votes.csv --rule k-round --rounds 50%
    """
    if not can_measure_distortion():
        raise InputError(
            "distortion needs the distortion extra. In a clone of this project, run: pip install "
            "'.[distortion]'   With pipx, run: pipx inject plurality-veto highspy numpy"
        )
    for name in _FOR_A_LOTTERY if given["rule"] is None else ():
        if given[name] is not None:
            raise InputError(
                f"--{name.replace('_', '-')} applies only to a lottery: --rule k-round."
            )
    with destination(given) as out:
        lottery = run.count(given) if given["rule"] else None
        profile = lottery.profile if lottery else flags.read_profile(given)
        profile.require_ballots()
        answer = how_good(profile, lottery)
        out.answer(given["format"], answer, lambda: answers.distortion(profile, answer))
