"""The `live` command, which runs a vote with the voters in the room."""

import sys

import click

from plurality_veto_cli.cli import count_output, flags
from plurality_veto_cli.cli.output import print_note
from plurality_veto_cli.cli.terminal import live_resumption
from plurality_veto_cli.cli.terminal.answer_sources import (
    AnswerSource,
    MeetingStopped,
    PipedAnswers,
    read_standard_input,
)
from plurality_veto_cli.cli.terminal.live_questions import conduct_vote
from plurality_veto_cli.documents.journal import ORDERS, Meeting
from plurality_veto_cli.documents.journal_file import (
    JournalFile,
    check_candidates,
    check_voters,
    open_journal,
)
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options.counting import DEFAULT_ORDER
from plurality_veto_cli.rules.engine.order import generate_seed
from plurality_veto_cli.rules.live import LiveVote
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.numerals import plural


@click.command()
@flags.text("--candidates", "A,B,C", "Who stands.", required=True)
@flags.text("--voters", "X,Y,Z", "Who votes, in order.", required=True)
@flags.option(
    "--journal", "path", metavar="FILE", type=click.Path(), required=True, help="Keeps each answer."
)
@flags.choice(
    "--order",
    ORDERS,
    f"Of the vetoes. Default: {DEFAULT_ORDER} (as listed).",
    default=DEFAULT_ORDER,
)
@flags.text("--seed", "TEXT", "The public seed of a random order.")
@flags.choice(
    "--piped", ("rest", "all"), "Whether piped answers follow the journal's or repeat them."
)
@count_output.output_flags
def live(
    candidates: str,
    voters: str,
    path: str,
    order: str,
    seed: str | None,
    piped: str | None,
    output_format: str,
    brief: bool,
    trace: str,
    output: str | None,
    certificate: str | None,
) -> None:
    """Run the two-question vote with voters in the room.

    Each voter names a favourite. Then each names her last choice among those still standing.
    Answer with a name or its number, or take the last answer back with undo. If the vote is cut
    short, the same command resumes it.

    \b
    Example:
      plurality-veto live --candidates Ash,Birch --voters X,Y,Z --journal vote.jsonl
    """
    if seed is not None and order != "random":
        raise InputError("--seed does not apply to this voter order. Add --order random.")
    candidate_names = flags.parse_list("--candidates", candidates)
    check_candidates(candidate_names)
    voter_names = flags.parse_list("--voters", voters)
    check_voters(voter_names)
    meeting = Meeting(candidate_names, voter_names, order, seed)
    output_options = count_output.OutputOptions(output_format, brief, trace, output, certificate)
    with count_output.open_result_writer(output_options, path, "-") as write_result:
        journal = open_journal(path, meeting, generate_seed)
        if seed is None and journal.meeting.seed is not None:
            made_seed = shell.quote_seed(journal.meeting.seed)
            print_note(f"the order's seed is {made_seed}, which the journal records.")
        vote = live_resumption.replay_journal(journal)
        if earlier := len(journal.earlier_answers):
            print_note(f"resuming from {path}, which holds {plural(earlier, 'answer')}.")
        try:
            _take_answers(vote, journal, piped)
        except MeetingStopped as stopped:
            print_note(
                f"the vote is not finished. Every answer so far is in {path}: run the same "
                "command to go on.",
                prefix="\nStopped: ",
            )
            raise SystemExit(stopped.status) from None
        write_result(vote.result(journal.describe_as_input()), [path])


def _take_answers(vote: LiveVote, journal: JournalFile, piped: str | None) -> None:
    """Finish the vote with answers from the terminal, or from a pipe as `--piped` says."""
    if sys.stdin.isatty():
        conduct_vote(vote, journal.meeting, journal.writer, AnswerSource(read_standard_input()))
    elif piped == "rest" or not journal.earlier_answers:
        conduct_vote(vote, journal.meeting, journal.writer, PipedAnswers(read_standard_input()))
    elif piped == "all":
        live_resumption.resume_from_all_answers(vote, journal)
    elif piped is None:
        live_resumption.resume_from_rest_or_all(vote, journal)
    else:
        raise ValueError(f"--piped {piped} is declared, but not handled.")
