"""The contests of one run, each with its options, from the flags and any election file."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.roll import Roll
from plurality_veto_cli.options.election import OPTIONS, Options
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading import pipeline
from plurality_veto_cli.reading.side_tables import SideTable
from plurality_veto_cli.reading.sources.files import InputFile


class Instructions:
    """`typed` are the flags, and `usable` the options that the command has a use for."""

    def __init__(
        self,
        typed: Mapping[str, Any],
        election: ElectionFile | None,
        usable: Collection[str] = OPTIONS,
    ) -> None:
        self.typed, self.election, self._usable = typed, election, usable
        self._roll_files: dict[str, SideTable] = {}
        self._rolls: dict[tuple[object, ...], Roll] = {}

    @property
    def files(self) -> list[str | None]:
        """Those that the options name."""
        said = [self.typed]
        if self.election:
            said += [{"election": self.election.path}, self.election.says, *self.election.entries]
        return [one.get(name) for one in said for name in ("election", "order_file", "roll")]

    @property
    def names_the_contests(self) -> bool:
        file = self.election
        return "contest" in self.typed or bool(file and (file.entries or file.says.get("contest")))

    def for_one(self, contest: str | None = None) -> Options:
        given = {**self.typed, "contest": contest} if contest else dict(self.typed)
        if self.election:
            every = self.election.with_flags(given)
            given = {name: value for name, value in every.items() if name in self._usable}
            given |= {"election": self.election.path, "announced": every}
            given |= {name: every[name] for name in ("title", "audit") if name in every}
            own = self.election.entry_for(every.get("contest"))
            is_for_all = "none_of_the_above" in self.election.says.keys() - own.keys()
            given["may_lack_none_of_the_above"] = is_for_all
        options = Options.of(given)
        if options.roll is None:
            options.reading.refuse_flags_that_need_a_roll()
            return options
        roll = self._roll(options.roll, options.reading)
        return replace(options, reading=replace(options.reading, roll=roll))

    def _roll(self, path: str, reading: ReadOptions) -> Roll:
        """Read a roll once for all the contests that take it in the same way."""
        from plurality_veto_cli.reading.voters.roll.file import open_roll
        from plurality_veto_cli.reading.voters.roll.reader import read_roll

        if path not in self._roll_files:  # it may be standard input
            self._roll_files[path] = open_roll(path)
        way = path, reading.roll_weight, tuple(reading.roll_where), reading.decimal
        if way not in self._rolls:
            self._rolls[way] = read_roll(path, reading, self._roll_files[path])
        return self._rolls[way]

    def for_each(self, sources: Sequence[InputFile]) -> list[Options]:
        """The contest that a flag names; or those of the election file; or all that are ranked."""
        if self.election and self.election.entries and "contest" not in self.typed:
            return list(map(self.for_one, self.election.contests))
        options = self.for_one()
        if self.names_the_contests:
            return [options]
        each = map(self.for_one, pipeline.ranked_contests(sources, options.reading))
        return [replace(one, may_lack_none_of_the_above=True) for one in each] or [options]


def name_of(options: Options, found: Profile | InputError | None) -> str:
    """As the files have it, if they name it."""
    title = found.reading.title if isinstance(found, Profile) else ""
    return title or options.reading.contest or options.title or "Election"
