import hashlib
import os
from dataclasses import replace
from pathlib import Path

import click

from plurality_veto_cli import limits, names
from plurality_veto_cli.ballots import journal
from plurality_veto_cli.cli import flags, results
from plurality_veto_cli.cli.meeting import Stopped, conduct
from plurality_veto_cli.cli.output import note
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.profile import Input, Reading
from plurality_veto_cli.rules.live import LiveVote
from plurality_veto_cli.rules.order import new_seed


@click.command()
@flags.text("--candidates", "A,B,C", "Who stands.", required=True)
@flags.text("--voters", "X,Y,Z", "Who votes, in order.", required=True)
@click.option(
    "--journal", "path", metavar="FILE", type=click.Path(), required=True, help="Keeps each answer."
)
@flags.choice(
    "--order", journal.ORDERS, "Of the vetoes. Default: file (as listed).", default="file"
)
@flags.text("--seed", "TEXT", "The public seed of a random order.")
@results.flags
def live(
    candidates: str,
    voters: str,
    path: str,
    order: str,
    seed: str | None,
    form: str,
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
    people = _people("candidates", candidates), _people("voters", voters)
    with results.publisher(results.Wanted(form, trace, output, certificate), path) as publish:
        kept = _opened(path, journal.Meeting(*people, order, seed))
        vote = _resumed(kept, path)
        try:
            conduct(vote, kept.meeting, journal.Writer(path, kept.size))
        except Stopped as stopped:
            note(
                f"the vote is not finished. Every answer so far is in {path}: run the same "
                "command to go on.",
                prefix="\nStopped: ",
            )
            raise SystemExit(stopped.status) from None
        digest = hashlib.sha256(Path(path).read_bytes()).hexdigest()
        source = Input(os.path.basename(path), digest, {"format": "live journal"})
        publish(vote.result(Reading([source])), [path])


def _people(flag: str, typed: str) -> list[str]:
    people = flags.listed(f"--{flag}", typed)
    if not people or len({names.key(name) for name in people}) < len(people):
        raise InputError(f"--{flag} needs one or more names, all different.")
    if flag == "candidates" and len(people) > limits.CANDIDATES:
        raise InputError(f"{len(people):,} candidates is over the limit of {limits.CANDIDATES:,}.")
    return people


def _opened(path: str, meeting: journal.Meeting) -> journal.Journal:
    """This election's journal, begun if need be. Any other file is left as it is."""
    data = Path(path).read_bytes() if os.path.exists(path) else b""
    make_seed = meeting.order == "random" and meeting.seed is None
    header = journal.header(replace(meeting, seed=new_seed()) if make_seed else meeting)
    common = header.rpartition(b'"seed"')[0]
    if b"\n" not in data and (common.startswith(data) or data.startswith(common)):
        journal.Writer(path, 0).add(data := header)  # new, or killed within its first line
    kept = journal.parse(data, path)
    for field, value in vars(meeting).items():
        theirs = getattr(kept.meeting, field)
        if value != theirs and not (field == "seed" and make_seed):
            shown = ",".join(theirs) if isinstance(theirs, list) else str(theirs)
            raise InputError(
                f"{path} line 1: this journal is from another election, with --{field} "
                f"{names.quoted(shown)}. It is untouched. Give the same flags, or a new --journal."
            )
    if make_seed:
        note(f"the order's seed is {kept.meeting.seed}, which the journal records.")
    return kept


def _resumed(kept: journal.Journal, path: str) -> LiveVote:
    vote = LiveVote(**vars(kept.meeting))
    for question, voter, candidate, line in kept.answers:
        if (
            question != vote.question
            or voter not in vote.next_voters
            or candidate not in vote.choices
        ):
            raise InputError(f"{path} line {line}: this answer cannot follow the ones before it.")
        vote.answer(voter, candidate)
    if kept.answers:
        note(f"resuming from {path}, which holds {plural(len(kept.answers), 'answer')}.")
    return vote
