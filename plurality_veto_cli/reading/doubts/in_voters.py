"""Signs that someone is counted twice, or not at all, or by the wrong one of her responses.

No text here names a voter. It gives the line, and `inspect --show-voters` says the rest.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import compress

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.thresholds import ENOUGH, MANY, NEARLY_ALL
from plurality_veto_cli.reading.voters.identity import near_keys, voter_keys
from plurality_veto_cli.reading.voters.matching import STRANGER, find_elsewhere_in_the_roll
from plurality_veto_cli.reading.voters.repeats import Repeat
from plurality_veto_cli.reading.voters.responses import FileVoters, Responses
from plurality_veto_cli.text.names import quoted
from plurality_veto_cli.text.numerals import plural

_NAME_THE_COLUMN = "If a column says who voted, name it with --id-column."
_SHARED = "several members share this id or address, so it is not known who sent the response."
_ANOTHER_ADDRESS = (
    "this response and an earlier one have different addresses, and are taken as one member's"
)


def _at(usage: NameStatistics, responses: Collection[int]) -> str:
    """Return the place of the first of some responses, and how many more there are."""
    place = usage.screening.responses.place(min(responses))
    return f"{place} (and {plural(len(responses) - 1, 'other')})" if len(responses) > 1 else place


def _strangers(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a roll that sets aside most of the responses, a whole file, or someone whom it has."""
    roll = usage.options.roll
    responses, matches = usage.screening.responses, usage.screening.matches
    if roll is None:
        return
    if places := find_elsewhere_in_the_roll(matches.unknown, roll):
        yield FoundDoubt(
            "roll",
            f"{_at(usage, places)}: this response is set aside as not on the roll, but its voter "
            f"stands at {places[min(places)]}, in a part that is not read. If she is a member, "
            "give her a row of her own there. If not, take her out of that file.",
        )
    if matches.near_to_several:
        yield FoundDoubt(
            "roll",
            f"{_at(usage, matches.near_to_several)}: this response is set aside, as its id or "
            "address is nearly that of several entries of the roll. Add it to the right one.",
        )
    advice = "Is it the right roll, with the same kind of id? inspect --show-voters lists them."
    if 2 * (strangers := matches.members.count(STRANGER)) > len(responses):
        text = (
            f"{roll.path}: {strangers:,} of the {len(responses):,} responses are not on this roll."
        )
        yield FoundDoubt("roll", f"{text} {advice}")
    for voters in responses.files:
        if max(matches.members[voters.start : voters.start + len(voters.file.rows)]) == STRANGER:
            yield FoundDoubt(
                "roll",
                f"{voters.file.label}: none of its rows is on the roll, so all are set aside. Give "
                "each row its member's id or address. For secret paper ballots, put the other "
                "files through convert --roll, and count its output beside this file with no roll.",
            )


def notes(usage: NameStatistics) -> Iterator[str]:
    """Tell of what was not plain, and gives no cause to doubt the count."""
    screening, keep = usage.screening, usage.options.duplicates
    if near := screening.matches.near:
        text = "this id or address is nearly one member's, and is taken for hers."
        yield f"{_at(usage, near)}: {text}"
    if (shared := screening.matches.shared) and not _shared_and_in_doubt(usage):
        yield f"{_at(usage, shared)}: {_SHARED} It counts as the first one's."
    if differing := _from_another_address(usage):
        yield f"{_at(usage, differing)}: {_ANOTHER_ADDRESS}."
    if by_order := screening.chosen_by_row_order:
        yield (
            f"{_at(usage, by_order)}: no time says which of this voter's rows came {keep}, so "
            "--duplicates goes by the order of the rows."
        )


def _uncertain_members(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt each response that may have been given to the wrong member."""
    roll, matches = usage.options.roll, usage.screening.matches
    if roll is None:
        return
    if matches.conflicting:
        yield FoundDoubt(
            "roll",
            f"{_at(usage, matches.conflicting)}: the roll has this response's id and its address "
            "for different people. It is taken by the id.",
        )
    if shared := _shared_and_in_doubt(usage):
        yield FoundDoubt(
            "roll",
            f"{_at(usage, shared)}: {_SHARED} It is given to the first of them who has none. To "
            "tell them apart, give each an id, on the roll and on the ballots.",
        )
    differing = _from_another_address(usage) if roll.listed_together else []
    if crowded := [r for r in differing if matches.members[r] in roll.listed_together]:
        yield FoundDoubt(
            "roll",
            f"{_at(usage, crowded)}: {_ANOTHER_ADDRESS}, as "
            f"{roll.place(matches.members[min(crowded)])} has both. If they are two people, give "
            "each a row.",
        )


def _shared_and_in_doubt(usage: NameStatistics) -> list[int]:
    """Return the responses from a shared address for which it matters who sent them."""
    turnout = usage.screening.turnout
    if turnout is None:
        return []
    weights = turnout.roll.weights
    return [
        response
        for response, sharers in usage.screening.matches.shared.items()
        if sum(turnout.responses[member] for member in sharers) > 1
        or (weights and len({weights[member] for member in sharers}) > 1)
    ]


def _from_another_address(usage: NameStatistics) -> list[int]:
    """Return the repeats that the roll alone shows to be one member's, as the addresses differ."""
    screening, roll = usage.screening, usage.options.roll
    has_one_each = roll is None or (len(roll.member_by_key) == roll.size and not roll.sharers)
    if has_one_each or usage.options.duplicates == "count":
        return []

    def addresses(responses: Iterable[int]) -> Sequence[str]:
        return near_keys(voter_keys([next(screening.responses.written(r), "") for r in responses]))

    later = [repeat.response for repeat in screening.repeats]
    pairs = zip(addresses(later), addresses(r.earlier for r in screening.repeats), strict=True)
    return list(compress(later, ("@" in a and "@" in b and a != b for a, b in pairs)))


def _nothing_to_go_by(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt `--roll` and `--duplicates` where a file, or some of its rows, do not say who voted."""
    responses, has_roll = usage.screening.responses, bool(usage.options.roll)
    if not has_roll and usage.options.duplicates == "count":
        return
    for voters in responses.files:
        label = voters.file.label
        if not voters.columns:
            text = "has nothing to go by, as no row has a voter id or an e-mail address"
            yield FoundDoubt(
                "option", f"{label}: --duplicates {text}. All are counted. {_NAME_THE_COLUMN}"
            )
        elif responses.may_only_number_the_rows(voters) and _any_counts(usage, voters):
            flag, so = (
                ("--roll", "may not tell who voted")
                if has_roll
                else ("--duplicates", "cannot tell who voted twice")
            )
            yield FoundDoubt(
                "option",
                f"{label}: {flag} has only ids that number the responses, so it {so}. If they are "
                f"the voters' own numbers, head them Voter ID. {_NAME_THE_COLUMN}",
            )
        elif not has_roll and (nameless := voters.rows_naming_nobody()):
            yield FoundDoubt(
                "option",
                f"{_at(usage, [voters.start + row for row in nameless])}: this row does not say "
                "who voted, so --duplicates cannot tell whether it is a repeat. It is counted.",
            )


def _any_counts(usage: NameStatistics, voters: FileVoters) -> bool:
    rows = range(voters.start, voters.start + len(voters.file.rows))
    return not all(map(usage.screening.set_aside.__contains__, rows))


def _nothing_in_common(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Without a roll, doubt `--duplicates` where one file has only ids, and another addresses."""
    responses = usage.screening.responses
    if usage.options.roll or usage.options.duplicates == "count":
        return
    labels: dict[bool, str] = {}
    for voters in responses.files:
        kinds = {"@" in key for column in voters.columns for key in column.keys(0, MANY) if key}
        if len(kinds) == 1 and not responses.may_only_number_the_rows(voters):
            labels.setdefault(kinds.pop(), voters.file.label)
    if len(labels) > 1:
        yield FoundDoubt(
            "option",
            f"{labels[False]} has ids and {labels[True]} has addresses, so --duplicates cannot "
            "tell who voted in both. Give a --roll that has each member's id and address.",
        )


def _row_order(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt `--duplicates` where there are times, and it falls back on the order of the rows."""
    screening, keep = usage.screening, usage.options.duplicates
    if unclear := screening.chosen_despite_the_times:
        yield FoundDoubt(
            "option",
            f"{_at(usage, unclear)}: --duplicates cannot tell from the times which of this voter's "
            f"rows came {keep}, and goes by the order of the rows. Write the times as 2026-03-09 "
            "14:05:30.",
        )


def _wrongly_joined(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Without a roll, doubt what `--duplicates` takes for one voter where it may be several."""
    screening, responses = usage.screening, usage.screening.responses
    if usage.options.roll or not screening.groups:
        return
    most = max(screening.groups, key=len)
    if 2 * len(most) > len(responses) >= ENOUGH:
        yield FoundDoubt(
            "option",
            f"{responses.place(most[0])}: {len(most):,} of the {len(responses):,} rows have this "
            f"one's id, and --duplicates keeps only one of them. {_NAME_THE_COLUMN}",
        )
    exact = [repeat for repeat in screening.repeats if repeat.is_exact]
    if numbered := screening.joined_by_row_numbers:
        yield FoundDoubt(
            "option",
            f"{_at(usage, numbered)}: --duplicates takes this row and one of another file for one "
            "voter's, but each file may number its own rows. If these are the voters' own numbers, "
            "head them Voter ID.",
        )
    if households := [r.response for r in exact if _have_different_ids(r, responses)]:
        yield FoundDoubt(
            "option",
            f"{_at(usage, households)}: --duplicates takes this row and an earlier one for one "
            "voter's, as they share an address, but their ids differ. With --roll, ids come first.",
        )


def _have_different_ids(repeat: Repeat, responses: Responses) -> bool:
    ids: set[str] = set()
    for voters, row in map(responses.locate, (repeat.response, repeat.earlier)):
        if voters.ids_are_headed_as_voters:
            ids.update(filter(None, voters.ids.keys(row, row + 1)))
    return len(ids) > 1


def _repeated_voters(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt the responses of one voter, or of nearly the same, that are all counted."""
    responses, repeats = usage.screening.responses, usage.screening.repeats
    if usage.options.duplicates == "count":
        repeats = _without_scanners_numbers(usage, repeats)
        if exact := [repeat for repeat in repeats if repeat.is_exact]:
            yield _counted_twice(exact, responses)
    if near := [repeat for repeat in repeats if not repeat.is_exact]:
        yield FoundDoubt(
            "duplicates",
            f"{_at(usage, {repeat.response for repeat in near})}: this id or address is nearly the "
            f"same as that at {responses.place(near[0].earlier)}, and is counted as another "
            "voter's. If they are one voter, give --roll with --duplicates, or spell them alike.",
        )


def _counted_twice(repeats: list[Repeat], responses: Responses) -> FoundDoubt:
    first = repeats[0]
    who = "a member" if not first.key else "an e-mail address" if "@" in first.key else "a voter id"
    text = (
        f"{responses.place(first.response)}: {who} occurs twice, first at "
        f"{responses.place(first.earlier)}. Both ballots are counted."
    )
    if (rows := len({repeat.response for repeat in repeats})) > 1:
        text += f" In all, {plural(rows, 'row')} repeat an earlier one."
    offer = Offer("To count only each voter's last", {"duplicates": "last"})
    ids = [id_ for id_ in responses.written(first.response) if "@" not in id_]
    private = f"The id is {quoted(ids[0])}." if ids and "@" not in first.key else ""
    return FoundDoubt("duplicates", text, offers=(offer,), private=private)


def _without_scanners_numbers(usage: NameStatistics, repeats: list[Repeat]) -> list[Repeat]:
    """Leave out numbers that recur only from file to file, as each scanner numbers its own records.

    They stay if nearly all such rows have the same ranking too, since the files then overlap.
    """
    locate, held = usage.screening.responses.locate, usage.profile.rows

    def may_be_a_records_number(repeat: Repeat) -> bool:
        one, other = locate(repeat.response)[0], locate(repeat.earlier)[0]
        are_voters = any(
            f.ids_are_headed_as_voters and not f.ids_count_from_one for f in (one, other)
        )
        return repeat.key.isdigit() and one is not other and not are_voters

    across = set(filter(may_be_a_records_number, repeats))
    alike = sum(held[repeat.response] == held[repeat.earlier] for repeat in across)
    return repeats if alike >= NEARLY_ALL * len(across) else [r for r in repeats if r not in across]


SIGNS = (
    _strangers,
    _uncertain_members,
    _nothing_to_go_by,
    _nothing_in_common,
    _row_order,
    _wrongly_joined,
    _repeated_voters,
)
