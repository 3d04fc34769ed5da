"""Who the candidates are: spellings merged, aliases applied, withdrawals struck."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from plurality_veto_cli.errors import InputError, Offer, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots, check_candidate_limit
from plurality_veto_cli.reading.ballots.naming import Aliases, EffectRecorder
from plurality_veto_cli.text.names import (
    NameLookup,
    comparison_key,
    hide_addresses,
    listing,
    nearest_name,
    quoted,
    tidy,
    unescape,
)
from plurality_veto_cli.text.numerals import Amount, plural

_MOST_UNLISTED = 6
"""An error lists, and offers flags for, at most so many names that are not on the roster."""


class Roster:
    """The candidates of all the files together, in name order.

    Inside it, a name's key is its `comparison_key` once any alias has been applied.
    """

    def __init__(
        self,
        files: Sequence[RawBallots],
        options: ReadOptions,
        aliases: Aliases,
        effects: EffectRecorder,
    ) -> None:
        self._files, self._options, self._aliases = files, options, aliases
        self.notes: list[str] = []
        written = {name for file in files for name in file.names_marked()}
        name_by_key = self._choose_spellings(written)

        withdrawn = {aliases.resolved_key(unescape(name)) for f in files for name in f.withdrawn}
        withdrawn |= self._withdraw_as_asked(name_by_key, written, effects)
        self._refuse_unlisted_names(withdrawn)
        self.withdrawn = [name_by_key[key] for key in sorted(withdrawn & name_by_key.keys())]

        standing = sorted(name_by_key.keys() - withdrawn)
        self._index_by_key = {key: index for index, key in enumerate(standing)}
        self.candidates = tuple(name_by_key[key] for key in standing)
        with located(files[-1].label):
            check_candidate_limit(len(self.candidates))

    def index(self, name: str) -> int | None:
        """Return the candidate that a name on a ballot stands for, or None if he is withdrawn."""
        return self._index_by_key.get(self._aliases.resolved_key(name))

    def _listed_spellings(self) -> dict[str, str]:
        """Return, by key, the names that `--candidates` or else a file's own roster lists."""
        by_option = self._options.candidates
        if len(set(map(comparison_key, by_option))) < len(by_option):
            raise InputError("--candidates names someone twice.")
        by_files = [self._aliases.resolve(n) for f in self._files for n in f.declared.values()]
        names = [*sorted(by_files, reverse=True), *map(tidy, by_option)]  # the last one holds
        return {comparison_key(name): name for name in names}

    def _choose_spellings(self, written: set[str]) -> dict[str, str]:
        """Return, by key, each candidate's name: as a roster or an alias has it, or the commonest.

        Each other spelling gets a note.
        """
        listed = self._listed_spellings()
        spellings: dict[str, set[str]] = {key: set() for key in listed}
        for name in map(self._aliases.resolve, written):
            spellings.setdefault(comparison_key(name), set()).add(name)
        stated = {comparison_key(new): tidy(new) for new in self._options.alias.values()} | listed
        name_by_key = {}
        for key, forms in sorted(spellings.items()):
            name = name_by_key[key] = stated[key] if key in stated else self._commonest(forms)
            if others := sorted(forms - {name}):
                self.notes.append(f"{listing(map(quoted, others))} read as {quoted(name)}.")
        return name_by_key

    def _commonest(self, spellings: set[str]) -> str:
        """Return the spelling that is marked most often. Title case breaks a tie."""
        if len(spellings) == 1:  # the usual case, which needs no pass over the ballots
            return next(iter(spellings))
        return min(spellings, key=lambda s: (-self._weight_by_spelling[s], not s.istitle(), s))

    @cached_property
    def _weight_by_spelling(self) -> dict[str, Amount]:
        """The total weight of the marks for each spelling."""
        weights: dict[str, Amount] = defaultdict(int)
        for file in self._files:
            for mark, weight in file.weight_by_mark.items():
                for name in mark.names:
                    weights[name] += weight
        return weights

    def _withdraw_as_asked(
        self, name_by_key: dict[str, str], written: set[str], effects: EffectRecorder
    ) -> set[str]:
        """Return the keys of those whom `--withdraw` names, and record the marks struck."""
        keys = list(name_by_key)
        with located("--withdraw"):
            find = NameLookup(list(name_by_key.values()))
            typed = {keys[find(self._aliases.resolve(n))]: n for n in self._options.withdraw}
        for name in sorted(written):
            if (key := self._aliases.resolved_key(name)) in typed:
                weight = self._weight_by_spelling[name]
                effects.add("withdraw", [typed[key]], "struck", name_by_key[key], weight)
        return set(typed)

    def _refuse_unlisted_names(self, withdrawn: set[str]) -> None:
        """Raise an error at any name that `--candidates`, or else its file's roster, lacks."""
        for file in self._files:
            declared = file.declared.values()
            roster = self._options.candidates or list(map(self._aliases.resolve, declared))
            if not roster:
                continue
            allowed = set(map(comparison_key, roster)) | withdrawn
            names = dict.fromkeys([*file.names_marked(), *declared])
            if unlisted := [n for n in names if self._aliases.resolved_key(n) not in allowed]:
                raise _unlisted_names_error(file, unlisted, roster)


def _unlisted_names_error(
    file: RawBallots, unlisted: list[str], roster: Sequence[str]
) -> InputError:
    """Return the error for names that are not on the roster, with an offer that covers them all.

    A flag for only one of them would lead to the same error for the next.
    """
    masked = list(map(hide_addresses, unlisted))
    first, *others = map(quoted, masked)
    patterns = file.patterns_with(unlisted[0])
    place = file.first_place(patterns[0]) if patterns else file.label
    ballots = plural(sum(map(file.total_weight, patterns)), "ballot")
    problem = f"{place}: {first} is not a candidate ({ballots})."
    if others:
        problem += f" Nor is {listing(others, _MOST_UNLISTED, 'or')}."
    error, otherwise = InputError(problem), "Add any who do stand to the candidates."
    if len(unlisted) > _MOST_UNLISTED or masked != unlisted:
        return error.offering(otherwise=otherwise)
    misspelt = {name: meant for name in unlisted if (meant := nearest_name(name, roster))}
    changes = {"alias": misspelt, "withdraw": [name for name in unlisted if name not in misspelt]}
    question = f"Did you mean {listing(map(quoted, misspelt.values()))}?"
    offer = Offer(question if misspelt else "To count without them", changes)
    return error.offering(offer, otherwise=otherwise)
