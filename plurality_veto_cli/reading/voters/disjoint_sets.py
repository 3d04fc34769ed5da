"""Joining numbers into groups, such as the responses of one voter or the rows of one member."""


class DisjointSets:
    """Numbers that are joined two at a time into groups. A group goes by its least number."""

    def __init__(self) -> None:
        self._lower: dict[int, int] = {}
        """From each number but the least of its group to a lower one of that group."""

    def first_of(self, number: int) -> int:
        """Return the least number of this number's group."""
        first = number
        while first in self._lower:
            first = self._lower[first]
        if first != number:
            self._lower[number] = first  # so that a long chain is followed only once
        return first

    def join(self, one: int, other: int) -> None:
        """Merge the groups of two numbers."""
        first, second = sorted((self.first_of(one), self.first_of(other)))
        if first != second:
            self._lower[second] = first

    def groups(self) -> list[list[int]]:
        """Return each group of two or more, in ascending order."""
        groups: dict[int, list[int]] = {}
        for number in sorted(self._lower):
            first = self.first_of(number)
            groups.setdefault(first, [first]).append(number)
        return sorted(groups.values())
