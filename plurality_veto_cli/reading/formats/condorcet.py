"""The Condorcet Election Format: `#/` parameters, then `tags || Ash > Birch = Cedar ^2 * 5`."""

import re
from collections import Counter

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.ballots.weights import parse_whole_number
from plurality_veto_cli.reading.formats.protocol import SingleContestFormat
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.text.names import comparison_key, listing, quoted, tidy, unescape
from plurality_veto_cli.text.numerals import plural

_VOTE = r"(?:(.*?)\|\|)?([^^*]*)(?:\^([^^*]*))?(?:\*([^^*]*))?"
"""Any tags, the ranking, any weight and any count."""


class CondorcetFormat(SingleContestFormat):
    """The Condorcet Election Format, whose files end in .cvotes."""

    def recognise(self, text: Text) -> str:
        """Know it by its #/ parameters, or by rankings with its own tags, counts or weights."""
        head = text.head[:SAMPLE_LENGTH]
        parameter = r"^#/(Candidates|Number of Seats?|Implicit R|Weight Allowed)"
        if "#/" in head and has_match(head, parameter):
            return "it has the format's #/ parameters"
        if not any(sign in head for sign in ("*", "^", "||", "/EMPTY")):
            return ""
        lines = text.head_without_comments.splitlines()[:200]
        rankings = "\n".join(line.rpartition("||")[2].partition("#")[0] for line in lines)
        has_own_signs = has_match("\n".join(lines), r"\S *[*^] *\d+ *(#|$)|\|\|.*>|^/EMPTY")
        has_header = has_match(lines[0], r"^(rank|ballot|prefer|order|choice|vote)\w*$")
        may_be_a_table = has_header or has_match(rankings, r"[,;\t]")
        if has_own_signs and ">" in rankings and not may_be_a_table:
            return "its rankings have tags, or end in a count or a weight"
        return ""

    def read_contest(self, text: Text, raw_ballots: RawBallots) -> None:
        """Read the parameters and the votes. Names not under #/Candidates are passed over."""
        reader = _CondorcetReader(raw_ballots)
        for number, line in text.lines():
            with located(text.place(number)):
                if line.startswith("#/"):
                    name, _, value = line[2:].partition(":")
                    reader.set_parameter(comparison_key(name), value.strip())
                elif vote := line.partition("#")[0].strip():
                    reader.add_vote(vote, number)
        if reader.unlisted:
            raw_ballots.unread.append(_describe_unlisted(reader.unlisted, raw_ballots))
        if raw_ballots.declared and raw_ballots.seats >= len(raw_ballots.declared):
            raw_ballots.seats = 1  # the format's default of 100, written out


def _describe_unlisted(unlisted: Counter[str], raw_ballots: RawBallots) -> UnreadPart:
    """Return the marks for names that #/Candidates does not have, as an unread part.

    One that it has in another letter case is a doubt, as it may well have been meant.
    """
    part = plural(unlisted.total(), "mark")
    reason = f"for names not under #/Candidates: {listing(map(quoted, unlisted))}"
    message = f"{raw_ballots.label}: {part} passed over, as the format requires, {reason}."
    miscased = [quoted(name) for name in unlisted if comparison_key(name) in raw_ballots.declared]
    if not miscased:
        return UnreadPart(part, reason, message=message)
    advice = f"Letter case counts. If a candidate was meant, respell {listing(miscased)} as listed."
    return UnreadPart(part, reason, Impact.WEIGH, f"{message} {advice}")


def _parse_boolean(value: str) -> bool:
    if value.lower() not in ("true", "false"):
        raise Fault(f"{quoted(value)} is neither true nor false.")
    return value.lower() == "true"


class _CondorcetReader:
    """A reader of one file's parameters and votes, a line at a time."""

    def __init__(self, raw_ballots: RawBallots) -> None:
        self._raw_ballots, self._allows_weights = raw_ballots, False
        self._listed: dict[str, str] = {}
        """From a name under #/Candidates, as written, to the name declared."""
        self._tidied: dict[str, str] = {}
        """The same, whatever the spacing or Unicode form. Letter case counts in this format."""
        self.unlisted: Counter[str] = Counter()
        """How many marks each name that is not listed has had."""

    def set_parameter(self, name: str, value: str) -> None:
        """Take in a #/ parameter, named in lower case. One that is not known is a comment."""
        raw_ballots = self._raw_ballots
        if raw_ballots.rows:
            raise Fault("a parameter must come before the first vote.")
        if name == "candidates":
            self._declare_candidates(value)
        elif name in ("number of seats", "number of seat"):
            raw_ballots.seats = parse_whole_number(value, "a number of seats")
        elif name == "weight allowed":
            self._allows_weights = _parse_boolean(value)
        elif name == "implicit ranking" and not _parse_boolean(value):
            raw_ballots.notes.append(
                f"{raw_ballots.label}: implicit ranking is off, but these rules have no other "
                "way: unranked candidates are tied last."
            )

    def _declare_candidates(self, value: str) -> None:
        """Declare each name in a list that is parted by semicolons."""
        if "#" in value:
            raise Fault("the format allows no comment on a parameter's line.")
        for candidate in filter(None, map(str.strip, value.split(";"))):
            if candidate not in self._listed:
                self._listed[candidate] = self._raw_ballots.declare(candidate)
                self._tidied.setdefault(tidy(unescape(candidate)), self._listed[candidate])

    def add_vote(self, vote: str, number: int) -> None:
        """Add the ballots on one vote's line, with its count and any weight that is allowed."""
        raw_ballots, match = self._raw_ballots, re.fullmatch(_VOTE, vote)
        if not match:
            raise Fault("a vote is a ranking, then any ^weight, then any * count.")
        tags, ranking, weight, count = match.groups()
        ballots = 1 if count is None else parse_whole_number(count, "a count")
        if weight is not None:
            factor = parse_whole_number(weight, "a weight")
            if self._allows_weights:
                ballots *= factor
            elif factor != 1:
                raw_ballots.pass_over("had a weight, passed over as #/Weight Allowed is not true")
        raw_ballots.add(self._parse_ranking(ranking.strip(), ballots), number, ballots)
        if raw_ballots.wanted:
            raw_ballots.locate(tags=", ".join(map(str.strip, (tags or "").split(","))))

    def _parse_ranking(self, ranking: str, ballots: int) -> list[Mark]:
        """Return the marks for `Cedar > Ash = Birch`, and tally the names that are not listed."""
        if ranking in ("/EMPTY/", "/EMPTY_RANKING/"):
            return []
        tiers = [list(map(str.strip, tier.split("="))) for tier in ranking.split(">")]
        if not all(map(all, tiers)) or re.search("[<;]|/EMPTY", ranking):
            raise Fault(f"{quoted(ranking)} is not a ranking such as Cedar > Ash = Birch.")
        marks = []
        for tier in tiers:
            candidates = []
            for name in tier:
                if candidate := self._find_candidate(name):
                    candidates.append(candidate)
                else:
                    self.unlisted[name] += ballots
            if candidates:
                marks.append(self._raw_ballots.mark(*candidates, equal=True))
        return marks

    def _find_candidate(self, name: str) -> str | None:
        """Return the candidate that a name in a vote stands for; None if it is not listed."""
        if not self._listed:
            return name
        return self._listed.get(name) or self._tidied.get(tidy(unescape(name)))


FORMAT = CondorcetFormat()
