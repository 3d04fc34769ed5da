"""Signs that someone is counted twice, or not at all, or by the wrong one of her responses.

No text here names a voter. It gives the line, and `inspect --show-voters` says the rest.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence

from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.thresholds import ENOUGH, MANY, NEARLY_ALL
from plurality_veto_cli.reading.voters.identity import near_keys, voter_keys
from plurality_veto_cli.reading.voters.matches import STRANGER, locate_strangers_in_roll
from plurality_veto_cli.reading.voters.repeats import Repeat
from plurality_veto_cli.reading.voters.responses import FileVoters, Responses
from plurality_veto_cli.reading.voters.screening import Screening
from plurality_veto_cli.text.names import quoted
from plurality_veto_cli.text.numerals import plural

_NAME_THE_COLUMN = "If a column says who voted, name it with --id-column."
_SHARED = "several members share this id or address, so it is not known who sent the response."
_ANOTHER_ADDRESS = (
    "this response and an earlier one have different addresses, and are taken as one member's"
)


def _place_of(screening: Screening, responses: Collection[int]) -> str:
    """Return the place of the first of some responses, and how many more there are."""
    place = screening.responses.place(min(responses))
    return f"{place} (and {plural(len(responses) - 1, 'other')})" if len(responses) > 1 else place


def _doubt_strangers(screening: Screening, statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a roll that sets aside most of the responses, a whole file, or someone whom it has."""
    roll = statistics.options.roll
    responses, matches = screening.responses, screening.matches
    if roll is None:
        return
    if places := locate_strangers_in_roll(matches.unknown, roll):
        yield FoundDoubt(
            "roll",
            f"{_place_of(screening, places)}: this response is set aside as not on the roll, but "
            f"its voter stands at {places[min(places)]}, in a part that is not read. If she is a "
            "member, give her a row of her own there. If not, take her out of that file.",
        )
    if matches.near_to_several:
        yield FoundDoubt(
            "roll",
            f"{_place_of(screening, matches.near_to_several)}: this response is set aside, as its "
            "id or address is nearly that of several entries of the roll. Add it to the right one.",
        )
    advice = "Is it the right roll, with the same kind of id? inspect --show-voters lists them."
    strangers = matches.members.count(STRANGER)
    if 2 * strangers > len(responses):
        text = (
            f"{roll.path}: {strangers:,} of the {len(responses):,} responses are not on this roll."
        )
        yield FoundDoubt("roll", f"{text} {advice}")
    for voters in responses.files:
        members = matches.members[voters.start : voters.start + len(voters.file.rows)]
        if all(member == STRANGER for member in members):
            yield FoundDoubt(
                "roll",
                f"{voters.file.label}: none of its rows is on the roll, so all are set aside. Give "
                "each row its member's id or address. For secret paper ballots, put the other "
                "files through convert --roll, and count its output beside this file with no roll.",
            )


def note_unclear_voters(screening: Screening, statistics: NameStatistics) -> Iterator[str]:
    """Yield a note on each unclear id, address or time that gives no cause to doubt the count."""
    keep = statistics.options.duplicates
    if near := screening.matches.near:
        text = "this id or address is nearly one member's, and is taken for hers."
        yield f"{_place_of(screening, near)}: {text}"
    if (shared := screening.matches.shared) and not _ambiguous_responses(screening):
        yield f"{_place_of(screening, shared)}: {_SHARED} It counts as the first one's."
    if differing := _repeats_from_another_address(screening, statistics.options):
        yield f"{_place_of(screening, differing)}: {_ANOTHER_ADDRESS}."
    if by_order := screening.chosen_by_row_order:
        yield (
            f"{_place_of(screening, by_order)}: no time says which of this voter's rows came "
            f"{keep}, so --duplicates goes by the order of the rows."
        )


def _doubt_uncertain_members(
    screening: Screening, statistics: NameStatistics
) -> Iterator[FoundDoubt]:
    """Doubt each response that may have been given to the wrong member."""
    roll, matches = statistics.options.roll, screening.matches
    if roll is None:
        return
    if matches.conflicting:
        yield FoundDoubt(
            "roll",
            f"{_place_of(screening, matches.conflicting)}: the roll has this response's id and its "
            "address for different people. It is taken by the id.",
        )
    if shared := _ambiguous_responses(screening):
        yield FoundDoubt(
            "roll",
            f"{_place_of(screening, shared)}: {_SHARED} It is given to the first of them who has "
            "none. To tell them apart, give each an id, on the roll and on the ballots.",
        )
    if not roll.listed_together:
        return
    differing = _repeats_from_another_address(screening, statistics.options)
    if crowded := [r for r in differing if matches.members[r] in roll.listed_together]:
        yield FoundDoubt(
            "roll",
            f"{_place_of(screening, crowded)}: {_ANOTHER_ADDRESS}, as "
            f"{roll.place(matches.members[min(crowded)])} has both. If they are two people, give "
            "each a row.",
        )


def _ambiguous_responses(screening: Screening) -> list[int]:
    """Return the responses from a shared address for which it matters who sent them."""
    turnout = screening.turnout
    if turnout is None:
        return []
    weights = turnout.roll.weights
    return [
        response
        for response, sharers in screening.matches.shared.items()
        if sum(turnout.responses[member] for member in sharers) > 1
        or (weights and len({weights[member] for member in sharers}) > 1)
    ]


def _repeats_from_another_address(screening: Screening, options: ReadOptions) -> list[int]:
    """Return the repeats that the roll alone shows to be one member's, as the addresses differ."""
    roll = options.roll
    has_one_each = roll is None or (len(roll.member_by_key) == roll.size and not roll.sharers)
    if has_one_each or options.duplicates == "count":
        return []

    def keys_of(responses: Iterable[int]) -> Sequence[str]:
        return near_keys(voter_keys([next(screening.responses.written(r), "") for r in responses]))

    later = [repeat.response for repeat in screening.repeats]
    earlier = [repeat.earlier for repeat in screening.repeats]
    return [
        response
        for response, key, earlier_key in zip(later, keys_of(later), keys_of(earlier), strict=True)
        if "@" in key and "@" in earlier_key and key != earlier_key
    ]


def _doubt_missing_ids(screening: Screening, statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt `--roll` and `--duplicates` where a file, or some of its rows, do not say who voted."""
    responses, has_roll = screening.responses, bool(statistics.options.roll)
    if not has_roll and statistics.options.duplicates == "count":
        return
    for voters in responses.files:
        label = voters.file.label
        if not voters.columns:
            text = "has nothing to go by, as no row has a voter id or an e-mail address"
            yield FoundDoubt(
                "option", f"{label}: --duplicates {text}. All are counted. {_NAME_THE_COLUMN}"
            )
        elif responses.may_only_number_the_rows(voters) and _any_row_counts(screening, voters):
            flag = "--roll" if has_roll else "--duplicates"
            consequence = "may not tell who voted" if has_roll else "cannot tell who voted twice"
            yield FoundDoubt(
                "option",
                f"{label}: {flag} has only ids that number the responses, so it {consequence}. If "
                f"they are the voters' own numbers, head them Voter ID. {_NAME_THE_COLUMN}",
            )
        elif not has_roll and (nameless := voters.rows_naming_nobody()):
            yield FoundDoubt(
                "option",
                f"{_place_of(screening, [voters.start + row for row in nameless])}: this row does "
                "not say who voted, so --duplicates cannot tell whether it is a repeat. It is "
                "counted.",
            )


def _any_row_counts(screening: Screening, voters: FileVoters) -> bool:
    """Whether some row of a file is not set aside for who sent it."""
    responses = range(voters.start, voters.start + len(voters.file.rows))
    return any(response not in screening.set_aside for response in responses)


def _doubt_ids_beside_addresses(
    screening: Screening, statistics: NameStatistics
) -> Iterator[FoundDoubt]:
    """Without a roll, doubt `--duplicates` where one file has only ids, and another addresses."""
    responses = screening.responses
    if statistics.options.roll or statistics.options.duplicates == "count":
        return
    label_by_kind: dict[str, str] = {}
    for voters in responses.files:
        keys = [key for column in voters.columns for key in column.keys(0, MANY) if key]
        kinds = {"addresses" if "@" in key else "ids" for key in keys}
        if len(kinds) == 1 and not responses.may_only_number_the_rows(voters):
            label_by_kind.setdefault(kinds.pop(), voters.file.label)
    if len(label_by_kind) > 1:
        yield FoundDoubt(
            "option",
            f"{label_by_kind['ids']} has ids and {label_by_kind['addresses']} has addresses, so "
            "--duplicates cannot tell who voted in both. Give a --roll that has each member's id "
            "and address.",
        )


def _doubt_unclear_times(screening: Screening, statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt `--duplicates` where there are times, and it falls back on the order of the rows."""
    keep = statistics.options.duplicates
    if unclear := screening.chosen_despite_the_times:
        yield FoundDoubt(
            "option",
            f"{_place_of(screening, unclear)}: --duplicates cannot tell from the times which of "
            f"this voter's rows came {keep}, and goes by the order of the rows. Write the times as "
            "2026-03-09 14:05:30.",
        )


def _doubt_merged_voters(screening: Screening, statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Without a roll, doubt what `--duplicates` takes for one voter where it may be several."""
    responses = screening.responses
    if statistics.options.roll or not screening.groups:
        return
    largest = max(screening.groups, key=len)
    if len(responses) >= ENOUGH and 2 * len(largest) > len(responses):
        yield FoundDoubt(
            "option",
            f"{responses.place(largest[0])}: {len(largest):,} of the {len(responses):,} rows have "
            f"this one's id, and --duplicates keeps only one of them. {_NAME_THE_COLUMN}",
        )
    exact = [repeat for repeat in screening.repeats if repeat.is_exact]
    if numbered := screening.joined_by_row_numbers:
        yield FoundDoubt(
            "option",
            f"{_place_of(screening, numbered)}: --duplicates takes this row and one of another "
            "file for one voter's, but each file may number its own rows. If these are the voters' "
            "own numbers, head them Voter ID.",
        )
    if households := [r.response for r in exact if _have_different_ids(r, responses)]:
        yield FoundDoubt(
            "option",
            f"{_place_of(screening, households)}: --duplicates takes this row and an earlier one "
            "for one voter's, as they share an address, but their ids differ. With --roll, ids "
            "come first.",
        )


def _have_different_ids(repeat: Repeat, responses: Responses) -> bool:
    """Whether a repeat and its earlier response have different ids, headed as voters' own."""
    ids: set[str] = set()
    for voters, row in map(responses.locate, (repeat.response, repeat.earlier)):
        if voters.ids_are_headed_as_voters:
            ids.update(filter(None, voters.ids.keys(row, row + 1)))
    return len(ids) > 1


def _doubt_repeated_voters(
    screening: Screening, statistics: NameStatistics
) -> Iterator[FoundDoubt]:
    """Doubt the responses of one voter, or of nearly the same, that are all counted."""
    responses, repeats = screening.responses, screening.repeats
    if statistics.options.duplicates == "count":
        repeats = _without_scanners_numbers(screening, statistics.profile)
        if exact := [repeat for repeat in repeats if repeat.is_exact]:
            yield _doubt_counted_twice(exact, responses)
    if near := [repeat for repeat in repeats if not repeat.is_exact]:
        yield FoundDoubt(
            "duplicates",
            f"{_place_of(screening, {repeat.response for repeat in near})}: this id or address is "
            f"nearly the same as that at {responses.place(near[0].earlier)}, and is counted as "
            "another voter's. If they are one voter, give --roll with --duplicates, or spell them "
            "alike.",
        )


def _doubt_counted_twice(repeats: list[Repeat], responses: Responses) -> FoundDoubt:
    """Return the doubt about voters whose several responses are all counted."""
    first = repeats[0]
    if not first.key:
        who = "a member"
    elif "@" in first.key:
        who = "an e-mail address"
    else:
        who = "a voter id"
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


def _without_scanners_numbers(screening: Screening, profile: Profile) -> list[Repeat]:
    """Return the repeats, less the numbers that recur only from file to file.

    Each scanner numbers its own records. They stay if nearly all such rows have the same ranking
    too, since the files then overlap.
    """
    locate, repeats = screening.responses.locate, screening.repeats

    def may_be_a_records_number(repeat: Repeat) -> bool:
        one, other = locate(repeat.response)[0], locate(repeat.earlier)[0]
        are_voters = any(
            f.ids_are_headed_as_voters and not f.ids_count_from_one for f in (one, other)
        )
        return repeat.key.isdigit() and one is not other and not are_voters

    across_files = set(filter(may_be_a_records_number, repeats))
    same_ranking = sum(profile.rows[r.response] == profile.rows[r.earlier] for r in across_files)
    if same_ranking >= NEARLY_ALL * len(across_files):
        return repeats
    return [repeat for repeat in repeats if repeat not in across_files]


CHECKS = (
    _doubt_strangers,
    _doubt_uncertain_members,
    _doubt_missing_ids,
    _doubt_ids_beside_addresses,
    _doubt_unclear_times,
    _doubt_merged_voters,
    _doubt_repeated_voters,
)
