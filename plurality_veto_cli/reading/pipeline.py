"""Reading in four steps: detect a plan, follow it, settle the names, and doubt the outcome."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from plurality_veto_cli import progress
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading import advice, contests, plan_in_words
from plurality_veto_cli.reading.assembly import sorting
from plurality_veto_cli.reading.assembly.profile import assemble
from plurality_veto_cli.reading.assembly.settling_names import settle_names
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.ballots.naming import (
    Aliases,
    EffectRecorder,
    NameResolver,
    SettledNames,
)
from plurality_veto_cli.reading.detection import Detection, NoSuchContest
from plurality_veto_cli.reading.doubts import all_doubts
from plurality_veto_cli.reading.doubts.statistics import NameStatistics
from plurality_veto_cli.reading.formats.dispatch import detect, read_as_planned
from plurality_veto_cli.reading.plan import ABSENT, MATCHING, PAPER, Plan
from plurality_veto_cli.reading.sources.files import (
    BallotFile,
    Content,
    InputFile,
    Source,
    open_all,
)
from plurality_veto_cli.text.names import comparison_key, listing, quoted


class StoppedByDoubt(InputError):
    """A doubt makes the count nonsense. `profile` is what would have been counted."""

    profile: Profile


class NoBallots(InputError):
    """The files are sound, and no record has the contest."""


def read_files(files: Sequence[BallotFile], options: ReadOptions) -> Profile:
    """The one election that the files hold."""
    with open_all(files) as sources:
        return read_or_advise(sources, options)


def read_or_advise(sources: Sequence[InputFile], options: ReadOptions) -> Profile:
    try:
        return read_sources(sources, options)
    except InputError as error:
        raise _advised(error, sources, options) from None


def _advised(error: InputError, sources: Sequence[InputFile], options: ReadOptions) -> InputError:
    trial = partial(read_sources, sources, most_rows=advice.TRIED_ROWS)
    return advice.add_tested_advice(error, options, trial)


def ranked_contests(sources: Sequence[InputFile], options: ReadOptions) -> list[str]:
    """Their names, if the files hold several. Otherwise none."""
    try:
        by_file = contests.titles_by_file(sources, options)
    except InputError as error:
        raise _advised(error, sources, options) from None
    titles = list({comparison_key(title): title for titles in by_file for title in titles}.values())
    if len(titles) < 2:
        return []
    if any(len(titles) > 1 for titles in by_file):
        return titles
    try:  # the parts of one contest may each spell its name in their own way
        read_sources(sources, options, most_rows=advice.TRIED_ROWS)
    except StoppedByDoubt as stopped:
        if any(doubt.kind == "contests" for doubt in stopped.profile.reading.doubts):
            return titles
    except InputError:
        pass  # reading it as one contest will say what is wrong
    return []


def read_contests(
    sources: Sequence[InputFile], each: Sequence[ReadOptions], keep_locations: bool = False
) -> Iterator[Profile | InputError]:
    """For each contest, its ballots or what is wrong with them. A file is gone through once."""
    readings = [ContestReader(options, keep_locations) for options in each]
    failed: dict[ContestReader, InputError] = {}
    for source in sources:
        with progress.watch(f"Reading {source.name}"):
            content, going = source.content, []
            for reading in readings:
                if reading not in failed:
                    try:
                        reading.plan_for(content)
                        going.append(reading)
                    except InputError as error:
                        failed[reading] = error
            failed |= _followed(content, going)
            content.memo.clear()
    while readings:
        reading = readings.pop(0)
        try:
            if reading in failed:
                raise failed[reading]
            yield reading.finish(sources)
        except InputError as error:
            yield _advised(error, sources, reading.options)


def _followed(
    content: Content, readings: list["ContestReader"]
) -> dict["ContestReader", InputError]:
    """After an error, each contest is read by itself, to find whose it is."""
    try:
        read_as_planned(content, [reading.files[-1] for reading in readings])
        return {}
    except InputError as error:
        if len(readings) == 1:
            return {readings[0]: error}
    failed: dict[ContestReader, InputError] = {}
    for reading in readings:
        reading.files[-1] = reading.unfilled(content, reading.findings[-1])
        failed |= _followed(content, [reading])
    return failed


def read_sources(
    sources: Sequence[InputFile],
    options: ReadOptions,
    *,
    plans: Sequence[Plan] | None = None,
    keep_locations: bool = False,
    most_rows: int | None = None,
    by_name: bool = True,
) -> Profile:
    """Follow `plans`, or else those that detection gives. `keep_locations` is for an audit."""
    reading = ContestReader(options, keep_locations, most_rows)
    for index, source in enumerate(sources):
        with progress.watch(f"Reading {source.name}"):
            content = source.content
            reading.plan_for(content, plans[index] if plans else None, by_name)
            read_as_planned(content, reading.files[-1:])
            content.memo.clear()
    return reading.finish(sources, is_detected=not plans)


def read_supplied_marks(
    fill: Callable[[RawBallots], None], source: Source, plan: Plan, options: ReadOptions
) -> Profile:
    """Return the election whose marks `fill` adds, in place of detection and a format's reader."""
    reading = ContestReader(options)
    reading.plan_for(source, plan)
    fill(reading.files[0])
    return reading.finish([source])


class ContestReader:
    """One contest, with a plan and the marks for each of the files so far."""

    def __init__(
        self, options: ReadOptions, keep_locations: bool = False, most_rows: int | None = None
    ) -> None:
        self.options, self._most_rows = options, most_rows
        self.findings: list[Detection] = []
        self.files: list[RawBallots] = []
        self._lacking: list[NoSuchContest] = []
        self._no_rank_words = NameResolver(
            options, Aliases(options.alias), EffectRecorder()
        ).no_mark
        self._wanted = set(PAPER) if keep_locations else set()
        if options.by:
            self._wanted |= {"by", comparison_key(options.by)}
        if self._wanted & {"batch", "tabulator"}:
            self._wanted |= {"tabulator", "other_id"}  # ES&S has the one within the other

    def unfilled(self, content: Content, found: Detection) -> RawBallots:
        """Return the record that a file's reader is to fill in."""
        file = RawBallots(
            content.label, found.plan, self._wanted, self._most_rows, self._no_rank_words
        )
        file.notes += found.notes
        return file

    def plan_for(self, content: Content, plan: Plan | None = None, by_name: bool = True) -> None:
        """A file without the contest is no fault, if another has it."""
        try:
            found = Detection(plan) if plan else detect(content, self.options, by_name)
        except NoSuchContest as error:
            self._lacking.append(error)
            found = _without_the_contest(content.label)
        self.findings.append(found)
        self.files.append(self.unfilled(content, found))

    def finish(self, sources: Sequence[InputFile], is_detected: bool = True) -> Profile:
        options, findings, files = self.options, self.findings, self.files
        for index in contests.of_another_contest(findings, files, options.contest):
            findings[index] = _without_the_contest(files[index].label)
            files[index] = self.unfilled(sources[index].content, findings[index])
        if not any(file.rows for file in files):
            raise self._lacking[0] if len(self._lacking) == len(files) else _no_ballots(files)
        recorded = [SettledNames.recorded_with(file.plan) for file in files]
        settled = settle_names(files, options) if is_detected else recorded
        inputs = list(map(self._input, sources, findings, files, settled))
        parts = zip(findings, settled, files, strict=True)
        unread = [[*found.unread, *names.unread, *file.unread] for found, names, file in parts]
        with progress.watch("Cleaning the ballots"):
            profile, sample, screening = assemble(files, settled, inputs, options)
        if refusal := all_doubts.record_doubts(
            NameStatistics(profile, files, unread, sample, screening, options)
        ):
            stopped = StoppedByDoubt(str(refusal))
            stopped.profile = sorting.as_asked(profile, options)
            raise stopped.offering(*refusal.offers, otherwise=refusal.otherwise, last=refusal.last)
        return sorting.as_asked(profile, options)

    def _input(
        self, source: InputFile, found: Detection, file: RawBallots, names: SettledNames
    ) -> InputDescription:
        """Keep the fields that are wanted of a file, and describe it."""
        by = self.options.by
        _keep_by(file, by, found)
        if by and comparison_key(by) == "batch":
            _tell_batches_apart(file)
        read_as, plan = plan_in_words.describe_plan(found), names.beside(found.plan).to_json()
        return InputDescription(
            source.name,
            source.sha256,
            read_as,
            plan,
            [*found.evidence, *names.evidence],
            found.guessed,
            found.other_questions,
            len(file.rows),
            any(file.voters) or bool(found.ignored or found.plan.with_role(*MATCHING)),
            file.other_cards,
        )


def same_ballots(one: Profile, other: Profile) -> bool:
    """Whether two readings of some files found the same election."""

    def facts(profile: Profile) -> tuple[object, ...]:
        reading = profile.reading
        rankings = [profile.rankings[row] for row in profile.rows]
        about = (
            reading.title,
            reading.seats,
            reading.set_aside,
            reading.marks_discarded,
            reading.fields.get("by"),
        )
        return profile.candidates, rankings, profile.weights, profile.voters, about

    return facts(one) == facts(other)


def _without_the_contest(label: str) -> Detection:
    note = f"{label} has no such contest, and so gives no ballots."
    return Detection(Plan(layout=ABSENT), ["it has only other contests"], [note])


def _no_ballots(files: Sequence[RawBallots]) -> InputError:
    if files[0].id_names:
        return InputError(
            f"{files[0].label}: this is a table of candidates' names. Give the ballots' file too."
        )
    file = next(file for file in files if file.plan.layout != ABSENT)
    which = f"for {quoted(file.plan.contest)} " if file.plan.contest else ""
    return NoBallots(f"{file.label}: there are no ballots {which}in this file.")


def _keep_by(file: RawBallots, by: str | None, found: Detection) -> None:
    """Put the field that `--by` names under "by"."""
    if by is None or "by" in file.fields or not file.rows:
        return
    if comparison_key(by) in ("id", "voter") and any(file.voters):
        file.fields["by"] = file.voters + [""] * (len(file.rows) - len(file.voters))
    elif comparison_key(by) in file.fields:
        file.fields["by"] = file.fields[comparison_key(by)]
    else:
        in_the_plan = {*found.ignored, *(c.role for c in found.plan.with_role(*PAPER))}
        has = sorted(file.has_fields | in_the_plan | ({"id"} if any(file.voters) else set()))
        choice = f"It has {listing(map(quoted, has), 40)}." if has else "It has only the rankings."
        raise InputError(f"{file.label}: --by: this file has no {quoted(by)}. {choice}")


def _tell_batches_apart(file: RawBallots) -> None:
    """Each tabulator may number its own batches."""
    if "by" not in file.fields or "tabulator" not in file.fields:
        return
    pairs = list(zip(file.fields["tabulator"], file.fields["by"], strict=True))
    if len(set(pairs)) > len(set(file.fields["by"])):
        file.fields["by"] = [f"{tabulator}-{batch}" for tabulator, batch in pairs]
