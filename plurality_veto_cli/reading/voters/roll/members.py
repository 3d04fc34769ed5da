"""Which entries of a roll are one member. She may have a row for each of her addresses."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.roll import SHARED
from plurality_veto_cli.model.unread import Impact, UnreadPart, remark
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
        self.by_key = dict(zip(entries.keys, entries.owners, strict=True))
        has_repeats = len(self.by_key) < len(entries.keys)
        same_key = {
            key: sorted({entries.owners[index] for index in indices})
            for key, indices in find_repeated_keys(entries.keys if has_repeats else ()).items()
        }
        groups = DisjointSets()
        for holders in same_key.values():
            self._join(holders, groups)
        self._groups = {group[0]: group for group in groups.groups()}
        self.first_entries: Sequence[int] = range(len(entries))
        """By member."""
        self.of_entry: Sequence[int] = range(len(entries))
        if self._groups:
            firsts = list(map(groups.first_of, range(len(entries))))
            self.first_entries = sorted(set(firsts))
            numbers = {entry: member for member, entry in enumerate(self.first_entries)}
            self.of_entry = list(map(numbers.__getitem__, firsts))
            self.by_key = {key: self.of_entry[entry] for key, entry in self.by_key.items()}
        self.by_key.pop("", None)
        members = {key: sorted({self.of_entry[e] for e in held}) for key, held in same_key.items()}
        self.sharers = {key: sharers for key, sharers in members.items() if len(sharers) > 1}
        self.by_key |= dict.fromkeys(self.sharers, SHARED)

    def _join(self, holders: list[int], groups: DisjointSets) -> None:
        """Join those of the entries with one key that are one person.

        One that has no id goes by its name, or else by its first address: several people may give
        one office as their second.
        """
        entries, first_with = self._entries, dict[object, int]()
        known = [(entry, entries.ids(entry), entries.name(entry)) for entry in holders]
        for entry, ids, name in sorted(known, key=lambda entry: (not entry[1], not entry[2])):
            address = next(iter(entries.addresses(entry)), "")
            for mark in ids or [name or address]:
                groups.join(entry, first_with.setdefault(mark, entry))
            first_with.setdefault(name, entry)
            first_with.setdefault(address, entry)

    def describe(self, member: int) -> str:
        first = self.first_entries[member]
        entries = self._groups.get(first, [first])
        return ", ".join(
            dict.fromkeys(t for entry in entries for t in self._entries.written(entry))
        )

    def place(self, member: int) -> str:
        return self._entries.place(self.first_entries[member])

    def _repeats(self) -> Iterator[tuple[int, int]]:
        """Yield each entry that repeats a member, after her entry before it."""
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
        return list(map(by_entry.__getitem__, self.first_entries))

    def repeated_entries(self, are_weighed: bool) -> Iterator[UnreadPart]:
        """Tell of the entries that add no member, and doubt the first that may be meant to."""
        repeats, place = list(self._repeats()), self._entries.place
        for earlier, entry in repeats:
            if advice := self._why_in_doubt(earlier, entry, are_weighed):
                text = f"this is taken for the member at {place(earlier)}. {advice}"
                yield remark(place(entry), "it repeats a member", text, Impact.WEIGH)
                return
        if repeats:
            text = f"{plural(len(repeats), 'row')} taken for a member who is already on the roll."
            yield remark(place(min(entry for _, entry in repeats)), "it repeats a member", text)

    def namesakes(self) -> Iterator[UnreadPart]:
        """Doubt the first two members who may be one person with two addresses."""
        for earlier, entry in self._entries.namesakes():
            if self.of_entry[earlier] != self.of_entry[entry]:
                text = (
                    f"this has the same name as {self._entries.place(earlier)}, and is taken for "
                    "another member. Add a column headed id, to say whether they are one or two."
                )
                yield remark(self._entries.place(entry), "a repeated name", text, Impact.WEIGH)
                return

    def also_left_out(self, excluded: Entries) -> Iterator[UnreadPart]:
        """Doubt the first member who is also on a row that `--roll-where` leaves out.

        A row of a sheet that has no members was left out with its whole sheet, and says nothing.
        """
        sheets = {table.section.sheet for table in self._entries.tables}
        for key, other in zip(excluded.keys, excluded.owners, strict=True):
            if (member := self.by_key.get(key, SHARED)) < 0 or excluded.sheet(other) not in sheets:
                continue
            entry = self.first_entries[member]
            ids = self._entries.ids(entry), excluded.ids(other)
            names = {self._entries.name(entry), excluded.name(other)} - {""}
            if ids[0] & ids[1] if all(ids) else len(names) < 2:
                text = (
                    f"--roll-where leaves this row out, but {self.place(member)} has the same "
                    "member, and lets her vote. Remove the row that is out of date."
                )
                yield remark(excluded.place(other), "a member's rows disagree", text, Impact.WEIGH)
                return

    def _why_in_doubt(self, earlier: int, entry: int, are_weighed: bool) -> str:
        """Return advice if two entries of one member may be two people, or two holdings."""
        entries = self._entries
        names = {entries.name(earlier), entries.name(entry)} - {""}
        before, after = set(entries.addresses(earlier)), set(entries.addresses(entry))
        may_be_numbered_apart = entries.sheet(entry) != entries.sheet(earlier) and not names
        has_many_rows = len(self._groups[self.first_entries[self.of_entry[entry]]]) > FEW
        has_another_address = bool(before and after) and before != after
        if len(names) > 1 or (has_another_address and (may_be_numbered_apart or has_many_rows)):
            return "If they are two people, give each an id of her own."
        if are_weighed and after <= before:
            return "Her weights are not added up: give her one row, with the whole."
        return ""
