"""Reading in four steps: detect a plan, follow it, settle the names, and doubt the outcome.

What only errors or some options need is imported late, so that a plain count starts sooner.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from plurality_veto_cli import progress
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading import plan_in_words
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
from plurality_veto_cli.reading.plan import ABSENT_LAYOUT, IDENTITY_ROLES, LOCATION_ROLES, Plan
from plurality_veto_cli.reading.sources.files import (
    BallotFile,
    Content,
    InputFile,
    Source,
    open_all,
)
from plurality_veto_cli.text.names import comparison_key, listing, quoted

PlanFinder = Callable[[Content, ReadOptions], Detection]
NameSettler = Callable[[Sequence[RawBallots], ReadOptions], list[SettledNames]]


class StoppedByDoubt(InputError):
    """The refusal of a reading that a doubt makes nonsense. `profile` is what would be counted."""

    profile: Profile


class NoBallots(InputError):
    """The error for sound files in which no record has the contest."""


def read_files(files: Sequence[BallotFile], options: ReadOptions) -> Profile:
    """Open some ballot files, and return the one election that they hold."""
    with open_all(files) as sources:
        return read_or_advise(sources, options)


def read_or_advise(sources: Sequence[InputFile], options: ReadOptions) -> Profile:
    """Return the election in some open files, or raise an error that says which flags help."""
    try:
        return read_election(sources, options)
    except InputError as error:
        raise _with_advice(error, sources, options) from None


def read_election(
    sources: Sequence[InputFile], options: ReadOptions, *, keep_locations: bool = False
) -> Profile:
    """Detect how each file is laid out, and return the election that they hold together.

    `keep_locations` keeps the fields by which an audit finds each paper ballot.
    """
    reader = ContestReader(options, keep_locations=keep_locations)
    for source in sources:
        reader.read_file(source, detect)
    return reader.finish(settle_names)


def read_ignoring_file_names(
    sources: Sequence[InputFile], options: ReadOptions, *, keep_locations: bool = False
) -> Profile:
    """Return the election as `read_election` does, but detect formats from the content alone."""
    reader = ContestReader(options, keep_locations=keep_locations)
    for source in sources:
        reader.read_file(source, partial(detect, by_name=False))
    return reader.finish(settle_names)


def read_by_recorded_plans(
    sources: Sequence[InputFile],
    options: ReadOptions,
    plans: Sequence[Plan],
    *,
    keep_locations: bool = False,
) -> Profile:
    """Return the election that a result's plans give, one for each file. Nothing is detected."""
    reader = ContestReader(options, keep_locations=keep_locations)
    for source, plan in zip(sources, plans, strict=True):
        reader.read_file(source, _stating(plan))
    return reader.finish(_names_as_recorded)


def _read_first_rows(sources: Sequence[InputFile], options: ReadOptions) -> Profile:
    """Return the election in the first rows of each table, as a quick trial of some options."""
    from plurality_veto_cli.reading.advice import TRIED_ROWS

    reader = ContestReader(options, most_rows=TRIED_ROWS)
    for source in sources:
        reader.read_file(source, detect)
    return reader.finish(settle_names)


def read_supplied_marks(
    fill: Callable[[RawBallots], None], source: Source, plan: Plan, options: ReadOptions
) -> Profile:
    """Return the election whose marks `fill` adds, in place of detection and a format's reader."""
    reader = ContestReader(options)
    reader.plan_file(source, _stating(plan))
    fill(reader.files[0])
    return reader.finish(settle_names)


def _stating(plan: Plan) -> PlanFinder:
    """Return a stand-in for detection, which always gives this plan."""
    return lambda content, options: Detection(plan)


def _names_as_recorded(files: Sequence[RawBallots], options: ReadOptions) -> list[SettledNames]:
    """Return what each file's recorded plan says that its written names mean."""
    return [SettledNames.from_recorded_plan(file.plan) for file in files]


def _with_advice(
    error: InputError, sources: Sequence[InputFile], options: ReadOptions
) -> InputError:
    """Return the error, with those of its offers of flags that work on the files' first rows."""
    from plurality_veto_cli.reading.advice import add_tested_advice

    return add_tested_advice(error, options, partial(_read_first_rows, sources))


def ranked_contest_titles(sources: Sequence[InputFile], options: ReadOptions) -> list[str]:
    """Return the titles of the files' ranked contests if there are several, and otherwise []."""
    from plurality_veto_cli.reading.contests import titles_by_file

    try:
        by_file = titles_by_file(sources, options)
    except InputError as error:
        raise _with_advice(error, sources, options) from None
    distinct = {comparison_key(title): title for titles in by_file for title in titles}
    if len(distinct) < 2:
        return []
    one_file_has_several = any(len(titles) > 1 for titles in by_file)
    if one_file_has_several or _hold_different_contests(sources, options):
        return list(distinct.values())
    return []


def _hold_different_contests(sources: Sequence[InputFile], options: ReadOptions) -> bool:
    """Whether files with different titles also have different candidates.

    The parts of one contest may each spell its title in their own way.
    """
    try:
        _read_first_rows(sources, options)
    except StoppedByDoubt as stopped:
        return any(doubt.kind == "contests" for doubt in stopped.profile.reading.doubts)
    except InputError:
        pass  # reading them as one contest will say what is wrong
    return False


def read_contests(
    sources: Sequence[InputFile], each: Sequence[ReadOptions], *, keep_locations: bool = False
) -> Iterator[Profile | InputError]:
    """Yield each contest's ballots, or what is wrong with them, going through each file once.

    `each` has the options for each contest.
    """
    readers = [ContestReader(options, keep_locations=keep_locations) for options in each]
    errors: dict[ContestReader, InputError] = {}
    for source in sources:
        with progress.watch(f"Reading {source.name}"):
            errors |= _read_file_together(source, [r for r in readers if r not in errors])
    while readers:
        reader = readers.pop(0)  # so that its marks are freed before the next are cleaned
        try:
            if reader in errors:
                raise errors[reader]
            yield reader.finish(settle_names)
        except InputError as error:
            yield _with_advice(error, sources, reader.options)


def _read_file_together(
    source: InputFile, readers: Sequence["ContestReader"]
) -> dict["ContestReader", InputError]:
    """Read one file for several contests, and return the error of each contest that fails."""
    content = source.content  # a file that cannot be opened is no one contest's error
    errors: dict[ContestReader, InputError] = {}
    for reader in readers:
        try:
            reader.plan_file(source, detect)
        except InputError as error:
            errors[reader] = error
    errors |= _follow_plans(content, [reader for reader in readers if reader not in errors])
    content.memo.clear()
    return errors


def _follow_plans(
    content: Content, readers: Sequence["ContestReader"]
) -> dict["ContestReader", InputError]:
    """Fill in each reader's latest file in one pass, and return the error of each that fails.

    After an error, each contest is read again by itself, to find whose it is.
    """
    try:
        read_as_planned(content, [reader.files[-1] for reader in readers])
        return {}
    except InputError as error:
        if len(readers) == 1:
            return {readers[0]: error}
    errors: dict[ContestReader, InputError] = {}
    for reader in readers:
        reader.restart_file()
        errors |= _follow_plans(content, [reader])
    return errors


class ContestReader:
    """Gathers one contest's marks from file after file, and then makes a profile of them."""

    def __init__(
        self, options: ReadOptions, *, keep_locations: bool = False, most_rows: int | None = None
    ) -> None:
        self.options, self._most_rows = options, most_rows
        self._sources: list[InputFile] = []
        self._detections: list[Detection] = []
        self.files: list[RawBallots] = []
        self._missing_contest: list[NoSuchContest] = []
        """The error for each file that has only other contests."""
        resolver = NameResolver(options, Aliases(options.alias), EffectRecorder())
        self._no_rank_words = resolver.no_mark_words
        self._wanted_fields = set(LOCATION_ROLES) if keep_locations else set()
        if options.by:
            self._wanted_fields |= {"by", comparison_key(options.by)}
        if self._wanted_fields & {"batch", "tabulator"}:
            self._wanted_fields |= {"tabulator", "other_id"}  # ES&S has the one within the other

    def read_file(self, source: InputFile, find_plan: PlanFinder) -> None:
        """Find a file's plan, and read its marks by that plan."""
        with progress.watch(f"Reading {source.name}"):
            self.plan_file(source, find_plan)
            read_as_planned(source.content, self.files[-1:])
            source.content.memo.clear()

    def plan_file(self, source: InputFile, find_plan: PlanFinder) -> None:
        """Find a file's plan, and append to `files` the empty record that its marks will fill.

        A file without the contest is no fault, if another has it.
        """
        label = source.content.label
        try:
            detection = find_plan(source.content, self.options)
        except NoSuchContest as error:
            self._missing_contest.append(error)
            detection = _without_the_contest(label)
        self._sources.append(source)
        self._detections.append(detection)
        self.files.append(self._empty_file(label, detection))

    def restart_file(self) -> None:
        """Drop whatever has been read of the latest file, and keep its plan."""
        self.files[-1] = self._empty_file(self.files[-1].label, self._detections[-1])

    def _empty_file(self, label: str, detection: Detection) -> RawBallots:
        """Return the record that a format's reader is to fill in."""
        file = RawBallots(
            label, detection.plan, self._wanted_fields, self._most_rows, self._no_rank_words
        )
        file.notes += detection.notes
        return file

    def finish(self, settle: NameSettler) -> Profile:
        """Settle the names, clean the ballots and return the profile, unless a doubt stops it."""
        options, detections, files = self.options, self._detections, self.files
        if options.contest:
            self._drop_other_contests(options.contest)
        if not any(file.rows for file in files):
            all_lack_it = len(self._missing_contest) == len(files)
            raise self._missing_contest[0] if all_lack_it else _no_ballots_error(files)
        settled = settle(files, options)
        if options.by is not None:
            for file, detection in zip(files, detections, strict=True):
                _keep_by_field(file, options.by, detection)
        inputs = list(map(_describe_input, self._sources, detections, files, settled))
        unread = [
            [*detection.unread, *names.unread, *file.unread]
            for detection, names, file in zip(detections, settled, files, strict=True)
        ]
        with progress.watch("Cleaning the ballots"):
            profile, sample, screening = assemble(files, settled, inputs, options)
        refusal = all_doubts.record_doubts(
            NameStatistics(profile, files, unread, sample, options), screening
        )
        if options.sort_ballots:
            from plurality_veto_cli.reading.assembly import sorting

            profile = sorting.sort_by_ranking(profile)
        if refusal:
            stopped = StoppedByDoubt(str(refusal))
            stopped.profile = profile
            raise stopped.offering(*refusal.offers, otherwise=refusal.otherwise, last=refusal.last)
        return profile

    def _drop_other_contests(self, wanted: str) -> None:
        """Empty each file in which `--contest` matched only the title of another contest."""
        from plurality_veto_cli.reading.contests import files_of_another_contest

        for index in files_of_another_contest(self._detections, self.files, wanted):
            label = self.files[index].label
            self._detections[index] = _without_the_contest(label)
            self.files[index] = self._empty_file(label, self._detections[index])


def have_same_ballots(one: Profile, other: Profile) -> bool:
    """Whether two readings of some files found the same election."""

    def facts(profile: Profile) -> tuple[object, ...]:
        reading = profile.reading
        return (
            profile.candidates,
            [profile.rankings[ranking] for ranking in profile.rows],
            profile.weights,
            profile.voters,
            reading.title,
            reading.seats,
            reading.set_aside,
            reading.marks_discarded,
            reading.fields.get("by"),
        )

    return facts(one) == facts(other)


def _describe_input(
    source: InputFile, detection: Detection, file: RawBallots, settled: SettledNames
) -> InputDescription:
    """Return what a profile records of one file, and of how it was understood."""
    has_other_columns = bool(detection.ignored or detection.plan.with_role(*IDENTITY_ROLES))
    return InputDescription(
        name=source.name,
        sha256=source.sha256,
        read_as=plan_in_words.describe_plan(detection),
        plan=settled.added_to(detection.plan).to_json(),
        evidence=[*detection.evidence, *settled.evidence],
        guessed=detection.guessed,
        other_questions=detection.other_questions,
        rows=len(file.rows),
        may_name_voters=any(file.voters) or has_other_columns,
        other_cards=file.other_cards,
    )


def _without_the_contest(label: str) -> Detection:
    """Return the detection for a file that has only other contests. Its plan reads nothing."""
    note = f"{label} has no such contest, and so gives no ballots."
    return Detection(
        Plan(layout=ABSENT_LAYOUT), evidence=["it has only other contests"], notes=[note]
    )


def _no_ballots_error(files: Sequence[RawBallots]) -> InputError:
    """Return the error for files that were read, and gave no row at all."""
    if files[0].id_names:
        return InputError(
            f"{files[0].label}: this is a table of candidates' names. Give the ballots' file too."
        )
    file = next(file for file in files if file.plan.layout != ABSENT_LAYOUT)
    which = f"for {quoted(file.plan.contest)} " if file.plan.contest else ""
    return NoBallots(f"{file.label}: there are no ballots {which}in this file.")


def _keep_by_field(file: RawBallots, by: str, detection: Detection) -> None:
    """Put the field that `--by` names under "by" in a file's fields, or refuse if it has none."""
    key = comparison_key(by)
    if file.rows and "by" not in file.fields:
        if key in ("id", "voter") and any(file.voters):
            file.fields["by"] = file.voters + [""] * (len(file.rows) - len(file.voters))
        elif key in file.fields:
            file.fields["by"] = file.fields[key]
        else:
            raise _no_such_field_error(file, by, detection)
    if key == "batch":
        _tell_batches_apart(file)


def _no_such_field_error(file: RawBallots, by: str, detection: Detection) -> InputError:
    """Return the error for a `--by` that names no field of a file. It lists those that it has."""
    fields = {*file.has_fields, *detection.ignored}
    fields.update(column.role for column in detection.plan.with_role(*LOCATION_ROLES))
    if any(file.voters):
        fields.add("id")
    has = listing(map(quoted, sorted(fields)), 40) if fields else "only the rankings"
    return InputError(f"{file.label}: --by: this file has no {quoted(by)}. It has {has}.")


def _tell_batches_apart(file: RawBallots) -> None:
    """Put the tabulator before each batch in the field "by", if two use one batch number."""
    if "by" not in file.fields or "tabulator" not in file.fields:
        return
    pairs = list(zip(file.fields["tabulator"], file.fields["by"], strict=True))
    if len(set(pairs)) > len(set(file.fields["by"])):
        file.fields["by"] = [f"{tabulator}-{batch}" for tabulator, batch in pairs]
