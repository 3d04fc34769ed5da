"""What whoever publishes is told about the election as a whole."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.documents.contests import Instructions
from plurality_veto_cli.model.profile import InputDescription
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import CONTEST_OPTIONS, OPTIONS
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.publish.contest import CountedContest, gives_the_same_ballots
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text.names import comparison_key, full_listing, listing, quoted


def notes(contests: Sequence[CountedContest]) -> Iterator[str]:
    """Name each question that was not counted, and each person who is elected twice."""
    readings = [contest.original.reading for contest in contests if contest.original]
    published = {comparison_key(contest.line.contest) for contest in contests}
    for same_file in zip(*(reading.inputs for reading in readings), strict=True):
        if questions := _questions_not_counted(same_file):
            yield f"{same_file[0].name}: not counted, as no ranking: {full_listing(questions)}."
        if others := _contests_not_counted(same_file, published):
            yield f"{same_file[0].name}: not counted, as not asked for: {full_listing(others)}."
    offices: dict[str, list[tuple[str, str]]] = {}
    for contest in contests:
        for name in contest.result.elected if contest.result else ():
            offices.setdefault(comparison_key(name), []).append((name, contest.line.contest))
    for held in offices.values():
        if len(held) > 1:
            yield (
                f"{held[0][0]} is elected in {listing(office for _, office in held)}. If that is "
                "not allowed, put withdraw in the later contest's entry, and publish again."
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
    counted = published | {
        comparison_key(source.read_as.get("contest", "")) for source in same_file
    }
    titles = [title for source in same_file for title in source.read_as.get("contests", ())]
    return [
        quoted(title) for title in dict.fromkeys(titles) if comparison_key(title) not in counted
    ]


def find_unannounced_flags(
    instructions: Instructions, sources: Sequence[InputFile], contests: Sequence[CountedContest]
) -> list[str]:
    """Return the flags that bear on a count, and that the election file does not have."""
    if not (election := instructions.election):
        return []
    every = [election.says | entry for entry in election.entries or [{}]]
    added = [
        name
        for name in instructions.typed
        if name in CONTEST_OPTIONS and name not in ("seed", "by", "contest")
        if any(name not in said for said in every)
    ]
    steering = [name for name in added if OPTIONS[name].steers_detection or name == "candidates"]
    if steering and not any(_depends_on(steering, contest, sources) for contest in contests):
        added = [name for name in added if name not in steering]
    return list(map(flag, added))


def _depends_on(
    options: Sequence[str], contest: CountedContest, sources: Sequence[InputFile]
) -> bool:
    """Whether a contest would have other ballots, or none, without these reading options."""
    rest = {k: v for k, v in contest.line.options.items() if k not in (*options, "roll")}
    original = contest.original
    return original is not None and not gives_the_same_ballots(
        sources, ReadOptions(**rest), original
    )
