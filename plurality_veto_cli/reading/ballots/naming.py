"""What each written name means: several marks, no mark, an overvote, or somebody's name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Effect
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import REDACTED, Mark, RawBallots
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.text.names import comparison_key, quoted, restore, tidy
from plurality_veto_cli.text.numerals import Amount, plural

_NO_MARK, _OVERVOTE = "undervote", "overvote"


@dataclass
class SettledNames:
    """What `settling_names.py` found for one file. A result records the first five."""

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
    def recorded_with(plan: Plan) -> "SettledNames":
        """Return what a result recorded. The plan's own words already include the further ones."""
        return SettledNames([], [], list(plan.redacted), dict(plan.joined), dict(plan.spellings))

    def beside(self, plan: Plan) -> Plan:
        """Return a plan and this as one, for a result to record."""
        return replace(
            plan,
            no_mark=[*plan.no_mark, *self.no_mark],
            overvote=[*plan.overvote, *self.overvote],
            redacted=self.redacted,
            joined=self.joined,
            spellings=self.spellings,
        )


class EffectRecorder:
    """What each option did to whose marks."""

    def __init__(self) -> None:
        self._marks: dict[tuple[str, str], dict[str, Amount]] = defaultdict(dict)

    def add_total(self, option: str, value: object, did: str) -> None:
        """Record what an option did to whole responses, and never whose marks they had."""
        self._marks[" ".join(as_flags({option: value})), did] = {}

    def add(self, option: str, value: object, did: str, name: str, marks: Amount) -> None:
        if marks:
            by_name = self._marks[as_flags({option: value})[0], did]
            by_name[name] = by_name.get(name, 0) + marks

    def __iter__(self) -> Iterator[Effect]:
        return (Effect(flag, did, by_name) for (flag, did), by_name in self._marks.items())


class Aliases:
    """`--alias`, with each chain followed to its end."""

    def __init__(self, aliases: Mapping[str, str]) -> None:
        self.given = {comparison_key(old): {old: new} for old, new in aliases.items()}
        step = {comparison_key(old): tidy(new) for old, new in aliases.items()}
        self._ends: dict[str, str] = {}
        for old, name in step.items():
            passed = {old: None}
            while (
                (at := comparison_key(name)) in step
                and at not in self._ends
                and comparison_key(step[at]) != at
            ):
                if at in passed:
                    raise InputError(
                        f"--alias: the aliases for {quoted(old)} go round in a circle."
                    )
                passed[at], name = None, step[at]
            self._ends |= dict.fromkeys(passed, self._ends.get(at) or step.get(at, name))

    def __call__(self, name: str) -> str:
        return self._ends.get(comparison_key(name), name) if self._ends else name

    def leading_to(self, words: set[str]) -> list[str]:
        return [old for old, end in self._ends.items() if comparison_key(end) in words]


class NameResolver:
    """Rewrites the marks of some files in place, until all that they hold is candidates."""

    def __init__(self, options: ReadOptions, aliases: Aliases, effects: EffectRecorder) -> None:
        self._options, self._aliases, self._effects = options, aliases, effects
        self._roster = set(map(comparison_key, options.candidates))
        # From a word to what it means, and to the option and value that say so.
        self._words: dict[str, tuple[str, str, object]] = {}
        for meaning, option in ((_NO_MARK, "unranked"), (_OVERVOTE, "overvote_label")):
            given = getattr(options, option)
            self._words |= {comparison_key(word): (meaning, option, [word]) for word in given}
            for old in aliases.leading_to({meaning, *map(comparison_key, given)} - self._roster):
                self._words.setdefault(old, (meaning, "alias", aliases.given[old]))

    @property
    def no_mark(self) -> list[str]:
        """The words that the options add for no mark."""
        return [word for word, (meaning, _, _) in self._words.items() if meaning == _NO_MARK]

    def rewrite(self, files: Sequence[RawBallots], settled: Sequence[SettledNames]) -> None:
        """Apply the options, and what was settled for each file, to every mark."""
        id_names = {id_: name for file in files for id_, name in file.id_names.items()}
        if id_names:
            _name_the_ids(files, id_names)
        for file, names in zip(files, settled, strict=True):
            for (word, name), mark in file.struck.items():
                _, option, value = self._words[word]
                self._effects.add(option, value, "struck", name, file.marked_on[mark])
            # Under a column per candidate, a word for no mark is a cell and never a header.
            words = self._words
            if file.plan.traits.has_rank_numbers:
                words = {k: v for k, v in words.items() if v[1] != "unranked"}
            for (written, _), mark in file.marks.items():
                if len(written) == len(mark.names) == 1:
                    self._split(file, written[0], mark, names)
                self._interpret(file, mark, words, names)
            file.declared = {k: name for k, name in file.declared.items() if k not in words}

    def _split(self, file: RawBallots, cell: str, mark: Mark, settled: SettledNames) -> None:
        sign, whole = settled.joined.get(cell), comparison_key(mark.names[0])
        given = self._options.overvote_separator
        if given and whole not in self._roster and whole not in file.declared:
            sign = "\n" if given in ("\\n", "newline") else given
        parts = [tidy(restore(part)) for part in cell.split(sign)] if sign else []
        if len(parts) > 1 and any(parts):
            if given:
                made = file.marked_on[mark]
                self._effects.add("overvote_separator", given, "split", mark.names[0], made)
            mark.names, mark.equal = tuple(filter(None, parts)), sign == "=" and not given

    def _interpret(
        self,
        file: RawBallots,
        mark: Mark,
        words: dict[str, tuple[str, str, object]],
        settled: SettledNames,
    ) -> None:
        kept = []
        for name in mark.names:
            name = settled.spellings.get(name, name)
            if (known := comparison_key(name)) in words:
                meaning, option, value = words[known]
                did = "struck" if meaning == _NO_MARK else "made an overvote of"
                self._effects.add(option, value, did, name, file.marked_on[mark])
                mark.overvote |= meaning == _OVERVOTE
            elif known in settled.redacted:
                mark.voids = REDACTED.voids
            elif known in settled.no_mark or known in settled.overvote:
                mark.overvote |= known in settled.overvote
            elif known not in file.declared and (word := file.word(name)):
                mark.overvote |= word.overvote
            else:
                kept.append(name)
                if known in self._aliases.given:
                    did, value = f"moved to {self._aliases(name)}", self._aliases.given[known]
                    self._effects.add("alias", value, did, name, file.marked_on[mark])
        if mark.names:
            mark.names = () if mark.overvote else tuple(kept)


def _name_the_ids(files: Iterable[RawBallots], id_names: dict[str, str]) -> None:
    """A cell is an id, or a name with its id in brackets. Two ids are never one candidate."""
    marks = [(file, mark) for file in files for mark in file.marks.values()]

    def id_in(name: str) -> str:
        return name.rpartition("(")[2].removesuffix(")")

    used = {id_in(name) for _, mark in marks for name in mark.names} & id_names.keys()
    declare = RawBallots("", Plan()).declare
    named = {id_: restore(declare(id_names[id_])) for id_ in sorted(used)}
    for file, mark in marks:
        for name in mark.names:
            if name.isdigit() and name not in named:
                holders = file.holding(name)
                raise InputError(
                    f"{file.first_place(holders[0])}: the table of names has no candidate id "
                    f"{name} ({plural(sum(map(file.tally, holders)), 'ballot')}). Give the table "
                    "that was published with these ballots."
                )
        mark.names = tuple(named.get(id_in(name), name) for name in mark.names)
