"""Who the candidates are: spellings merged, aliases applied, withdrawals struck."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from plurality_veto_cli.ballots.marks import Marked, check_candidates
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.names import Lookup, key, listing, nearest, quoted, restore, tidy
from plurality_veto_cli.numerals import Amount, plural
from plurality_veto_cli.options import ReadOptions

_DECORATION = r"[\u0300-\u036f'’]|</?\w+[^<>]*>|&#?\w+;|\x1b\[[\d;]*m"


class Roster:
    """The candidates of all the files together, in name order."""

    def __init__(self, files: Sequence[Marked], options: ReadOptions) -> None:
        self._files = files
        self._aliases = {key(old): tidy(new) for old, new in options.alias.items()}
        self.notes: list[str] = []

        declared = [name for file in files for name in file.declared.values()]
        written = {name for file in files for mark in file.marks.values() for name in mark.names}
        official = self._official(declared, options.candidates)
        spellings: dict[str, set[str]] = {name: set() for name in official}
        for name in written:
            spellings.setdefault(key(self._meant(name)), set()).add(self._meant(name))
        shown = self._spell(spellings, official)

        struck = {key(self._meant(restore(name))) for file in files for name in file.withdrawn}
        with located("--withdraw"):
            find, keys = Lookup(list(shown.values())), list(shown)
            struck |= {keys[find(self._meant(name))] for name in options.withdraw}
        self._refuse_strangers(options.candidates, struck)

        self.withdrawn = [shown[name] for name in sorted(struck) if name in shown]
        self._index = {name: index for index, name in enumerate(sorted(shown.keys() - struck))}
        self.candidates = tuple(shown[name] for name in self._index)
        with located(files[-1].label):
            check_candidates(len(self.candidates))

        for old in sorted(self._aliases.keys() - {key(name) for name in [*written, *declared]}):
            self.notes.append(f"--alias: no ballot names {quoted(old)}.")
        for one, other in _look_alike(self.candidates):
            if key(one) not in official or key(other) not in official:
                one, other = self._rarer_first(one, other, official)
                self.notes.append(
                    f"{quoted(one)} and {quoted(other)} look alike, and are counted as two "
                    f"candidates. If they are one, add --alias {_typed(f'{one}={other}')}."
                )

    def index(self, name: str) -> int | None:
        """The candidate that a name on a ballot stands for; None if withdrawn."""
        return self._index.get(key(self._meant(name)))

    def _meant(self, name: str) -> str:
        passed: list[str] = []
        while (old := key(name)) in self._aliases:
            if old in passed:
                raise InputError(f"--alias: the aliases for {quoted(name)} go round in a circle.")
            passed.append(old)
            name = self._aliases[old]
            if key(name) == old:
                break
        return name

    def _official(self, declared: list[str], given: Sequence[str]) -> dict[str, str]:
        """The spellings of the names that a roster lists."""
        if len({key(name) for name in given}) < len(given):
            raise InputError("--candidates names someone twice.")
        names = [*sorted(map(self._meant, declared), reverse=True), *map(tidy, given)]
        return {key(name): name for name in names}

    def _spell(self, spellings: dict[str, set[str]], official: dict[str, str]) -> dict[str, str]:
        """One spelling for each candidate: the roster's, an alias's, or the commonest."""
        chosen = {key(new): new for new in self._aliases.values()} | official
        shown = {}
        for name, forms in sorted(spellings.items()):
            shown[name] = chosen.get(name) or (
                min(forms, key=lambda form: (-self._uses(form), not form.istitle(), form))
                if len(forms) > 1
                else min(forms)
            )
            if others := sorted(forms - {shown[name]}):
                self.notes.append(f"{listing(map(quoted, others))} read as {quoted(shown[name])}.")
        return shown

    _counted: dict[str, Amount] | None = None

    def _uses(self, name: str) -> Amount:
        """How often a spelling is marked. Worked out only when a message or a choice needs it."""
        if self._counted is None:
            self._counted = defaultdict(int)
            for file in self._files:
                for pattern, marks in enumerate(file.patterns):
                    tally = file.tally(pattern)
                    for mark in marks:
                        for marked in mark.names:
                            self._counted[marked] += tally
        return self._counted[name]

    def _rarer_first(self, one: str, other: str, official: dict[str, str]) -> list[str]:
        return sorted((one, other), key=lambda name: (key(name) in official, self._uses(name)))

    def _refuse_strangers(self, given: Sequence[str], struck: set[str]) -> None:
        """With a roster, from `--candidates` or from the file, any other name is an error."""
        for file in self._files:
            roster = given or [self._meant(name) for name in file.declared.values()]
            if not roster:
                continue
            allowed = {key(name) for name in roster} | struck
            named = [name for mark in file.marks.values() for name in mark.names]
            for name in [*named, *file.declared.values()]:
                if key(self._meant(name)) not in allowed:
                    raise InputError(_stranger(file, name, roster))


def _typed(value: str) -> str:
    """As a shell needs it. Always in quotes, so that a full stop after it is plainly outside."""
    return "'" + value.replace("'", "'\\''") + "'"


def _stranger(file: Marked, name: str, roster: Sequence[str]) -> str:
    holders = [p for p, marks in enumerate(file.patterns) if any(name in m.names for m in marks)]
    place = file.first_place(holders[0]) if holders else file.label
    ballots = plural(sum(map(file.tally, holders)), "ballot")
    advice = f"Add it to the candidates, or strike it with --withdraw {_typed(name)}."
    if close := nearest(name, roster):
        advice = f"Did you mean {quoted(close)}? Add --alias {_typed(f'{name}={close}')}."
    return f"{place}: {quoted(name)} is not a candidate ({ballots}). {advice}"


def _look_alike(candidates: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Pairs that differ by accents, punctuation, markup, word order or one slip of a key."""
    near: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name in candidates:
        bare = re.sub(_DECORATION, "", unicodedata.normalize("NFKD", key(name)[:100]))
        words = re.findall(r"\w+", bare)
        letters = "".join(words)
        # "Candidate A" and "Write-in 2" differ from their neighbours on purpose.
        tag = " ".join(re.findall(r"\d+|\b\w$", bare))
        forms = {letters, " ".join(sorted(words))} - {""}
        if len(letters) > 3:
            forms |= {letters[:i] + letters[i + 1 :] for i in range(len(letters))}
        for form in forms:
            near[tag, form].append(name)
    pairs = {pair for group in near.values() for pair in combinations(group[:5], 2)}
    yield from sorted(pairs)[:20]
