"""The notes and warnings that whoever publishes is given about the election as a whole."""

from collections.abc import Iterable, Iterator, Sequence

from plurality_veto_cli.documents.contests import RunSettings
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.model.profile import InputDescription
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import CONTEST_OPTIONS, OPTIONS
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish.contest import CountedContest, gives_the_same_ballots
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text.names import comparison_key, full_listing, listing, quoted

_NEED_NO_ANNOUNCING = ("seed", "by", "contest")


def notes(contests: Sequence[CountedContest]) -> Iterator[str]:
    """Name each question that was not counted, and each person who is elected twice."""
    yield from _notes_on_what_is_not_counted(contests)
    yield from _notes_on_double_winners(contests)


def election_file_warnings(
    settings: RunSettings, sources: Sequence[InputFile], contests: Sequence[CountedContest]
) -> Iterator[str]:
    """Warn of each way in which `verify` may find that the folder is not as announced."""
    election = settings.election
    if not election:
        return
    if len(election.contest_settings) > len(contests):
        yield (
            "the election file announces other contests too, so verify will find that this "
            "folder lacks them. Leave out --contest, or give this one a file of its own."
        )
    unannounced = _find_unannounced_options(settings.typed, election)
    if bearing := _without_idle_options(unannounced, sources, contests):
        yield (
            f"the election file does not announce {listing(map(flag, bearing))}, so verify may "
            "find that the folder was not counted as announced. Put it in the file, and "
            "publish again."
        )


def _notes_on_what_is_not_counted(contests: Sequence[CountedContest]) -> Iterator[str]:
    """Name the questions and the ranked contests of each file that are not in the folder."""
    readings = [contest.original.reading for contest in contests if contest.original]
    published = {comparison_key(contest.line.contest) for contest in contests}
    for same_file in zip(*(reading.inputs for reading in readings), strict=True):
        if questions := _questions_not_counted(same_file):
            yield f"{same_file[0].name}: not counted, as no ranking: {full_listing(questions)}."
        if others := _contests_not_counted(same_file, published):
            yield f"{same_file[0].name}: not counted, as not asked for: {full_listing(others)}."


def _notes_on_double_winners(contests: Sequence[CountedContest]) -> Iterator[str]:
    """Name each person who is elected in more than one contest."""
    spellings: dict[str, str] = {}
    offices: dict[str, list[str]] = {}
    for contest in contests:
        for name in contest.result.elected if contest.result else ():
            spelling = spellings.setdefault(comparison_key(name), name)
            offices.setdefault(spelling, []).append(contest.line.contest)
    for name, titles in offices.items():
        if len(titles) > 1:
            yield (
                f"{name} is elected in {listing(titles)}. If that is not allowed, put withdraw in "
                "the later contest's entry, and publish again."
            )


def _questions_not_counted(same_file: Sequence[InputDescription]) -> list[str]:
    """Return a form's questions that no contest read, given the file as each of them read it."""
    columns = [column for source in same_file for column in (source.plan or {}).get("columns", ())]
    read = {column["number"] for column in columns}
    asked = {
        number: text for source in same_file for number, text in source.other_questions.items()
    }
    return list(dict.fromkeys(text for number, text in sorted(asked.items()) if number not in read))


def _contests_not_counted(same_file: Sequence[InputDescription], published: set[str]) -> list[str]:
    """Return the quoted titles of a file's ranked contests that were not published."""
    counted = published | {
        comparison_key(source.read_as.get("contest", "")) for source in same_file
    }
    titles = [title for source in same_file for title in source.read_as.get("contests", ())]
    return [
        quoted(title) for title in dict.fromkeys(titles) if comparison_key(title) not in counted
    ]


def _find_unannounced_options(typed: Iterable[str], election: ElectionFile) -> list[str]:
    """Return the options typed as flags that the election file lacks for some contest."""
    announced_by_contest = [
        election.settings | entry for entry in election.contest_settings or [{}]
    ]
    return [
        name
        for name in typed
        if name in CONTEST_OPTIONS and name not in _NEED_NO_ANNOUNCING
        if any(name not in announced for announced in announced_by_contest)
    ]


def _without_idle_options(
    options: Sequence[str], sources: Sequence[InputFile], contests: Sequence[CountedContest]
) -> Sequence[str]:
    """Leave out the options that stand in for detection, if the ballots are the same without."""
    steering = [name for name in options if OPTIONS[name].steers_detection or name == "candidates"]
    if steering and not any(_depends_on(steering, contest, sources) for contest in contests):
        return [name for name in options if name not in steering]
    return options


def _depends_on(
    options: Sequence[str], contest: CountedContest, sources: Sequence[InputFile]
) -> bool:
    """Whether a contest would have other ballots, or none, without these reading options."""
    left_out = (*options, "roll")
    rest = {name: value for name, value in contest.line.options.items() if name not in left_out}
    original = contest.original
    return original is not None and not gives_the_same_ballots(
        sources, ReadOptions(**rest), original
    )
