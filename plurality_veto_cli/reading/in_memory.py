"""Ballots that a Python program holds. They are read as the rows of a table with a column per rank.

So their words, names, cleaning and doubts are those of a file, by the same code.
"""

import json
from collections.abc import Iterator, Sequence
from functools import cache, partial
from io import BytesIO
from itertools import chain

from plurality_veto_cli.catalogue import IN_MEMORY, PLAINEST_LAYOUT
from plurality_veto_cli.errors import Fault, InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.declaring import Acts
from plurality_veto_cli.options.reading import ReadOptions, acting
from plurality_veto_cli.reading import advice
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.pipeline import read_supplied_marks
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.python_values import NamedRanking, Rank, place_of
from plurality_veto_cli.reading.sources.files import Source
from plurality_veto_cli.reading.tables import words
from plurality_veto_cli.text.names import comparison_key, listing, quoted
from plurality_veto_cli.text.numerals import Amount, format_exact

NAME = "rankings"
"""What messages and results call these ballots."""

CLEANING_OPTIONS = (
    *(name for name in acting(Acts.ON_RANKS, Acts.ON_MARKS) if name != "duplicates"),
    *("candidates", "peers", "sort_ballots", "accept_reading"),
)
"""The reading options that need no file, no column and no voter's id."""


def read_rankings(
    rankings: Sequence[NamedRanking], counts: Sequence[Amount], options: ReadOptions
) -> Profile:
    """Return the election that some rankings make. Its hash is that of them and their counts."""
    as_json = json.dumps([rankings, list(map(format_exact, counts))])
    source = Source(NAME, NAME, BytesIO(as_json.encode()))

    def read_under(chosen: ReadOptions) -> Profile:
        refuse_options_for_files(list(chosen.recorded()))
        return read_supplied_marks(
            partial(_add_rows, rankings, counts), source, _plan_for(chosen), chosen
        )

    try:
        profile = read_under(options)
    except InputError as error:
        raise advice.add_tested_advice(error, options, read_under) from None
    profile.reading.notes += _note_words_for_no_mark(rankings, profile)
    if profile.reading.doubts and not options.candidates:
        profile.reading.notes.append("If the names are right, candidates= may settle any doubt.")
    return profile


def refuse_options_for_files(option_names: Sequence[str]) -> None:
    """Refuse any option, by its name, that could have no effect on rankings in memory."""
    if others := [name for name in option_names if name not in CLEANING_OPTIONS]:
        known = listing(sorted(CLEANING_OPTIONS), most=len(CLEANING_OPTIONS))
        raise InputError(f"from_rankings does not take {listing(others)}. It takes {known}.")


def _plan_for(options: ReadOptions) -> Plan:
    """Return a plan with a table's words for overvotes and no mark, unless a roster has them."""
    roster = set(map(comparison_key, options.candidates))
    return Plan(
        format=IN_MEMORY,
        layout=PLAINEST_LAYOUT,
        equal_ranks=True,
        no_mark=sorted(words.NO_MARK - roster),
        overvote=sorted(words.OVERVOTE),
    )


def _note_words_for_no_mark(rankings: Sequence[NamedRanking], profile: Profile) -> Iterator[str]:
    """Yield a note that lists the texts which were taken for no mark, if there are any.

    In Python such a text is likelier to be a name than it is in a file.
    """
    ranks = set(chain.from_iterable(rankings))
    texts = {text for rank in ranks for text in ([rank] if isinstance(rank, str) else rank)}
    no_mark = set(Plan.from_json(profile.reading.inputs[0].plan).no_mark) - {""}
    if words_taken := sorted(text for text in texts if comparison_key(text) in no_mark):
        yield (
            f"{NAME}: {listing(map(quoted, words_taken))} read as no mark. If that is a name, "
            "list it among the candidates."
        )


def _add_rows(
    rankings: Sequence[NamedRanking], counts: Sequence[Amount], raw_ballots: RawBallots
) -> None:
    """Add a row to `raw_ballots` for each ranking, with its count."""

    @cache
    def mark_of(rank: Rank) -> Mark:
        if isinstance(rank, str):
            return raw_ballots.mark(rank)
        return raw_ballots.mark(*rank, equal=True)

    raw_ballots.begin(f"{NAME}, ballot")
    for number, (ranking, count) in enumerate(zip(rankings, counts, strict=True), 1):
        try:
            raw_ballots.add(map(mark_of, ranking), number, count)
        except Fault as fault:
            raise fault.at(place_of(NAME, number)) from None
