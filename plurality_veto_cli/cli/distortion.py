import click

from plurality_veto_cli.analysis.questions import can_measure_distortion, how_good
from plurality_veto_cli.cli import flags, helping, run
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options import Options, flag
from plurality_veto_cli.report import answers

_LOTTERIES = ("k-round", "random-dictatorship")


@click.command(cls=helping.Command)
@flags.files
@flags.choice("--rule", _LOTTERIES, "Also measure this rule's lottery.")
@flags.report()
@flags.order
@flags.ties
@flags.reading
@flags.parsed
def distortion(files: flags.Files, options: Options, form: str, output: str | None) -> None:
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
    for name, value in (vars(options.counting) | {"order_file": options.order_file}).items():
        if value is not None and options.rule is None and name not in options.announced:
            raise InputError(f"{flag(name)} applies only to a lottery: --rule k-round.")
    with destination(output, *files, *options.files) as out:
        lottery = run.count(files, options) if options.rule in _LOTTERIES else None
        profile = lottery.profile if lottery else run.read(files, options)
        profile.require_ballots()
        answer = how_good(profile, lottery)
        out.answer(form, answer, lambda: answers.distortion(profile, answer))
