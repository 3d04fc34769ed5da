"""Who the candidates are: spellings merged, aliases applied, withdrawals struck."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from plurality_veto_cli.errors import InputError, Offer, located
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots, check_candidates
from plurality_veto_cli.reading.ballots.naming import Aliases, EffectRecorder
from plurality_veto_cli.text.names import (
    Lookup,
    comparison_key,
    listing,
    nearest_name,
    quoted,
    restore,
    tidy,
    without_personal_data,
)
from plurality_veto_cli.text.numerals import Amount, plural


class Roster:
    """The candidates of all the files together, in name order."""

    def __init__(
        self,
        files: Sequence[RawBallots],
        options: ReadOptions,
        aliases: Aliases,
        effects: EffectRecorder,
    ) -> None:
        self._files, self._options, self._meant = files, options, aliases
        self.notes: list[str] = []

        declared = [name for file in files for name in file.declared.values()]
        written = {name for file in files for name in file.names_marked()}
        official = self._official(declared, options.candidates)
        spellings: dict[str, set[str]] = {name: set() for name in official}
        for name in written:
            spellings.setdefault(comparison_key(self._meant(name)), set()).add(self._meant(name))
        shown = self._spell(spellings, official)

        struck = {
            comparison_key(self._meant(restore(name))) for file in files for name in file.withdrawn
        }
        with located("--withdraw"):
            find, keys = Lookup(list(shown.values())), list(shown)
            flagged = {keys[find(self._meant(name))]: name for name in options.withdraw}
        for name in sorted(written):
            if (meant := comparison_key(self._meant(name))) in flagged:
                effects.add("withdraw", [flagged[meant]], "struck", shown[meant], self._uses[name])
        struck |= flagged.keys()
        self._refuse_strangers(struck)

        self.withdrawn = [shown[name] for name in sorted(struck) if name in shown]
        self._index = {name: index for index, name in enumerate(sorted(shown.keys() - struck))}
        self.candidates = tuple(shown[name] for name in self._index)
        with located(files[-1].label):
            check_candidates(len(self.candidates))

    def index(self, name: str) -> int | None:
        """The candidate that a name on a ballot stands for; None if withdrawn."""
        return self._index.get(comparison_key(self._meant(name)))

    def _official(self, declared: list[str], given: Sequence[str]) -> dict[str, str]:
        """The spellings of the names that a roster lists."""
        if len({comparison_key(name) for name in given}) < len(given):
            raise InputError("--candidates names someone twice.")
        names = [*sorted(map(self._meant, declared), reverse=True), *map(tidy, given)]
        return {comparison_key(name): name for name in names}

    def _spell(self, spellings: dict[str, set[str]], official: dict[str, str]) -> dict[str, str]:
        """One spelling for each candidate: the roster's, an alias's, or the commonest."""
        chosen = {comparison_key(new): tidy(new) for new in self._options.alias.values()} | official
        shown = {}
        for name, forms in sorted(spellings.items()):
            if name in chosen:
                shown[name] = chosen[name]
            elif len(forms) == 1:
                (shown[name],) = forms
            else:
                shown[name] = min(forms, key=lambda f: (-self._uses[f], not f.istitle(), f))
            if others := sorted(forms - {shown[name]}):
                self.notes.append(f"{listing(map(quoted, others))} read as {quoted(shown[name])}.")
        return shown

    @cached_property
    def _uses(self) -> dict[str, Amount]:
        """How often each spelling is marked."""
        uses: dict[str, Amount] = defaultdict(int)
        for file in self._files:
            for mark, made in file.marked_on.items():
                for name in mark.names:
                    uses[name] += made
        return uses

    def _refuse_strangers(self, struck: set[str]) -> None:
        """With a roster, from `--candidates` or from the file, any other name is an error."""
        for file in self._files:
            roster = self._options.candidates or list(map(self._meant, file.declared.values()))
            if not roster:
                continue
            allowed = {comparison_key(name) for name in roster} | struck
            named = dict.fromkeys([*file.names_marked(), *file.declared.values()])
            if strangers := [
                name for name in named if comparison_key(self._meant(name)) not in allowed
            ]:
                raise _stranger(file, strangers, roster)


def _stranger(file: RawBallots, strangers: list[str], roster: Sequence[str]) -> InputError:
    """A flag for one stranger would only lead to the next, so each offer covers them all."""
    name, holders = strangers[0], file.holding(strangers[0])
    place = file.first_place(holders[0]) if holders else file.label
    ballots = plural(sum(map(file.tally, holders)), "ballot")
    problem = f"{place}: {quoted(without_personal_data(name))} is not a candidate ({ballots})."
    if strangers[1:]:
        problem += (
            f" Nor is {listing(map(quoted, map(without_personal_data, strangers[1:])), 6, 'or')}."
        )
    error, otherwise = InputError(problem), "Add any who do stand to the candidates."
    if len(strangers) > 6 or any(without_personal_data(other) != other for other in strangers):
        return error.offering(otherwise=otherwise)
    close = {other: found for other in strangers if (found := nearest_name(other, roster))}
    changes = {"alias": close, "withdraw": [other for other in strangers if other not in close]}
    when = f"Did you mean {listing(map(quoted, close.values()))}?"
    offer = Offer(when if close else "To count without them", changes)
    return error.offering(offer, otherwise=otherwise)
