import click

from plurality_veto_cli.analysis import upset
from plurality_veto_cli.ballots.writing import WRITERS, Ballots
from plurality_veto_cli.cli import flags
from plurality_veto_cli.cli.output import destination
from plurality_veto_cli.cli.proved import proved
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.report import margin as report


@click.command()
@flags.result
@flags.files
@flags.election
@flags.switch("--witness", "Print the ballots with the change made, as CSV, and nothing else.")
@flags.report()
def margin(
    result: str,
    files: flags.Files,
    election: str | None,
    witness: bool,
    form: str,
    output: str | None,
) -> None:
    """How many ballots would have to differ to change the winner.

    It verifies the result, proves a lower bound, and searches for a change that does it.

    \b
    Example:
      plurality-veto margin result.json votes.csv
    """
    if witness and form != "text":
        raise InputError("--witness prints ballots: --format does not apply.")
    with destination(output, result, election, *files) as out:
        bound, checked = proved(result, files, election)
        found, names = upset.find(bound), bound.profile.candidates
        if witness:
            if found is None:
                raise InputError(
                    f"{checked.label}: an order file names this count's vetoes, so changed "
                    "ballots cannot be recounted."
                )
            out.write(WRITERS["csv"](Ballots.of(found.profile)))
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
            "doubts": checked.verdict.doubts,
        }
        out.answer(form, answer, lambda: report.blocks(answer, bound.profile))
