"""What each written name means: several marks, no mark, an overvote, or somebody's name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Effect
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import REDACTED, Mark, RawBallots
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.text.names import comparison_key, quoted, tidy, unescape
from plurality_veto_cli.text.numerals import Amount, plural

_NO_MARK, _OVERVOTE = "undervote", "overvote"
"""What a word may mean. An alias may lead to either of these words, too."""


@dataclass
class SettledNames:
    """The written names in one file that are not plainly one candidate each, and what they mean.

    `assembly/settling_names.py` finds them. A result records the first five fields.
    """

    no_mark: list[str] = field(default_factory=list)
    """Further words for no mark."""
    overvote: list[str] = field(default_factory=list)
    """Further words for an overvote."""
    redacted: list[str] = field(default_factory=list)
    """Words that fill a record whose marks are withheld."""
    joined: dict[str, str] = field(default_factory=dict)
    """From a cell that holds several marks to the sign between them."""
    spellings: dict[str, str] = field(default_factory=dict)
    """From a name with a vendor's code to the name without."""
    evidence: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    unread: list[UnreadPart] = field(default_factory=list)

    @staticmethod
    def from_recorded_plan(plan: Plan) -> "SettledNames":
        """Return what a result recorded. The plan's own words already include the further ones."""
        return SettledNames([], [], list(plan.redacted), dict(plan.joined), dict(plan.spellings))

    def added_to(self, plan: Plan) -> Plan:
        """Return a plan with these words and spellings in it, for a result to record."""
        return replace(
            plan,
            no_mark=[*plan.no_mark, *self.no_mark],
            overvote=[*plan.overvote, *self.overvote],
            redacted=self.redacted,
            joined=self.joined,
            spellings=self.spellings,
        )


class EffectRecorder:
    """Collects what each option did, and to whose marks. Iterating gives the `Effect`s."""

    def __init__(self) -> None:
        self._marks: dict[tuple[str, str], dict[str, Amount]] = defaultdict(dict)
        """By a flag and what it did: how many marks of each name."""

    def add_total(self, option: str, value: object, did: str) -> None:
        """Record what an option did to whole responses, and never whose marks they had."""
        self._marks[" ".join(as_flags({option: value})), did] = {}

    def add(self, option: str, value: object, did: str, name: str, marks: Amount) -> None:
        """Record that an option did something, such as "struck", to so many marks for a name."""
        if marks:
            by_name = self._marks[as_flags({option: value})[0], did]
            by_name[name] = by_name.get(name, 0) + marks

    def __iter__(self) -> Iterator[Effect]:
        return (Effect(flag, did, by_name) for (flag, did), by_name in self._marks.items())


class Aliases:
    """The renamings of `--alias`, with each chain followed to its end."""

    def __init__(self, aliases: Mapping[str, str]) -> None:
        self.as_given = {comparison_key(old): {old: new} for old, new in aliases.items()}
        """By the key of the old name: the option's value for that one alias."""
        self._next = {comparison_key(old): tidy(new) for old, new in aliases.items()}
        self._ends: dict[str, str] = {}
        for old in self._next:
            self._follow_chain(old)

    def _follow_chain(self, start: str) -> None:
        """Record the name at which a chain of aliases ends, for each key along it."""
        chain = {start: None}  # an ordered set
        name = self._next[start]
        while self._leads_further(key := comparison_key(name)):
            if key in chain:
                raise InputError(f"--alias: the aliases for {quoted(start)} go round in a circle.")
            chain[key] = None
            name = self._next[key]
        end = self._ends.get(key) or self._next.get(key, name)
        self._ends |= dict.fromkeys(chain, end)

    def _leads_further(self, key: str) -> bool:
        """Whether a key has an alias that is not followed yet, and is more than a respelling."""
        is_new_alias = key in self._next and key not in self._ends
        return is_new_alias and comparison_key(self._next[key]) != key

    def resolve(self, name: str) -> str:
        """Return the name that a written one stands for, which is itself if it has no alias."""
        return self._ends.get(comparison_key(name), name)

    def resolved_key(self, name: str) -> str:
        """Return the `comparison_key` of the name that a written one stands for."""
        return comparison_key(self.resolve(name))

    def leading_to(self, words: set[str]) -> list[str]:
        """Return the keys of the names whose aliases end at one of these words."""
        return [old for old, end in self._ends.items() if comparison_key(end) in words]


class _WordMeaning(NamedTuple):
    """What a word means, `_NO_MARK` or `_OVERVOTE`, and the option and value that say so."""

    meaning: str
    option: str
    value: object


class NameResolver:
    """Rewrites the marks of some files in place, until every name in them is a candidate's."""

    def __init__(self, options: ReadOptions, aliases: Aliases, effects: EffectRecorder) -> None:
        self._options, self._aliases, self._effects = options, aliases, effects
        self._roster = set(map(comparison_key, options.candidates))
        self._words: dict[str, _WordMeaning] = {}
        self._add_words(_NO_MARK, "unranked", options.unranked)
        self._add_words(_OVERVOTE, "overvote_label", options.overvote_label)

    def _add_words(self, meaning: str, option: str, words: Sequence[str]) -> None:
        """Give a meaning to an option's words, and to the names whose aliases lead to them."""
        for word in words:
            self._words[comparison_key(word)] = _WordMeaning(meaning, option, [word])
        ends = {meaning, *map(comparison_key, words)} - self._roster
        for old in self._aliases.leading_to(ends):
            self._words.setdefault(old, _WordMeaning(meaning, "alias", self._aliases.as_given[old]))

    @property
    def no_mark_words(self) -> list[str]:
        """The words that the options add for no mark."""
        return [key for key, word in self._words.items() if word.meaning == _NO_MARK]

    def rewrite(self, files: Sequence[RawBallots], settled: Sequence[SettledNames]) -> None:
        """Apply the options, and what was settled for each file, to every mark."""
        id_names = {id_: name for file in files for id_, name in file.id_names.items()}
        if id_names:
            _replace_ids_with_names(files, id_names)
        for file, names in zip(files, settled, strict=True):
            self._rewrite_file(file, names)

    def _rewrite_file(self, file: RawBallots, settled: SettledNames) -> None:
        """Split one file's joined cells, and take the words out of its marks and its roster."""
        for (key, name), mark in file.struck.items():
            word = self._words[key]
            self._effects.add(word.option, word.value, "struck", name, file.weight_by_mark[mark])
        words = self._words
        # Under a column per candidate, a word for no mark is a cell and never a header.
        if file.plan.traits.has_rank_numbers:
            words = {key: word for key, word in words.items() if word.option != "unranked"}
        for (written, _), mark in file.marks.items():
            if len(written) == len(mark.names) == 1:
                self._split_joined_cell(file, written[0], mark, settled)
            self._take_out_words(file, mark, words, settled)
        file.declared = {key: name for key, name in file.declared.items() if key not in words}

    def _split_joined_cell(
        self, file: RawBallots, cell: str, mark: Mark, settled: SettledNames
    ) -> None:
        """Give a mark several names, if a flag or `settled` says that its cell joins them."""
        sign, key = settled.joined.get(cell), comparison_key(mark.names[0])
        separator = self._options.overvote_separator
        if separator and key not in self._roster and key not in file.declared:
            sign = "\n" if separator in ("\\n", "newline") else separator
        parts = [tidy(unescape(part)) for part in cell.split(sign)] if sign else []
        if len(parts) > 1 and any(parts):
            if separator:
                weight = file.weight_by_mark[mark]
                self._effects.add("overvote_separator", separator, "split", mark.names[0], weight)
            mark.names = tuple(filter(None, parts))
            mark.equal = sign == "=" and not separator

    def _take_out_words(
        self, file: RawBallots, mark: Mark, words: dict[str, _WordMeaning], settled: SettledNames
    ) -> None:
        """Leave only candidates' names in a mark, and apply what its other words mean."""
        kept = []
        for written in mark.names:
            name = settled.spellings.get(written, written)
            key = comparison_key(name)
            if word := words.get(key):
                did = "struck" if word.meaning == _NO_MARK else "made an overvote of"
                self._effects.add(word.option, word.value, did, name, file.weight_by_mark[mark])
                mark.overvote |= word.meaning == _OVERVOTE
            elif key in settled.redacted:
                mark.voids = REDACTED.voids
            elif key in settled.no_mark or key in settled.overvote:
                mark.overvote |= key in settled.overvote
            elif key not in file.declared and (planned := file.mark_for_word(name)):
                mark.overvote |= planned.overvote
            else:
                kept.append(name)
                if alias := self._aliases.as_given.get(key):
                    did = f"moved to {self._aliases.resolve(name)}"
                    self._effects.add("alias", alias, did, name, file.weight_by_mark[mark])
        if mark.names:
            mark.names = () if mark.overvote else tuple(kept)


def _replace_ids_with_names(files: Iterable[RawBallots], id_names: dict[str, str]) -> None:
    """Rewrite each mark that is a candidate's id, or has it in brackets, with his name.

    Two ids are never one candidate, so namesakes are numbered. An unknown id is an error.
    """
    marks = [(file, mark) for file in files for mark in file.marks.values()]

    def id_in(name: str) -> str:
        return name.rpartition("(")[2].removesuffix(")")

    used_ids = {id_in(name) for _, mark in marks for name in mark.names} & id_names.keys()
    declare = RawBallots("", Plan()).declare
    name_by_id = {id_: unescape(declare(id_names[id_])) for id_ in sorted(used_ids)}
    for file, mark in marks:
        for name in mark.names:
            if name.isdigit() and name not in name_by_id:
                patterns = file.patterns_with(name)
                ballots = plural(sum(map(file.total_weight, patterns)), "ballot")
                raise InputError(
                    f"{file.first_place(patterns[0])}: the table of names has no candidate id "
                    f"{name} ({ballots}). Give the table that was published with these ballots."
                )
        mark.names = tuple(name_by_id.get(id_in(name), name) for name in mark.names)
