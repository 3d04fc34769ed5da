"""Working out the contests of one run, and each one's options, from flags and election file."""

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


class RunSettings:
    """The flags and any election file of one run, from which each contest gets its options.

    `typed` are the flags, and `usable` the names of the options that the command has a use for.
    """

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
        """The paths of the election file, order files and rolls, with None for any not given."""
        settings = [self.typed]
        if election := self.election:
            settings += [{"election": election.path}, election.settings, *election.contest_settings]
        return [one.get(name) for one in settings for name in ("election", "order_file", "roll")]

    @property
    def names_the_contests(self) -> bool:
        """Whether `--contest` or the election file says which contests to count."""
        file = self.election
        return "contest" in self.typed or bool(
            file and (file.contest_settings or file.settings.get("contest"))
        )

    def options_for_one_contest(self, contest: str | None = None) -> Options:
        """Return the options of one contest, with its roll read if it has one."""
        settings = {**self.typed, "contest": contest} if contest else dict(self.typed)
        if self.election:
            settings = self._add_election_file(self.election, settings)
        options = Options.of(settings)
        if options.roll is None:
            options.reading.refuse_flags_that_need_a_roll()
            return options
        roll = self._load_roll(options.roll, options.reading)
        return replace(options, reading=replace(options.reading, roll=roll))

    def _add_election_file(self, election: ElectionFile, flags: dict[str, Any]) -> dict[str, Any]:
        """Return one contest's settings from the flags and the file, as `Options` takes them."""
        announced = election.with_flags(flags)
        settings = {
            name: value
            for name, value in announced.items()
            if name in self._usable or name in ("title", "audit")
        }
        entry = election.entry_for(announced.get("contest"))
        is_for_all = "none_of_the_above" in election.settings and "none_of_the_above" not in entry
        return settings | {
            "election": election.path,
            "announced": announced,
            "may_lack_none_of_the_above": is_for_all,
        }

    def _load_roll(self, path: str, reading: ReadOptions) -> Roll:
        """Return the roll at `path`, read only once for the contests that share its options."""
        from plurality_veto_cli.reading.voters.roll.file import open_roll
        from plurality_veto_cli.reading.voters.roll.reader import read_roll

        if path not in self._roll_files:  # standard input can be read only once
            self._roll_files[path] = open_roll(path)
        key = path, reading.roll_weight, tuple(reading.roll_where), reading.decimal
        if key not in self._rolls:
            self._rolls[key] = read_roll(path, reading, self._roll_files[path])
        return self._rolls[key]

    def options_for_each_contest(self, sources: Sequence[InputFile]) -> list[Options]:
        """Return the options of every contest to count.

        That is the contest that a flag names, or those of the election file, or else every ranked
        contest in the ballot files.
        """
        if self.election and self.election.contest_settings and "contest" not in self.typed:
            return list(map(self.options_for_one_contest, self.election.contests))
        options = self.options_for_one_contest()
        if self.names_the_contests:
            return [options]
        each = map(
            self.options_for_one_contest, pipeline.ranked_contest_titles(sources, options.reading)
        )
        return [replace(one, may_lack_none_of_the_above=True) for one in each] or [options]


def choose_contest_name(options: Options, outcome: Profile | InputError | None) -> str:
    """Return a contest's name: from its ballots if they were read, or else from its options."""
    title = outcome.reading.title if isinstance(outcome, Profile) else ""
    return title or options.reading.contest or options.title or "Election"
