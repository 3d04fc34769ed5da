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
        self._ours = self._measure([plan])
        self._ties_are_meant = plan.equal_ranks or options.overvote == "equal"

    def _measure(self, plans: Sequence[Plan]) -> Measurement:
        """Return the ballots of all these plans together, or the first reader's error."""
        each = [measure(self._proposal.table, plan, self._rows) for plan in plans]
        failed = (one for one in each if one.error)
        return next(failed, Measurement([ballot for one in each for ballot in one.ballots]))

    def check_against_other_layouts(self, label: str) -> str:
        """Refuse a guess if another layout fits better, or return the note that reads it back."""
        layout = self._proposal.layout
        others = [layout_named(name) for name in LAYOUTS if name != layout.name]
        rivals = [rival for other in others for rival in other.rivals(self._proposal, self._plan)]
        measured = [self._measure(rival.plans) for rival in rivals]
        as_it_is = Offer(f"If the table has {self._plan.traits.title}", {"layout": layout.name})
        for rival, theirs in zip(rivals, measured, strict=True):
            is_as_good = theirs.faulty_share() <= self._ours.faulty_share()
            is_better = not self._ours.error and self._is_beaten_by(theirs, least_faulty=2)
            if is_better or (rival.wins_a_tie and is_as_good):
                offers = [*rival.offers, as_it_is] if rival.offers else []
                raise Fault(rival.problem).offering(*offers, otherwise=rival.otherwise)
        note = read_back(self._proposal, self._ours, measured[:1], label)
        hints = [r.hint for r, theirs in zip(rivals, measured, strict=True) if not theirs.error]
        return " ".join(filter(None, [note, *hints]))

    def check_the_numbers(self) -> None:
        """Refuse rank numbers that are scores, are several contests, or have a stray column."""
        options, columns, ours = self._options, self._proposal.columns, self._ours
        is_settled = options.accept_reading or options.best
        if not (is_settled or options.rank_labels):
            not_ballots.refuse_words_for_scores(columns)
        if ours.error and (error := not_ballots.explain_zeros(columns)):
            raise error
        if not options.columns and self._plan.traits.row_is_a_ballot and ours.faulty_share():
            self._check_against_fewer_columns()
        if not is_settled and (self._is_over_the_ceiling() or self._are_scores_from_zero()):
            raise not_ballots.explain_scores(columns)

    def note_on_direction(self) -> str:
        """Return a note if the rank numbers may run the other way, and no flag says which."""
        is_stated = self._options.best or self._options.rank_labels
        note = "" if is_stated else not_ballots.note_on_direction(self._proposal.columns)
        return f"{self._proposal.table.place}: {note}" if note else ""

    def _is_over_the_ceiling(self) -> bool:
        """Whether there are enough marks to judge by, and too many of them are faulty."""
        ties_are_no_sign = self._ties_are_meant or self._options.overvote == "skip"
        share = self._ours.faulty_share(ties_are_meant=ties_are_no_sign)
        return self._ours.marks >= ENOUGH and share > _CEILING

    def _are_scores_from_zero(self) -> bool:
        """Whether the numbers can be read only with 0 as no mark, and too many are then faulty."""
        if not self._ours.error:
            return False
        measured = self._measure([replace(self._plan, no_mark=[*self._plan.no_mark, "0"])])
        share = measured.faulty_share(ties_are_meant=self._ties_are_meant)
        return not measured.error and share > _CEILING

    def _check_against_fewer_columns(self) -> None:
        """Refuse the columns if they read better as several contests, or with some left out."""
        better = []
        for rival in rivals_with_fewer_columns(self._proposal.columns, self._plan):
            # Whatever --overvote says, a rank that starts again in the next columns is no tie.
            ties_are_meant = self._ties_are_meant and len(rival.plans) == 1
            theirs = self._measure(rival.plans)
            is_as_good = not theirs.error and theirs.faulty_share() <= self._ours.faulty_share()
            is_better = self._is_beaten_by(theirs, least_faulty=FEW, ties_are_meant=ties_are_meant)
            if is_better or (rival.wins_a_tie and is_as_good):
                better.append((theirs.faulty_share(ties_are_meant=ties_are_meant), rival))
        if better:
            _, best = min(better, key=itemgetter(0))
            error = self._ours.error or Fault(best.problem)
            offers = (*error.offers, *best.offers)
            raise error.offering(*offers, otherwise=error.otherwise or best.otherwise)

    def _is_beaten_by(
        self, theirs: Measurement, *, least_faulty: int, ties_are_meant: bool = False
    ) -> bool:
        """Whether a rival has far fewer faults, and ours are on enough ballots to be telling."""
        ours = self._ours
        our_faulty = ours.faulty_ballots(ties_are_meant=ties_are_meant)
        their_faulty = theirs.faulty_ballots(ties_are_meant=ties_are_meant)
        if self._plan.highest_is_best:  # gaps are no faults, so any few columns would look sound
            is_telling, allowed_share = our_faulty >= ENOUGH, SLIPS
        else:
            are_many = our_faulty >= least_faulty and our_faulty > SLIPS * len(ours.ballots)
            is_telling = are_many or all(ballot.empty_ranks for ballot in ours.ballots)
            our_share = ours.faulty_share(ties_are_meant=ties_are_meant)
            allowed_share = Fraction(0) if ours.error else _CLEARLY_FEWER * our_share
        their_share = theirs.faulty_share(ties_are_meant=ties_are_meant)
        has_fewer_faults = theirs.marks > 0 and their_share <= allowed_share
        # A voter's slip is a fault in any reading, though it may spoil fewer marks in one. So the
        # rival must also halve the share of ballots that are faulty.
        mends_ballots = 2 * their_faulty * len(ours.ballots) <= our_faulty * len(theirs.ballots)
        return is_telling and has_fewer_faults and mends_ballots
