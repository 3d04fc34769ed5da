"""Turning what an audit board wrote for each paper ballot into a ranking.

The readings are cleaned as the cast vote records were, under the result's options.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from plurality_veto_cli.errors import Fault
from plurality_veto_cli.model.profile import Profile, Ranking
from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.assembly.profile import assemble
from plurality_veto_cli.reading.ballots import ranking_text
from plurality_veto_cli.reading.ballots.marks import INVALID, Mark, Pattern, RawBallots
from plurality_veto_cli.reading.ballots.naming import SettledNames
from plurality_veto_cli.reading.plan import LOCATION_ROLES, Plan
from plurality_veto_cli.text import names

MISSING = "missing"
_WHOLE_BALLOT: dict[str, Pattern] = {
    "blank": (),
    "invalid": (INVALID,),
    MISSING: (Mark(voids=MISSING),),
}
"""The words that stand for a whole ballot, unless a candidate has one as his name."""
_WRITE_IN = r"(?is)write[ -]?in\b[\s:]*(\S.*)"


class PaperRanking(NamedTuple):
    """The ranking on one paper ballot, or in its cast vote record."""

    ranking: Ranking
    why_empty: str = ""
    """Why it is set aside, if it is: "blank", "overvote", "missing" and so on."""
    has_write_in: bool = False
    """Whether the paper also ranks somebody whom no record has."""

    @property
    def is_missing(self) -> bool:
        """Whether the board could not find the paper."""
        return self.why_empty == MISSING


class CleanedPapers(NamedTuple):
    """The rankings that a board's readings give under the result's options."""

    candidates: tuple[str, ...]
    """Those of the records and those written in, in name order. The rankings are of these."""
    papers: list[PaperRanking]


class PaperReadings:
    """A collector of one contest's readings from the paper, which then cleans them together."""

    def __init__(self, profile: Profile) -> None:
        recorded = ReadOptions(**profile.reading.options)
        self._profile = profile
        self._everyone = [*profile.candidates, *profile.reading.withdrawn]
        self._lookup = names.NameLookup(self._everyone)
        self._options = replace(
            recorded,
            candidates=self._everyone,
            withdraw=profile.reading.withdrawn,
            unranked=[word for word in recorded.unranked if not self._is_a_candidate(word)],
            overvote_separator=None,
            duplicates="count",
            peers=False,
            by=None,
            sort_ballots=False,
        )
        option_words = [*recorded.alias, *recorded.unranked, *recorded.overvote_label]
        self._option_words = set(map(names.comparison_key, option_words))
        taken = set(map(names.comparison_key, self._everyone))
        plan = Plan(
            no_mark=list({"-", "–", "undervote"} - taken), overvote=list({"overvote"} - taken)
        )
        self._raw_ballots = RawBallots("The readings", plan, set(LOCATION_ROLES))
        self._write_ins: dict[str, str] = {}
        """By its key, each written-in name as it was first spelt."""
        self._pattern_by_text: dict[str, Pattern] = {}

    def add(self, text: str) -> None:
        """Add one paper's reading, or raise a `Fault` that says what is wrong with it."""
        if text not in self._pattern_by_text:
            self._pattern_by_text[text] = self._read_pattern(text)
        self._raw_ballots.add(self._pattern_by_text[text], 0)

    def _is_a_candidate(self, name: str) -> bool:
        return self._lookup.get(name) is not None

    def _is_known(self, name: str) -> bool:
        """Whether a name is a candidate's, or a word to which the options give a meaning."""
        return names.comparison_key(name) in self._option_words or self._is_a_candidate(name)

    def _read_pattern(self, text: str) -> Pattern:
        """Return the marks that a reading stands for: a name, a word such as "blank", or ranks."""
        if self._is_a_candidate(text):
            return (self._raw_ballots.mark(text),)
        if names.comparison_key(text) in _WHOLE_BALLOT:
            return _WHOLE_BALLOT[names.comparison_key(text)]
        return tuple(map(self._read_rank, ranking_text.split_ranking(text)))

    def is_a_ranking(self, text: str) -> bool:
        """Whether a cell holds a word for a whole ballot, or starts with a candidate's name."""
        first = re.split("[>=]", text)[0].strip()
        is_a_name = self._is_a_candidate(first) or re.fullmatch(_WRITE_IN, first)
        return names.comparison_key(text) in _WHOLE_BALLOT or bool(is_a_name)

    def _read_rank(self, tier: list[str]) -> Mark:
        """Return the mark for the names, or the word, that the board wrote at one rank."""
        if len(tier) == 1 and (word := self._raw_ballots.mark_for_word(tier[0])):
            return word
        # On paper that has no way to give a tie, two marks at one rank are an overvote.
        full_names = map(self._complete_name, tier)
        return self._raw_ballots.mark(*full_names, equal=self._profile.reading.writes_ties)

    def _complete_name(self, written: str) -> str:
        """Return the name that the board means. Any part will do that fits only one candidate."""
        written, part = written.strip(), names.comparison_key(written)
        if self._is_known(written):
            return written
        fits = [name for name in self._everyone if part in names.comparison_key(name)]
        if len(fits) == 1:
            return names.escape(fits[0])
        if fits:
            several = names.listing(map(names.quoted, fits))
            raise Fault(f"{names.quoted(written)} fits {several}. Write more of the name.")
        if written_in := re.fullmatch(_WRITE_IN, written):
            return self._register_write_in(names.tidy(written_in[1]))
        raise Fault(
            f"{self._lookup.unknown(written)} If the paper names somebody whom no record has, put "
            f"write-in before the name: write-in {written}"
        )

    def _register_write_in(self, name: str) -> str:
        """Return a written-in name, and keep it as a candidate's unless it is known already."""
        if self._is_known(name):
            return name
        if self._raw_ballots.mark_for_word(name):
            raise Fault(f"{names.quoted(name)} is not the name of a write-in.")
        return self._write_ins.setdefault(names.comparison_key(name), name)

    def cleaned(self) -> CleanedPapers:
        """Clean the readings, and return their rankings in the order in which they were added."""
        if not self._raw_ballots.rows:
            return CleanedPapers(self._profile.candidates, [])
        options = replace(self._options, candidates=[*self._everyone, *self._write_ins.values()])
        papers = assemble([self._raw_ballots], [SettledNames()], [], options).profile
        rankings = map(papers.rankings.__getitem__, papers.rows)
        cleaned = list(map(PaperRanking, rankings, papers.reading.why_set_aside))
        return CleanedPapers(papers.candidates, cleaned)
