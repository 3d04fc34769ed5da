"""What whoever publishes is told about the election as a whole."""

from collections.abc import Iterator, Sequence

from plurality_veto_cli.names import full_listing, key, listing, quoted
from plurality_veto_cli.numerals import Amount
from plurality_veto_cli.profile import Input, Profile, Tier
from plurality_veto_cli.publish.contest import CountedContest
from plurality_veto_cli.report.count_notes import SMALLEST_SAFE_GROUP


def notes(contests: Sequence[CountedContest]) -> Iterator[str]:
    """Name each question that was not counted, and each person who is elected twice."""
    readings = [contest.original.reading for contest in contests if contest.original]
    published = {key(contest.name) for contest in contests}
    for same_file in zip(*(reading.inputs for reading in readings), strict=True):
        if questions := _questions_not_counted(same_file):
            yield f"{same_file[0].name}: not counted, as no ranking: {full_listing(questions)}."
        if others := _contests_not_counted(same_file, published):
            yield f"{same_file[0].name}: not counted, as not asked for: {full_listing(others)}."
    offices: dict[str, list[tuple[str, str]]] = {}
    for contest in contests:
        for name in contest.result.elected if contest.result else ():
            offices.setdefault(key(name), []).append((name, contest.name))
    for held in offices.values():
        if len(held) > 1:
            yield (
                f"{held[0][0]} is elected in {listing(office for _, office in held)}. If that is "
                "not allowed, put withdraw in the later contest's entry, and publish again."
            )


def _questions_not_counted(same_file: Sequence[Input]) -> list[str]:
    """Return a form's questions that no contest read, given the file as each of them read it."""
    columns = [column for source in same_file for column in (source.plan or {}).get("columns", ())]
    read = {column["number"] for column in columns}
    asked = {
        number: text for source in same_file for number, text in source.other_questions.items()
    }
    return list(dict.fromkeys(text for number, text in sorted(asked.items()) if number not in read))


def _contests_not_counted(same_file: Sequence[Input], published: set[str]) -> list[str]:
    counted = published | {key(source.read_as.get("contest", "")) for source in same_file}
    titles = [title for source in same_file for title in source.read_as.get("contests", ())]
    return [quoted(title) for title in dict.fromkeys(titles) if key(title) not in counted]


def warnings(contests: Sequence[CountedContest]) -> Iterator[str]:
    """Warn if the voters of some weight on the roll are very few, or all chose alike."""
    profiles = [contest.original for contest in contests if contest.original]
    if any(map(_weights_give_votes_away, profiles)):
        yield (
            "the published ballots show their weights, and the voters of some weight are very few, "
            "or all chose alike. Whoever knows the roll can see how they voted."
        )


def _weights_give_votes_away(profile: Profile) -> bool:
    turnout = profile.reading.turnout
    if not (turnout and turnout.roll.weights and profile.weights):
        return False
    first_choices: dict[Amount, list[Tier]] = {}
    for row in profile.counted_rows:
        first = profile.rankings[profile.rows[row]][0]
        first_choices.setdefault(profile.weights[row], []).append(first)
    return len(first_choices) > 1 and any(
        len(firsts) < SMALLEST_SAFE_GROUP or len(set(firsts)) == 1
        for firsts in first_choices.values()
    )
