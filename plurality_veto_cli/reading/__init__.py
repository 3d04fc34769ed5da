"""Reading in three steps: detect a plan, follow it, and doubt the outcome."""

from collections.abc import Sequence
from contextlib import closing
from functools import partial

from plurality_veto_cli import progress
from plurality_veto_cli.ballots import follow
from plurality_veto_cli.ballots.assembly import assemble
from plurality_veto_cli.ballots.marks import Marked
from plurality_veto_cli.ballots.naming import Aliases, Effects, Naming
from plurality_veto_cli.ballots.plan import ABSENT, PAPER, Plan
from plurality_veto_cli.ballots.source import File, Given, open_all
from plurality_veto_cli.detect import detect, spellings
from plurality_veto_cli.detect.finding import Finding, NoSuchContest
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.names import key, listing, quoted
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.profile import Input, Profile
from plurality_veto_cli.reading import advice, ahead, description, doubts

_TRIED_ROWS = 2_000


class Stopped(InputError):
    """A doubt makes the count nonsense. `profile` is what would have been counted."""

    profile: Profile


def read_files(files: Sequence[File], options: ReadOptions) -> Profile:
    """The one election that the files hold."""
    with open_all(files) as sources:
        return read_or_advise(sources, options)


def read_or_advise(sources: Sequence[Given], options: ReadOptions) -> Profile:
    try:
        return read_sources(sources, options)
    except InputError as error:
        trial = partial(read_sources, sources, most_rows=_TRIED_ROWS)
        raise advice.given(error, options, trial) from None


def read_sources(
    sources: Sequence[Given],
    options: ReadOptions,
    *,
    plans: Sequence[Plan] | None = None,
    paper: bool = False,
    most_rows: int | None = None,
    by_name: bool = True,
) -> Profile:
    """Follow `plans`, or else those that detection gives. `paper` keeps what finds each ballot."""
    wanted = {*PAPER} if paper else set()
    wanted |= {"by", key(options.by)} if options.by else set()
    words = Naming(options, Aliases(options), Effects()).no_mark
    findings, files, lacking = [], [], []
    with closing(ahead.in_turn(sources)) as ready:
        for index, source in enumerate(ready):
            with progress.watch(f"Reading {source.name}"):
                content = source.content
                try:
                    found = (
                        Finding(plans[index], []) if plans else detect(content, options, by_name)
                    )
                except NoSuchContest as error:
                    lacking.append(error)
                    note = f"{content.label} has no such contest, and so gives no ballots."
                    found = Finding(Plan(layout=ABSENT), ["it has only other contests"], [note])
                file = Marked(content.label, found.plan, wanted, most_rows)
                file.no_rank_words = words
                follow(content, file)
                content.memo.clear()
            findings.append(found)
            files.append(file)
    if not any(file.rows for file in files):
        raise lacking[0] if lacking else _no_ballots(files)
    if not plans:
        spellings.revise(findings, files, options)
    inputs = []
    for source, found, file in zip(sources, findings, files, strict=True):
        file.notes[:0] = found.notes
        file.has_fields |= {*found.unread, *(c.role for c in found.plan.with_role(*PAPER))}
        _keep_by(file, options.by)
        if paper and sum(bool(other.rows) for other in files) > 1:
            file.fields["file"] = [source.name] * len(file.rows)
        read_as = description.of(found)
        inputs.append(
            Input(source.name, source.sha256, read_as, found.plan.to_json(), found.evidence)
        )
    with progress.watch("Cleaning the ballots"):
        profile, sample = assemble(files, inputs, options)
    if refusal := doubts.look_over(profile, files, sample, options):
        stopped = Stopped(str(refusal))
        stopped.profile = profile
        raise stopped.offering(*refusal.offers, otherwise=refusal.otherwise, last=refusal.last)
    return profile


def _no_ballots(files: Sequence[Marked]) -> InputError:
    if files[0].id_names:
        return InputError(
            f"{files[0].label}: this is a table of candidates' names. Give the ballots' file too."
        )
    return InputError(f"{files[0].label}: there are no ballots in this file.")


def _keep_by(file: Marked, by: str | None) -> None:
    """Put the field that `--by` names under "by"."""
    if by is None or "by" in file.fields or not file.rows:
        return
    if key(by) in ("id", "voter") and any(file.voters):
        file.fields["by"] = file.voters + [""] * (len(file.rows) - len(file.voters))
    elif key(by) in file.fields:
        file.fields["by"] = file.fields[key(by)]
    else:
        has = sorted(file.has_fields | ({"id"} if any(file.voters) else set()))
        choice = f"It has {listing(map(quoted, has), 40)}." if has else "It has only the rankings."
        raise InputError(f"{file.label}: --by: this file has no {quoted(by)}. {choice}")
