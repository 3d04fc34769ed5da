"""Obey `--roll` and `--duplicates`: set aside strangers and repeated responses, and give weights.

What was not plain on the way is kept in a `Screening`, which `doubts/in_voters.py` looks over.
"""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from plurality_veto_cli.errors import InputError, Offer
from plurality_veto_cli.model.roll import Roll, Turnout
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import DUPLICATE, NOT_ON_THE_ROLL, Mark, RawBallots
from plurality_veto_cli.reading.ballots.naming import EffectRecorder
from plurality_veto_cli.reading.voters.identity import DisjointSets
from plurality_veto_cli.reading.voters.matching import (
    STRANGER,
    Matches,
    find_elsewhere_in_the_roll,
    match_responses,
)
from plurality_veto_cli.reading.voters.repeats import Repeat, find_repeats
from plurality_veto_cli.reading.voters.responses import Responses
from plurality_veto_cli.text.numerals import plural, readable


@dataclass
class Screening:
    """What `--roll` and `--duplicates` made of the responses, and what was not plain."""

    responses: Responses
    matches: Matches = field(default_factory=Matches)
    """Empty without a roll."""
    turnout: Turnout | None = None
    repeats: list[Repeat] = field(default_factory=list)
    groups: list[list[int]] = field(default_factory=list)
    """Under `--duplicates first` or `last`: the responses of each voter who has several."""
    joined_by_row_numbers: list[int] = field(default_factory=list)
    """Responses that share only their number with one in another file, and differ from it."""
    chosen_by_row_order: list[int] = field(default_factory=list)
    chosen_despite_the_times: list[int] = field(default_factory=list)
    set_aside: dict[int, str] = field(default_factory=dict)
    """By response, the reason."""

    def listed(self) -> list[tuple[str, str, str]]:
        """Return each response that is set aside: its place, the reason, and the voter."""
        return [
            (self.responses.place(response), why, next(self.responses.written(response), ""))
            for response, why in sorted(self.set_aside.items())
        ]


def screen_voters(
    files: Sequence[RawBallots], options: ReadOptions, effects: EffectRecorder
) -> Screening:
    """Rewrite the rows that do not count for who sent them. Each keeps its number."""
    screening = Screening(Responses(files))
    if options.roll:
        _obey_the_roll(screening, options.roll, options, effects)
    elif options.duplicates != "count" or not options.peers:
        screening.repeats = find_repeats(screening.responses)
    if options.duplicates != "count":
        replaced = _replaced_responses(screening, options.duplicates)
        _set_aside(screening, replaced, DUPLICATE)
        if replaced:
            did = f"struck {plural(len(replaced), 'response')}"
            effects.add_total("duplicates", options.duplicates, did)
    return screening


def _obey_the_roll(
    screening: Screening, roll: Roll, options: ReadOptions, effects: EffectRecorder
) -> None:
    responses = screening.responses
    _require_voter_columns(responses)
    screening.matches = matches = match_responses(responses, roll)
    sent, screening.repeats, strangers = _tally_responses(matches.members, roll.size)
    if len(strangers) == len(responses):
        raise _no_match_error(responses, matches, roll)
    screening.turnout = turnout = Turnout(roll, sent)
    if weights := turnout.weights:
        _weigh_responses(responses, matches, roll)
        did = f"gave those who voted a weight of {readable(weights[0])} in all"
        effects.add_total("roll_weight", options.roll_weight, did)
    if roll.entries_left_out:
        did = f"left {plural(roll.entries_left_out, 'row')} of the roll out"
        effects.add_total("roll_where", options.roll_where, did)
    _set_aside(screening, strangers, NOT_ON_THE_ROLL)
    if strangers:
        effects.add_total("roll", "ROLL", f"struck {plural(len(strangers), 'response')}")


def _tally_responses(
    members: Sequence[int], size: int
) -> tuple[Sequence[int], list[Repeat], list[int]]:
    """Return how many responses each member sent, those that are repeats, and the strangers'."""
    sent, latest = array("i", [0]) * size, array("i", [0]) * size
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
    problem = f"{roll.path}: nobody on this roll has a row in {responses.files[0].file.label}."
    if places := find_elsewhere_in_the_roll(matches.unknown, roll):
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
        if own := [pattern for pattern in file.weights if file.uses[pattern]]:
            raise InputError(
                f"{file.first_place(own[0])}: this row has a count or weight of its own, and "
                "--roll-weight gives it another."
            ).offering(
                Offer("To go by the roll", {"count_column": "none"}),
                last="To go by this file, give --roll-weight none.",
            )
        members = matches.members[voters.start : voters.start + len(file.rows)]
        file.weigh(1 if member == STRANGER else weights[member] for member in members)


def _replaced_responses(screening: Screening, keep: str) -> list[int]:
    """Return all but the "first" or "last" response of each voter."""
    groups = DisjointSets()
    for repeat in screening.repeats:
        if repeat.is_exact:
            groups.join(repeat.response, repeat.earlier)
            if repeat.key.isdigit() and _shares_only_a_row_number(repeat, screening.responses):
                screening.joined_by_row_numbers.append(repeat.response)
    screening.groups = groups.all()
    if not screening.groups:
        return []
    from plurality_veto_cli.reading.voters.latest import choose_responses

    choice = choose_responses(screening.responses, screening.groups, keep)
    screening.chosen_by_row_order = choice.by_row_order
    screening.chosen_despite_the_times = choice.unclear
    kept = set(choice.kept)
    return [response for group in screening.groups for response in group if response not in kept]


def _shares_only_a_row_number(repeat: Repeat, responses: Responses) -> bool:
    files = [responses.locate(response)[0] for response in (repeat.response, repeat.earlier)]
    are_numbered = all(voters.has_only_row_numbers for voters in files)
    return are_numbered and not responses.say_the_same(repeat.response, repeat.earlier)


def _set_aside(screening: Screening, responses: Iterable[int], why: Mark) -> None:
    for response in responses:
        voters, row = screening.responses.locate(response)
        voters.file.rewrite(row, (why,))
        screening.set_aside[response] = why.voids
