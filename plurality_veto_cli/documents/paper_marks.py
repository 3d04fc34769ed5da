"""What a board wrote for each paper, cleaned as the records were, under the result's options."""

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
from plurality_veto_cli.reading.plan import PAPER, Plan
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
    """What a paper or a record says."""

    ranking: Ranking
    why_empty: str = ""
    """Why it is set aside, if it is: "blank", "overvote", "missing" and so on."""
    has_write_in: bool = False
    """Whether the paper also ranks somebody whom no record has."""

    @property
    def is_missing(self) -> bool:
        return self.why_empty == MISSING


class CleanedPapers(NamedTuple):
    """The rankings that a board's readings give under the result's options."""

    candidates: tuple[str, ...]
    """Those of the records and those written in, in name order. The rankings are of these."""
    papers: list[PaperRanking]


class PaperMarks:
    """Collects the readings of one contest, and then cleans them."""

    def __init__(self, profile: Profile) -> None:
        self._profile, given = profile, ReadOptions(**profile.reading.options)
        self._everyone = everyone = [*profile.candidates, *profile.reading.withdrawn]
        self._find = names.Lookup(everyone)
        self._options = replace(
            given,
            candidates=everyone,
            withdraw=profile.reading.withdrawn,
            unranked=[word for word in given.unranked if self._find.get(word) is None],
            overvote_separator=None,
            duplicates="count",
            peers=False,
            by=None,
            sort_ballots=False,
        )
        self._own = set(
            map(names.comparison_key, [*given.alias, *given.unranked, *given.overvote_label])
        )
        taken = set(map(names.comparison_key, everyone))
        plan = Plan(no_mark=[*{"-", "–", "undervote"} - taken], overvote=[*{"overvote"} - taken])
        self._marked = RawBallots("The readings", plan, set(PAPER))
        self._write_ins: dict[str, str] = {}
        self._understood: dict[str, Pattern] = {}

    def add(self, text: str) -> None:
        """Add one paper's reading, or raise a `Fault` that says what is wrong with it."""
        if text not in self._understood:
            self._understood[text] = self._pattern(text)
        self._marked.add(self._understood[text], 0)

    def _pattern(self, text: str) -> Pattern:
        if self._find.get(text) is not None:
            return (self._marked.mark(text),)
        if names.comparison_key(text) in _WHOLE_BALLOT:
            return _WHOLE_BALLOT[names.comparison_key(text)]
        return tuple(map(self._mark, ranking_text.tiers(text)))

    def is_a_ranking(self, text: str) -> bool:
        """Whether a cell holds a word for a whole ballot, or starts with a candidate's name."""
        first = re.split("[>=]", text)[0].strip()
        is_a_name = self._find.get(first) is not None or re.fullmatch(_WRITE_IN, first)
        return names.comparison_key(text) in _WHOLE_BALLOT or bool(is_a_name)

    def _mark(self, tier: list[str]) -> Mark:
        if not tier[1:] and (word := self._marked.word(tier[0])):
            return word
        # On paper that has no way to give a tie, two marks at one rank are an overvote.
        meant = map(self._whole_name, tier)
        return self._marked.mark(*meant, equal=self._profile.reading.writes_ties)

    def _whole_name(self, written: str) -> str:
        """Any part of a name will do, if it fits only one candidate."""
        written, part = written.strip(), names.comparison_key(written)
        if part in self._own or self._find.get(written) is not None:
            return written
        fits = [name for name in self._everyone if part in names.comparison_key(name)]
        if len(fits) == 1:
            return names.escape(fits[0])
        if fits:
            several = names.listing(map(names.quoted, fits))
            raise Fault(f"{names.quoted(written)} fits {several}. Write more of the name.")
        if written_in := re.fullmatch(_WRITE_IN, written):
            return self._written_in(names.tidy(written_in[1]))
        raise Fault(
            f"{self._find.unknown(written)} If the paper names somebody whom no record has, put "
            f"write-in before the name: write-in {written}"
        )

    def _written_in(self, name: str) -> str:
        """Return a written-in name, and keep it as a candidate's unless it is known already."""
        if names.comparison_key(name) in self._own or self._find.get(name) is not None:
            return name
        if self._marked.word(name):
            raise Fault(f"{names.quoted(name)} is not the name of a write-in.")
        return self._write_ins.setdefault(names.comparison_key(name), name)

    def cleaned(self) -> CleanedPapers:
        """Return the papers in the order in which they were added."""
        if not self._marked.rows:
            return CleanedPapers(self._profile.candidates, [])
        options = replace(self._options, candidates=[*self._everyone, *self._write_ins.values()])
        papers = assemble([self._marked], [SettledNames()], [], options).profile
        rankings = map(papers.rankings.__getitem__, papers.rows)
        cleaned = list(map(PaperRanking, rankings, papers.reading.why_set_aside))
        return CleanedPapers(papers.candidates, cleaned)
