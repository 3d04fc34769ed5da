"""Obey `--roll` and `--duplicates`: set aside strangers and repeated responses, and give weights.

What was uncertain on the way is kept in a `Screening`, which `doubts/in_voters.py` looks over. The
code for each flag is imported only when that flag has work to do.
"""

from collections.abc import Iterable, Sequence

from plurality_veto_cli.model.roll import Turnout
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import DUPLICATE, NOT_ON_THE_ROLL, Mark, RawBallots
from plurality_veto_cli.reading.ballots.naming import EffectRecorder
from plurality_veto_cli.reading.voters.matches import Matches
from plurality_veto_cli.reading.voters.repeats import Repeat, find_repeats
from plurality_veto_cli.reading.voters.responses import Responses
from plurality_veto_cli.text.numerals import plural


class Screening:
    """What `--roll` and `--duplicates` made of the responses, and what was uncertain."""

    def __init__(self, responses: Responses) -> None:
        self.responses = responses
        self.matches = Matches()
        """Empty without a roll."""
        self.turnout: Turnout | None = None
        self.repeats: list[Repeat] = []
        self.groups: list[list[int]] = []
        """Under `--duplicates first` or `last`: the responses of each voter who has several."""
        self.joined_by_row_numbers: list[int] = []
        """Responses that share only their number with one in another file, and differ from it."""
        self.chosen_by_row_order: list[int] = []
        """Responses that were kept by the order of the rows, as no time tells them apart."""
        self.chosen_despite_the_times: list[int] = []
        """Responses that were kept by the order of the rows, as their times are unclear."""
        self.set_aside: dict[int, str] = {}
        """By response, the reason."""

    def list_set_aside(self) -> list[tuple[str, str, str]]:
        """Return each response that is set aside: its place, the reason, and the voter."""
        return [
            (self.responses.place(response), reason, next(self.responses.written(response), ""))
            for response, reason in sorted(self.set_aside.items())
        ]


def screen_voters(
    files: Sequence[RawBallots], options: ReadOptions, effects: EffectRecorder
) -> Screening:
    """Set aside the rows of `files` that `--roll` or `--duplicates` strikes, and say which.

    Such a row is rewritten in place, and keeps its number. Repeats are sought even without these
    flags, so that they can be doubted.
    """
    screening = Screening(Responses(files))
    if options.roll:
        from plurality_veto_cli.reading.voters.roll.enforcement import enforce_roll

        check = enforce_roll(screening.responses, options.roll, options, effects)
        screening.matches = check.matches
        screening.turnout = check.turnout
        screening.repeats = check.repeats
        _set_aside(screening, check.strangers, NOT_ON_THE_ROLL)
    elif options.duplicates != "count" or not options.peers:
        screening.repeats = find_repeats(screening.responses)
    if options.duplicates != "count" and screening.repeats:
        _strike_duplicates(screening, options.duplicates, effects)
    return screening


def _strike_duplicates(screening: Screening, keep: str, effects: EffectRecorder) -> None:
    """Set aside all but the "first" or "last" response of each voter."""
    from plurality_veto_cli.reading.voters.duplicates import resolve_duplicates

    duplicates = resolve_duplicates(screening.responses, screening.repeats, keep)
    screening.groups = duplicates.groups
    screening.joined_by_row_numbers = duplicates.joined_by_row_numbers
    screening.chosen_by_row_order = duplicates.chosen.by_row_order
    screening.chosen_despite_the_times = duplicates.chosen.unclear
    _set_aside(screening, duplicates.replaced, DUPLICATE)
    if duplicates.replaced:
        struck = plural(len(duplicates.replaced), "response")
        effects.add_total("duplicates", keep, f"struck {struck}")


def _set_aside(screening: Screening, responses: Iterable[int], reason: Mark) -> None:
    """Replace the marks of each response with the one mark that voids it."""
    for response in responses:
        voters, row = screening.responses.locate(response)
        voters.file.rewrite(row, (reason,))
        screening.set_aside[response] = reason.voids
