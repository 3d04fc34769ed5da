"""Holding a proposal against its rivals: one measure judges them all, and a close case asks."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from operator import itemgetter

from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables import not_ballots
from plurality_veto_cli.reading.tables.detect.column_rivals import rivals_with_fewer_columns
from plurality_veto_cli.reading.tables.detect.read_back import read_back
from plurality_veto_cli.reading.tables.layout_protocol import Proposal, layout_named
from plurality_veto_cli.reading.tables.measure import Measurement, measure
from plurality_veto_cli.reading.tables.records import NumberedRow
from plurality_veto_cli.reading.thresholds import ENOUGH, FEW, SLIPS

_CEILING = Fraction(1, 2)
"""Of the marks. With more of them faulty, the numbers are no ranks."""
_CLEARLY_FEWER = Fraction(1, 3)
"""A rival is clearly better if its share of faults is at most so much of ours."""


class MeasuredProposal:
    """A proposal and its plan, as measured on some rows."""

    def __init__(
        self, proposal: Proposal, plan: Plan, rows: Sequence[NumberedRow], options: ReadOptions
    ) -> None:
        self._proposal, self._plan, self._rows, self._options = proposal, plan, rows, options
        self._own = self._measured([plan])
        self._ties_are_meant = plan.equal_ranks or options.overvote == "equal"

    def _measured(self, plans: Sequence[Plan]) -> Measurement:
        each = [measure(self._proposal.table, plan, self._rows) for plan in plans]
        failed = (one for one in each if one.error)
        return next(failed, Measurement([ballot for one in each for ballot in one.ballots]))

    def check_against_other_layouts(self, label: str) -> str:
        """Ask if another layout fits an inferred reading's cells better. Else read a line back."""
        layout = self._proposal.layout
        others = [layout_named(name) for name in LAYOUTS if name != layout.name]
        rivals = [rival for other in others for rival in other.rivals(self._proposal, self._plan)]
        measured = [self._measured(rival.plans) for rival in rivals]
        as_it_is = Offer(f"If the table has {self._plan.traits.title}", {"layout": layout.name})
        for rival, theirs in zip(rivals, measured, strict=True):
            is_as_good = theirs.faulty_share() <= self._own.faulty_share()
            is_better = not self._own.error and self._is_beaten_by(theirs, least=2)
            if is_better or (rival.wins_a_tie and is_as_good):
                offers = [*rival.offers, as_it_is] if rival.offers else []
                raise Fault(rival.problem).offering(*offers, otherwise=rival.otherwise)
        note = read_back(self._proposal, self._own, measured[:1], label)
        hints = [r.hint for r, theirs in zip(rivals, measured, strict=True) if not theirs.error]
        return " ".join(filter(None, [note, *hints]))

    def check_the_numbers(self) -> None:
        """Refuse rank numbers that are several contests, have a stranger, or are no ranks."""
        options, columns, own = self._options, self._proposal.columns, self._own
        if not (options.accept_reading or options.best or options.rank_labels):
            not_ballots.refuse_words_for_scores(columns)
        if own.error and (zeros := not_ballots.explain_zeros(columns)):
            raise zeros
        if not options.columns and self._plan.traits.row_is_a_ballot and own.faulty_share():
            self._check_against_fewer_columns()
        ties_are_no_sign = self._ties_are_meant or options.overvote == "skip"
        is_over = own.marks >= ENOUGH and own.faulty_share(ties_are_no_sign) > _CEILING
        has_scores_from_zero = own.error and self._are_scores_from_zero()
        if (is_over or has_scores_from_zero) and not (options.accept_reading or options.best):
            raise not_ballots.explain_scores(columns)

    def note_on_direction(self) -> str:
        """Return a note if the rank numbers may run the other way, and no flag says which."""
        is_stated = self._options.best or self._options.rank_labels
        note = "" if is_stated else not_ballots.note_on_direction(self._proposal.columns)
        return note and f"{self._proposal.table.place}: {note}"

    def _are_scores_from_zero(self) -> bool:
        """Whether the numbers are over the ceiling even if 0 means no mark."""
        plan = replace(self._plan, no_mark=[*self._plan.no_mark, "0"])
        measured = self._measured([plan])
        return not measured.error and measured.faulty_share(self._ties_are_meant) > _CEILING

    def _check_against_fewer_columns(self) -> None:
        better = []
        for rival in rivals_with_fewer_columns(self._proposal.columns, self._plan):
            # Whatever --overvote says, a rank that starts again in the next columns is no tie.
            ties_are_meant = self._ties_are_meant and len(rival.plans) == 1
            theirs = self._measured(rival.plans)
            is_as_good = not theirs.error and theirs.faulty_share() <= self._own.faulty_share()
            if self._is_beaten_by(theirs, FEW, ties_are_meant) or (rival.wins_a_tie and is_as_good):
                better.append((theirs.faulty_share(ties_are_meant), rival))
        if better:
            _, best = min(better, key=itemgetter(0))
            error = self._own.error or Fault(best.problem)
            offers = (*error.offers, *best.offers)
            raise error.offering(*offers, otherwise=error.otherwise or best.otherwise)

    def _is_beaten_by(self, rival: Measurement, least: int, ties_are_meant: bool = False) -> bool:
        """Whether a rival has far fewer faults, and ours are on at `least` so many ballots."""
        own = self._own
        faulty, ballots = own.faulty_ballots(ties_are_meant), len(own.ballots)
        are_many = faulty >= least and faulty > SLIPS * ballots
        is_telling = are_many or all(ballot.empty_ranks for ballot in own.ballots)
        allowed = 0 if own.error else _CLEARLY_FEWER * own.faulty_share(ties_are_meant)
        if self._plan.highest_is_best:  # gaps are no faults, so any few columns would look sound
            is_telling, allowed = faulty >= ENOUGH, SLIPS
        # A voter's slip is a fault in any reading, though it may spoil fewer marks in one.
        mends_ballots = 2 * rival.faulty_ballots(ties_are_meant) * ballots <= faulty * len(
            rival.ballots
        )
        is_better = rival.marks > 0 and rival.faulty_share(ties_are_meant) <= allowed
        return is_telling and is_better and mends_ballots
