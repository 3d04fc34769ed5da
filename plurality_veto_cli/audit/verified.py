"""What `margin` and `audit` start from: a verified result or folder, and each contest's margin."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from plurality_veto_cli.analysis.margin import Margin, NoMargin, prove_margin
from plurality_veto_cli.audit.unpublished_files import read_unpublished_files
from plurality_veto_cli.audit.voided import count_voided
from plurality_veto_cli.checker.core.claims import FalseClaim
from plurality_veto_cli.checker.verify import ObserverInputs
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.audit_record import NO_MARGIN, NOT_NEEDED, FileUsed, UnauditedContest
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.summary import SUMMARY
from plurality_veto_cli.options.audit import AuditOptions
from plurality_veto_cli.publish.checking.announced import options_for
from plurality_veto_cli.publish.checking.any_result import check_result, require_original_files
from plurality_veto_cli.publish.checking.contest import RebuiltContest
from plurality_veto_cli.publish.checking.folder import CheckedFolder, check_folder
from plurality_veto_cli.reading.detection import choose_contest
from plurality_veto_cli.reading.sources.files import BallotFile, open_file, paths_among
from plurality_veto_cli.text import names

_PUBLISHED_BALLOTS_FIND_NO_PAPER = (
    "published ballots have no ids, and may be in another order than the paper. To audit them, "
    "give the whole folder and the original files: plurality-veto audit DIR FILE..."
)


@dataclass(frozen=True)
class ProvedContest:
    """A verified contest that has a margin."""

    name: str
    margin: Margin
    records: Profile
    """Its ballots in the order of the original files; or, without those, as published."""
    options: Mapping[str, Any]
    """All those of its reading and its count, as they are recorded."""
    effects: list[str]
    doubts: list[str]
    voided: int
    announced_terms: Mapping[str, str]
    """What an election file has for it under `audit:`."""


@dataclass(frozen=True)
class VerifiedElection:
    """A verified result, as an election of one contest; or a verified folder."""

    label: str
    is_a_folder: bool
    title: str
    contests: Sequence[ProvedContest | UnauditedContest]
    """Those that were asked for."""
    other_contests: list[str]
    every_record: Sequence[Profile]
    """The originals as each contest reads them, whether it was asked for or not."""
    count_seeds: Sequence[str]
    inputs: list[FileUsed]
    """The result or the summary, and then the ballot files."""
    election_file: ElectionFile | None
    notes: list[str]
    doubts: list[str]

    @property
    def proved(self) -> list[ProvedContest]:
        """The contests asked for that have a margin."""
        return [contest for contest in self.contests if isinstance(contest, ProvedContest)]

    @property
    def unaudited(self) -> list[UnauditedContest]:
        """The contests asked for that need no audit, or can have none."""
        return [contest for contest in self.contests if isinstance(contest, UnauditedContest)]

    @property
    def originals(self) -> list[FileUsed]:
        """The ballot files, each with its hash."""
        return self.inputs[1:]

    @property
    def unit(self) -> str:
        """The word for what an audit numbers, which heads that column of its list."""
        return "card" if self.is_a_folder else "ballot"


def verify_for_audit(
    result: str | Mapping[str, Any],
    files: Sequence[BallotFile] | Profile,
    options: AuditOptions,
    *,
    keep_locations: bool = False,
) -> VerifiedElection:
    """Verify a result or a folder, and prove its margins. Raise `FalseClaim` if it is wrong."""
    observer = ObserverInputs(options.election, options.count_seed, options.roll, "--count-seed")
    if not (isinstance(result, str) and os.path.isdir(result)):
        return _verify_result(
            result, files, observer, options.contest, keep_locations=keep_locations
        )
    files = require_original_files(result, files)
    checked, paths = (
        check_folder(result, files, observer, keep_locations=keep_locations),
        paths_among(files),
    )
    if checked.verdict.verified:
        return _election_of_a_folder(
            result, checked, options.contest, paths if keep_locations else ()
        )
    if files:
        file_names = names.listing(paths) or "these files"
        raise InputError(
            f"{result} does not verify against {file_names}. {checked.verdict.problem}"
        )
    raise FalseClaim(str(checked.verdict.problem))


def _verify_result(
    result: str | Mapping[str, Any],
    files: Sequence[BallotFile] | Profile,
    observer: ObserverInputs,
    wanted_contests: Sequence[str],
    *,
    keep_locations: bool,
) -> VerifiedElection:
    """Verify one result and prove its margin, and return it as an election of one contest."""
    checked = check_result(result, files, observer, keep_locations=keep_locations)
    verdict, election_file = checked.verdict, checked.election_file
    if not verdict.verified:
        raise FalseClaim(str(verdict.problem))
    margin = prove_margin(checked)
    reading = margin.profile.reading
    for name in wanted_contests:
        choose_contest(checked.label, [reading.title], name)
    contest = ProvedContest(
        name=reading.title,
        margin=margin,
        records=margin.profile,
        options=verdict.options,
        effects=verdict.effects,
        doubts=verdict.doubts,
        voided=count_voided(reading.set_aside),
        announced_terms=checked.announced.audit if checked.announced else {},
    )
    file_name = os.path.basename(result) if isinstance(result, str) else ""
    inputs = [FileUsed("result", file_name, checked.sha256)]
    inputs += [FileUsed("file", source.name, source.sha256) for source in reading.inputs]
    is_cut_off_from_the_paper = keep_locations and checked.is_in_a_published_folder
    advice = [_PUBLISHED_BALLOTS_FIND_NO_PAPER] if is_cut_off_from_the_paper else []
    return VerifiedElection(
        label=checked.label,
        is_a_folder=False,
        title=(election_file and election_file.settings.get("title")) or "",
        contests=[contest],
        other_contests=[],
        every_record=[margin.profile],
        count_seeds=[verdict.options["seed"]] if "seed" in verdict.options else [],
        inputs=inputs,
        election_file=election_file,
        notes=[*verdict.notes, *advice],
        doubts=verdict.doubts,
    )


def _election_of_a_folder(
    path: str, checked: CheckedFolder, wanted_contests: Sequence[str], files: Sequence[str]
) -> VerifiedElection:
    """Return a verified folder's contests. `files` are given if their cards are wanted."""
    assert checked.folder
    summary, contests = checked.folder.summary, checked.contests
    titles = [contest.line.contest for contest in contests]
    chosen = {choose_contest(path, titles, name) for name in wanted_contests} or range(len(titles))
    # The folder has been held against the observer's file, so the two agree wherever both speak.
    announcing = checked.folder.election or checked.election
    with open_file(os.path.join(path, SUMMARY)) as source:
        inputs = [FileUsed("summary", SUMMARY, source.sha256)]
    inputs += [FileUsed("file", file.name, file.sha256) for file in summary.inputs]
    published = list(filter(None, map(_as_scanned, contests)))
    unpublished = read_unpublished_files(files, published) if files else ()
    return VerifiedElection(
        label=path,
        is_a_folder=True,
        title=summary.title,
        contests=[_contest_of_a_folder(contests[index], announcing) for index in sorted(chosen)],
        other_contests=[title for index, title in enumerate(titles) if index not in chosen],
        every_record=[*published, *unpublished],
        count_seeds=_count_seeds(contests),
        inputs=inputs,
        election_file=checked.election or checked.folder.election,
        notes=checked.verdict.notes,
        doubts=checked.verdict.doubts,
    )


def _count_seeds(contests: Sequence[RebuiltContest]) -> list[str]:
    """Return the seeds with which any of a folder's contests were counted."""
    recorded = [contest.checked.verdict.options for contest in contests if contest.checked]
    return [options["seed"] for options in recorded if "seed" in options]


def _as_scanned(contest: RebuiltContest) -> Profile | None:
    """Return a contest's ballots in the order of the original files, if those are at hand."""
    records = contest.records or contest.rebuilt.original
    return records and (records.reading.as_scanned or records)


def _contest_of_a_folder(
    contest: RebuiltContest, election_file: ElectionFile | None
) -> ProvedContest | UnauditedContest:
    """Return a folder's contest with its margin proved, or with the reason why it has no audit."""
    line, checked = contest.line, contest.checked
    voided = count_voided(line.ballots.set_aside)

    def unaudited(outcome: str, reason: str) -> UnauditedContest:
        return UnauditedContest(
            outcome=outcome,
            contest=line.contest,
            reason=reason,
            winners=line.winners,
            elected=line.elected,
            undecided=line.undecided,
            drawn=line.drawn,
            read=line.ballots.read,
            voided=voided,
        )

    if checked is None or checked.profile is None:
        return unaudited(NOT_NEEDED, "no ballot ranks anyone.")
    if len(line.elected) == len(checked.profile.candidates):
        return unaudited(NOT_NEEDED, "there are no more candidates than seats, so it is unopposed.")
    try:
        margin = prove_margin(checked)
    except NoMargin as refusal:
        return unaudited(NO_MARGIN, refusal.reason)
    return ProvedContest(
        name=line.contest,
        margin=margin,
        records=_as_scanned(contest) or margin.profile,
        options={**checked.verdict.options, **line.options},
        effects=list(contest.effects),
        doubts=list(dict.fromkeys([*line.doubts, *contest.rebuilt.line.doubts])),
        voided=voided,
        announced_terms=options_for(election_file, line).audit if election_file else {},
    )
