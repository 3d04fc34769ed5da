"""Obeying `--roll`: who voted, which responses are strangers', and what each response weighs."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from plurality_veto_cli.errors import InputError, Offer
from plurality_veto_cli.model.roll import Roll, Turnout
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.naming import EffectRecorder
from plurality_veto_cli.reading.voters.matches import STRANGER, Matches, locate_strangers_in_roll
from plurality_veto_cli.reading.voters.repeats import Repeat
from plurality_veto_cli.reading.voters.responses import Responses
from plurality_veto_cli.reading.voters.roll.matcher import match_responses
from plurality_veto_cli.text.numerals import plural, readable


class RollCheck(NamedTuple):
    """What came of checking the responses against the roll."""

    matches: Matches
    turnout: Turnout
    repeats: list[Repeat]
    """The responses of members who had sent one already."""
    strangers: list[int]
    """The responses that are no member's."""


def enforce_roll(
    responses: Responses, roll: Roll, options: ReadOptions, effects: EffectRecorder
) -> RollCheck:
    """Match each response to a member, give it her weight if any, and record the flags' effects."""
    _require_voter_columns(responses)
    matches = match_responses(responses, roll)
    sent, repeats, strangers = _tally_responses(matches.members, roll.size)
    if len(strangers) == len(responses):
        raise _no_match_error(responses, matches, roll)
    turnout = Turnout(roll, sent)
    if weights := turnout.weights:
        _weigh_responses(responses, matches, roll)
        effect = f"gave those who voted a weight of {readable(weights[0])} in all"
        effects.add_total("roll_weight", options.roll_weight, effect)
    if roll.entries_left_out:
        effect = f"left {plural(roll.entries_left_out, 'row')} of the roll out"
        effects.add_total("roll_where", options.roll_where, effect)
    if strangers:
        effects.add_total("roll", "ROLL", f"struck {plural(len(strangers), 'response')}")
    return RollCheck(matches, turnout, repeats, strangers)


def _tally_responses(
    members: Sequence[int], roll_size: int
) -> tuple[Sequence[int], list[Repeat], list[int]]:
    """Return the number of responses by member, the repeats, and the strangers' responses."""
    sent, latest = array("i", [0]) * roll_size, array("i", [0]) * roll_size
    repeats, strangers = [], []
    for response, member in enumerate(members):
        if member == STRANGER:
            strangers.append(response)
            continue
        if sent[member]:
            repeats.append(Repeat(response, latest[member]))
        sent[member] += 1
        latest[member] = response
    return sent, repeats, strangers


def _require_voter_columns(responses: Responses) -> None:
    """Refuse a ballot file in which no row says who voted."""
    for voters in responses.files:
        if not voters.columns:
            advice = "If a column says who voted, name it with --id-column."
            if len(responses.files) > 1:
                advice += (
                    " If these ballots were checked against the roll by hand, put the other files "
                    "through convert --roll, and count its output beside this file with no roll."
                )
            raise InputError(
                f"{voters.file.label}: --roll has nothing to go by, as no row has a voter id or an "
                f"e-mail address. {advice}"
            )


def _no_match_error(responses: Responses, matches: Matches, roll: Roll) -> InputError:
    """Return the error for a roll on which none of the voters is, with the likeliest cause."""
    problem = f"{roll.path}: nobody on this roll has a row in {responses.files[0].file.label}."
    if places := locate_strangers_in_roll(matches.unknown, roll):
        return InputError(
            f"{problem} But {places[min(places)]} has a voter, in a part that is not read. If it "
            "is the column of ids, head it id."
        )
    if not matches.unknown and roll.entries_left_out:
        return InputError(f"{problem} All who have one are left out by --roll-where.")
    return InputError(
        f"{problem} The roll must have the same ids or addresses as the ballots; --id-column names "
        "their column."
    )


def _weigh_responses(responses: Responses, matches: Matches, roll: Roll) -> None:
    """Give each response its member's weight, as a weight column would. A stranger's stays 1."""
    weights = roll.weights or ()
    for voters in responses.files:
        file = voters.file
        if weighted := [pattern for pattern in file.weights if file.rows_by_pattern[pattern]]:
            raise InputError(
                f"{file.first_place(weighted[0])}: this row has a count or weight of its own, and "
                "--roll-weight gives it another."
            ).offering(
                Offer("To go by the roll", {"count_column": "none"}),
                last="To go by this file, give --roll-weight none.",
            )
        members = matches.members[voters.start : voters.start + len(file.rows)]
        file.weigh(1 if member == STRANGER else weights[member] for member in members)
