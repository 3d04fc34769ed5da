"""Cleaned ballots as CSV, BLT, YAML or PrefLib, a line at a time, in forms that read back."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import repeat
from typing import NamedTuple

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile, Ranking
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import Amount, format_exact


class BallotsToWrite(NamedTuple):
    """Rows of ballots, and what a file's header says about them."""

    candidates: Sequence[str]
    rows: Iterable[tuple[Ranking, Amount, str]]
    """Ranking, count or weight, and voter id."""
    title: str = ""
    seats: int = 1
    has_voters: bool = False
    whole: bool = True
    """False where a weight is not whole, so that each row is one ballot."""
    file_name: str = ""

    @staticmethod
    def of(profile: Profile, file_name: str = "") -> "BallotsToWrite":
        """Return a profile's cleaned rows, in their order. They can be gone through only once."""
        rankings = map(profile.rankings.__getitem__, profile.rows)
        weights, voters = profile.weights or repeat(1), profile.voters or repeat("")
        return BallotsToWrite(
            profile.candidates,
            rows=zip(rankings, weights, voters, strict=False),
            title=profile.reading.title,
            seats=profile.reading.seats,
            has_voters=bool(profile.voters),
            whole=not profile.reading.broken_weight,
            file_name=file_name,
        )


_cache_by_ranking = lru_cache(maxsize=20_000)
"""Real ballots repeat. To write each ranking only once saves 0.7 s on a million rows."""


def _format_amount(amount: Amount) -> str:
    """Write a count or weight as a decimal where that is exact, and otherwise as a fraction.

    Three places are never used, since they would look like a thousands separator.
    """
    if amount.denominator == 1:
        return format_exact(amount)
    for places in (1, 2, *range(4, 20)):
        if (scaled := amount * 10**places).denominator == 1:
            digits = str(scaled).zfill(places + 1)
            return f"{digits[:-places]}.{digits[-places:]}"
    return format_exact(amount)


def _write_csv(ballots: BallotsToWrite) -> Iterator[str]:
    """Give the lines of a CSV with a column of ranks for each candidate.

    That layout keeps those whom nobody ranks. `2=` marks a tie that was made on purpose.
    """

    @_cache_by_ranking
    def cells(ranking: Ranking) -> str:
        ranks = [""] * len(ballots.candidates)
        for rank, tier in enumerate(ranking, 1):
            for candidate in tier:
                ranks[candidate] = f"{rank}=" if len(tier) > 1 else str(rank)
        return ",".join(ranks)

    leading_titles = "first_ballot,voter,count," if ballots.has_voters else "first_ballot,count,"
    yield leading_titles + ",".join(map(names.to_csv_cell, ballots.candidates)) + "\n"
    number = 1
    for ranking, weight, voter in ballots.rows:
        voter_cell = names.to_csv_cell(voter) + "," if ballots.has_voters else ""
        yield f"{number},{voter_cell}{_format_amount(weight)},{cells(ranking)}\n"
        number += weight.numerator if ballots.whole else 1


def rank_columns(ballots: BallotsToWrite) -> Iterator[str]:
    """Give the lines of a CSV with a column for each rank, from rows of one ballot and no ties."""
    cells, size = list(map(names.to_csv_cell, ballots.candidates)), len(ballots.candidates)
    yield ",".join(f"Rank {rank + 1}" for rank in range(size)) + "\n"
    for ranking, _, _ in ballots.rows:
        yield ",".join([cells[tier[0]] for tier in ranking]) + "," * (size - len(ranking)) + "\n"


def _write_blt(ballots: BallotsToWrite) -> Iterator[str]:
    """Give the lines of a BLT file, with equal ranks written as `2=3`."""

    @_cache_by_ranking
    def ranks(ranking: Ranking) -> str:
        return "".join("=".join(str(c + 1) for c in tier) + " " for tier in ranking)

    yield f"{len(ballots.candidates)} {ballots.seats}\n"
    for ranking, weight, _ in ballots.rows:
        # To other programs a line that starts with 0 is the end. A row that is a ballot whatever
        # its weight keeps its number as a blank one.
        if weight:
            yield f"{_format_amount(weight)} {ranks(ranking)}0\n"
        elif not ballots.whole:
            yield "1 0\n"
    yield "0\n"
    for name in [*ballots.candidates, ballots.title or "Election"]:
        yield f'"{escape_for_blt(name)}"\n'


def escape_for_blt(name: str) -> str:
    """Return a name as it stands between quotes in BLT, which has no way to put a quote in it."""
    return names.escape(name).replace('"', "\\u0022")


def _write_yaml(ballots: BallotsToWrite) -> Iterator[str]:
    """Give the lines of a ballot file in this program's own YAML."""

    def quote(name: str) -> str:
        return json.dumps(names.escape(name), ensure_ascii=False)

    quoted = list(map(quote, ballots.candidates))

    @_cache_by_ranking
    def ranks(ranking: Ranking) -> str:
        tiers = [", ".join(quoted[c] for c in tier) for tier in ranking]
        tiers = [f"[{t}]" if len(tier) > 1 else t for t, tier in zip(tiers, ranking, strict=True)]
        return f"[{', '.join(tiers)}]"

    if ballots.title:
        yield f"title: {quote(ballots.title)}\n"
    yield f"candidates: [{', '.join(quoted)}]\nballots:\n"
    for ranking, weight, voter in ballots.rows:
        extra = ""
        if weight != 1:
            extra += f", count: {_format_amount(weight)}"
        if voter:
            extra += f", voter: {quote(voter)}"
        yield f"  - {{ranking: {ranks(ranking)}{extra}}}\n" if extra else f"  - {ranks(ranking)}\n"


def preflib_data_type(rankings: Sequence[Ranking], candidates: int) -> str:
    """Return PrefLib's name for such rankings: strict or tied, and complete or incomplete."""
    has_ties = any(len(tier) > 1 for ranking in rankings for tier in ranking)
    is_incomplete = any(sum(map(len, ranking)) < candidates for ranking in rankings)
    return f"{'t' if has_ties else 's'}o{'i' if is_incomplete else 'c'}"


def _write_preflib(ballots: BallotsToWrite) -> Iterator[str]:
    """Give the lines of a PrefLib file, with equal rankings merged and the commonest first."""
    if not ballots.whole:
        raise InputError("PrefLib has only whole counts. Convert to csv, blt or yaml.")
    size = len(ballots.candidates)
    counts: dict[Ranking, Amount] = {}
    for ranking, weight, _ in ballots.rows:
        if ranking and weight:
            counts[ranking] = counts.get(ranking, 0) + weight
    data_type = preflib_data_type(list(counts), size)
    yield f"# FILE NAME: {names.escape(ballots.file_name or f'ballots.{data_type}')}\n"
    yield f"# TITLE: {names.escape(ballots.title)}\n# DESCRIPTION: \n# DATA TYPE: {data_type}\n"
    yield "# MODIFICATION TYPE: induced\n# RELATES TO: \n# RELATED FILES: \n"
    yield "# PUBLICATION DATE: \n# MODIFICATION DATE: \n"  # so that the bytes never change
    yield f"# NUMBER ALTERNATIVES: {size}\n# NUMBER VOTERS: {sum(counts.values())}\n"
    yield f"# NUMBER UNIQUE ORDERS: {len(counts)}\n"
    for number, name in enumerate(ballots.candidates, 1):
        yield f"# ALTERNATIVE NAME {number}: {names.escape(name)}\n"
    for ranking, count in sorted(counts.items(), key=lambda item: -item[1]):
        ranks = [",".join(str(c + 1) for c in tier) for tier in ranking]
        ties_in_braces = ["{" + rank + "}" if "," in rank else rank for rank in ranks]
        yield f"{count}: {','.join(ties_in_braces)}\n"


WRITERS: dict[str, Callable[[BallotsToWrite], Iterator[str]]] = {
    "csv": _write_csv,
    "blt": _write_blt,
    "yaml": _write_yaml,
    "preflib": _write_preflib,
}
"""For each value of `convert --to`, the function that gives the file's text."""
