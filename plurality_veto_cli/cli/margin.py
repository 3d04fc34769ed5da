from typing import Any

import click

from plurality_veto_cli import progress
from plurality_veto_cli.analysis import upset
from plurality_veto_cli.analysis.margin import Margin
from plurality_veto_cli.audit import planning
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.cli.proved import beside_flags, proved
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.report import margin as report
from plurality_veto_cli.report.converted import WRITERS, Convertible


@click.command()
@flags.result
@flags.files
@beside_flags
@flags.switch("--witness", "Print the ballots with the change made, as CSV, and nothing else.")
@flags.report()
def margin(
    result: str,
    files: flags.Files,
    witness: bool,
    form: str,
    output: str | None,
    **given: Any,
) -> None:
    """How many ballots would have to differ to change the winner.

    It verifies the result, proves a lower bound, searches for a change that does it, and says how
    much paper an audit would take.

    \b
    Example:
      plurality-veto margin result.json votes.csv
    """
    if witness and form != "text":
        raise InputError("--witness prints ballots: --format does not apply.")
    with destination(output, result, given["election"], given["roll"], *files) as out:
        bound, checked = proved(result, files, given)
        found, names = upset.find(bound), bound.profile.candidates
        if witness:
            if found is None:
                raise InputError(
                    f"{checked.label}: an order file names this count's vetoes, so changed "
                    "ballots cannot be recounted."
                )
            out.write(WRITERS["csv"](Convertible.of(found.profile)))
            return
        then = found.winners if found else ()
        rivals = sorted(set(then) - {bound.winner}, key=lambda c: not found or c != found.favoured)
        answer = {
            "winner": names[bound.winner],
            "rule": bound.rule,
            "at_least": bound.at_least,
            "at_most": found and found.ballots,
            "rival": names[rivals[0]] if rivals else None,
            "favoured": found and names[found.favoured],
            "winners_then": [names[c] for c in then],
            "start_only": bound.start_only,
            "proofs": bound.proofs_json,
            "samples": _samples(bound),
            "doubts": checked.verdict.doubts,
        }
        out.answer(form, answer, lambda: report.blocks(answer, bound.profile))


def _samples(bound: Margin) -> dict[str, dict[str, int]]:
    """By method, and by the share of the ballots that is wrong."""
    if not bound.profile.goes_ballot_by_ballot:
        return {}
    samples = {}
    with progress.watch("Planning the audit"):
        for method in ["mismatch"] if bound.start_only else ["mismatch", "overstatement"]:
            sizes = planning.expected_samples(bound, method)
            samples[method] = {f"{100 * share:g}%": size for share, size in sizes.items()}
    return samples
