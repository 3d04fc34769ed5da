"""Grouping a roll's entries into members. One member may have a row for each of her addresses."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import LEFT_OUT, SHARED
from plurality_veto_cli.model.unread import Impact, UnreadPart, make_remark
from plurality_veto_cli.reading.thresholds import FEW
from plurality_veto_cli.reading.voters.disjoint_sets import DisjointSets
from plurality_veto_cli.reading.voters.identity import find_repeated_keys
from plurality_veto_cli.reading.voters.roll.entries import Entries
from plurality_veto_cli.text.numerals import Amount, plural, readable


class Members:
    """A roll's entries, grouped into members.

    Entries that share an id are one member. So are those that share an address, unless their ids
    or their names differ: a household may have one mailbox.
    """

    def __init__(self, entries: Entries) -> None:
        self._entries = entries
        entry_by_key = dict(zip(entries.keys, entries.owners, strict=True))
        has_repeats = len(entry_by_key) < len(entries.keys)
        entries_by_repeated_key = _entries_by_repeated_key(entries) if has_repeats else {}
        people = DisjointSets()
        for holders in entries_by_repeated_key.values():
            _join_same_people(holders, entries, people)

        self._groups = {group[0]: group for group in people.groups()}
        """The entries of each member who has several, by the first of them."""
        self.first_entries: Sequence[int] = range(len(entries))
        """By member: her first entry."""
        self.of_entry: Sequence[int] = range(len(entries))
        """By entry: its member."""
        self.by_key = entry_by_key
        """By the key of an id or address: its member, or `SHARED`."""
        if self._groups:  # otherwise each entry is the member of the same number
            self._number_the_members(people)
        self.by_key.pop("", None)

        self.sharers: dict[str, list[int]] = {}
        """The members who have each key that is `SHARED`."""
        for key, holders in entries_by_repeated_key.items():
            members = sorted({self.of_entry[entry] for entry in holders})
            if len(members) > 1:
                self.sharers[key] = members
                self.by_key[key] = SHARED

    def _number_the_members(self, people: DisjointSets) -> None:
        """Give each group of entries one member's number, in the order of their first entries."""
        firsts = [people.first_of(entry) for entry in range(len(self._entries))]
        self.first_entries = sorted(set(firsts))
        member_by_first = {entry: member for member, entry in enumerate(self.first_entries)}
        self.of_entry = [member_by_first[first] for first in firsts]
        self.by_key = {key: self.of_entry[entry] for key, entry in self.by_key.items()}

    def describe(self, member: int) -> str:
        """Return a member's ids, addresses and name as they are written, joined by commas."""
        texts = [
            text for entry in self._entries_of(member) for text in self._entries.written(entry)
        ]
        return ", ".join(dict.fromkeys(texts))

    def _entries_of(self, member: int) -> list[int]:
        """Return all of a member's entries, in order."""
        first = self.first_entries[member]
        return self._groups.get(first, [first])

    def place(self, member: int) -> str:
        """Return the file and line of a member's first row."""
        return self._entries.place(self.first_entries[member])

    def _repeats(self) -> Iterator[tuple[int, int]]:
        """Yield (earlier entry, entry) for each entry of a member after her first."""
        return (pair for group in self._groups.values() for pair in pairwise(group))

    def weights(self, by_entry: Sequence[Amount]) -> Sequence[Amount]:
        """Return each member's weight, which must be the same on all her rows."""
        for earlier, entry in self._repeats():
            if by_entry[entry] != by_entry[earlier]:
                raise InputError(
                    f"{self._entries.place(entry)}: --roll-weight: this member weighs "
                    f"{readable(by_entry[entry])} here, and {readable(by_entry[earlier])} at "
                    f"{self._entries.place(earlier)}. Give her whole weight on each of her rows."
                )
        return [by_entry[entry] for entry in self.first_entries]

    def remark_on_repeats(self, *, are_weighed: bool) -> Iterator[UnreadPart]:
        """Doubt the first repeated row that may be meant to count, or else note how many repeat."""
        repeats, place = list(self._repeats()), self._entries.place
        for earlier, entry in repeats:
            if advice := self._advice_on_repeat(earlier, entry, are_weighed=are_weighed):
                text = f"this is taken for the member at {place(earlier)}. {advice}"
                yield make_remark(place(entry), "it repeats a member", text, Impact.WEIGH)
                return
        if repeats:
            text = f"{plural(len(repeats), 'row')} taken for a member who is already on the roll."
            yield make_remark(
                place(min(entry for _, entry in repeats)), "it repeats a member", text
            )

    def doubt_namesakes(self) -> Iterator[UnreadPart]:
        """Doubt the first two members who may be one person with two addresses."""
        for earlier, entry in self._entries.namesakes():
            if self.of_entry[earlier] != self.of_entry[entry]:
                text = (
                    f"this has the same name as {self._entries.place(earlier)}, and is taken for "
                    "another member. Add a column headed id, to say whether they are one or two."
                )
                yield make_remark(self._entries.place(entry), "a repeated name", text, Impact.WEIGH)
                return

    def doubt_members_left_out(self, excluded: Entries) -> Iterator[UnreadPart]:
        """Doubt the first member who is also on a row that `--roll-where` leaves out.

        A row of a sheet that has no members was left out with its whole sheet, and says nothing.
        """
        sheets = {table.section.sheet for table in self._entries.tables}
        for key, other in zip(excluded.keys, excluded.owners, strict=True):
            member = self.by_key.get(key)
            if (
                member is None
                or member in (SHARED, LEFT_OUT)
                or excluded.sheet(other) not in sheets
            ):
                continue
            if _may_be_one_person(self._entries, self.first_entries[member], excluded, other):
                text = (
                    f"--roll-where leaves this row out, but {self.place(member)} has the same "
                    "member, and lets her vote. Remove the row that is out of date."
                )
                yield make_remark(
                    excluded.place(other), "a member's rows disagree", text, Impact.WEIGH
                )
                return

    def _advice_on_repeat(self, earlier: int, entry: int, *, are_weighed: bool) -> str:
        """Return advice if two entries of one member may be two people or two holdings, or ""."""
        entries = self._entries
        names = {entries.name(earlier), entries.name(entry)} - {""}
        before, after = set(entries.addresses(earlier)), set(entries.addresses(entry))
        may_be_numbered_apart = entries.sheet(entry) != entries.sheet(earlier) and not names
        has_many_rows = len(self._entries_of(self.of_entry[entry])) > FEW
        has_another_address = bool(before and after) and before != after
        if len(names) > 1 or (has_another_address and (may_be_numbered_apart or has_many_rows)):
            return "If they are two people, give each an id of her own."
        if are_weighed and after <= before:
            return "Her weights are not added up: give her one row, with the whole."
        return ""


def _entries_by_repeated_key(entries: Entries) -> dict[str, list[int]]:
    """Return, for each id or address that occurs more than once, the entries that have it."""
    return {
        key: sorted({entries.owners[index] for index in indices})
        for key, indices in find_repeated_keys(entries.keys).items()
    }


def _join_same_people(holders: list[int], entries: Entries, people: DisjointSets) -> None:
    """Among some entries that share a key, join in `people` those that are one person.

    An entry goes by its ids; with none, by its name; and with neither, by its first address, since
    several people may give one office as their second. Entries that say more are taken first.
    """
    ids = {entry: entries.ids(entry) for entry in holders}
    names = {entry: entries.name(entry) for entry in holders}
    first_entry_with: dict[object, int] = {}
    for entry in sorted(holders, key=lambda entry: (not ids[entry], not names[entry])):
        address = next(iter(entries.addresses(entry)), "")
        for identifier in ids[entry] or [names[entry] or address]:
            people.join(entry, first_entry_with.setdefault(identifier, entry))
        first_entry_with.setdefault(names[entry], entry)
        first_entry_with.setdefault(address, entry)


def _may_be_one_person(kept: Entries, entry: int, excluded: Entries, other: int) -> bool:
    """Whether two entries share an id; or, if either has none, their names do not differ."""
    ids, other_ids = kept.ids(entry), excluded.ids(other)
    if ids and other_ids:
        return not ids.isdisjoint(other_ids)
    names = {kept.name(entry), excluded.name(other)} - {""}
    return len(names) < 2
