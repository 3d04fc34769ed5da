"""What whoever runs a count is told on standard error, where an option fell short of its aim."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import compress

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.text import names
from plurality_veto_cli.text.names import full_listing, listing, quoted

SMALLEST_SAFE_GROUP = 5
"""Voters. In a smaller group, one or two who compare notes can work out the others' votes."""

_WORDS_FOR_NOBODY = r"(?i:none of|re-?open|no confidence|no candidate|no one|nobody)|\b(RON|NOTA)\b"


def list_seating_notes(result: Result, options: Options) -> Iterator[str]:
    """Say what became of `--none-of-the-above` and `--dead-heat`, and how to finish a tie."""
    announced, matched = options.counting.none_of_the_above, result.options.get("none_of_the_above")
    if announced and not matched:
        yield f"--none-of-the-above: this contest has no {quoted(announced)}."
    elif announced and matched and names.comparison_key(announced) != names.comparison_key(matched):
        yield f"--none-of-the-above: {quoted(matched)} is taken for {quoted(announced)}."
    if options.counting.dead_heat == "lot" and not result.traits.can_tie:
        yield f"--dead-heat has no effect here, as {result.rule} never ends in a tie."
    if result.undecided:
        text = f"{full_listing(result.counts[-1].winners)} are tied."
        if options.counting.tie_order or options.counting.ties:
            flag = "--tie-order" if options.counting.tie_order else "--ties"
            text += f" {flag} settles ties on a ballot, and does not part tied winners."
        yield f"{text} To draw lots, add --dead-heat lot and a --seed that was drawn in public."


def refuse_to_seat_none_of_the_above(result: Result, options: Options) -> None:
    """Refuse a count whose winner may be the announced "none of the above", in other words."""
    wanted = options.counting.none_of_the_above
    if not wanted or "none_of_the_above" in result.options:
        return
    for name in (*result.elected, *result.undecided):
        if names.nearest_name(wanted, [name]) or re.search(_WORDS_FOR_NOBODY, name):
            raise InputError(
                f"{quoted(name)} would take a seat, but may be this contest's {quoted(wanted)}. "
                f"If it is, put none-of-the-above: {quoted(name)} in this contest's entry of the "
                "election file. If it is a person, put that key there with no value."
            )


def warn_of_small_groups(result: Result) -> Iterator[str]:
    """Warn of each group of `--by` that has very few voters, or in which all chose alike."""
    if result.breakdown is None:
        return
    profile, reading = result.profile, result.profile.reading
    rows = Counter(compress(reading.fields["by"], profile.rows))
    is_a_row_one_voter = "roll_weight" in reading.options
    revealing = []
    for group, part in result.breakdown.items():
        voters = rows[group] if is_a_row_one_voter else part.counted
        is_unanimous = len(list(filter(None, part.first_choices))) == 1
        if voters and (voters < SMALLEST_SAFE_GROUP or is_unanimous):
            revealing.append(quoted(names.hide_addresses(group) or "(none)"))
    if revealing:
        yield (
            f"--by can show how someone voted in {listing(revealing, 5)}: a group is too small to "
            f"hide her if it has under {SMALLEST_SAFE_GROUP} voters, or only one first choice. "
            "Keep this breakdown private, or choose larger groups."
        )
