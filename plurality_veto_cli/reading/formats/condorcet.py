"""The Condorcet Election Format: `#/` parameters, then `tags || Ash > Birch = Cedar ^2 * 5`."""

import re
from collections import Counter

from plurality_veto_cli.errors import Fault, located
from plurality_veto_cli.model.unread import Impact, UnreadPart
from plurality_veto_cli.reading.ballots.marks import Mark, RawBallots
from plurality_veto_cli.reading.ballots.weights import whole
from plurality_veto_cli.reading.sources.text import SAMPLE_LENGTH, Text, has_match
from plurality_veto_cli.text.names import comparison_key, listing, quoted, restore, tidy
from plurality_veto_cli.text.numerals import plural

_VOTE = re.compile(r"(?:(.*?)\|\|)?([^^*]*)(?:\^([^^*]*))?(?:\*([^^*]*))?")


def recognise(text: Text) -> str:
    head = text.head[:SAMPLE_LENGTH]
    if "#/" in head and has_match(
        head, r"^#/(Candidates|Number of Seats?|Implicit R|Weight Allowed)"
    ):
        return "it has the format's #/ parameters"
    if not any(sign in head for sign in ("*", "^", "||", "/EMPTY")):
        return ""
    lines = text.start.splitlines()[:200]
    rankings = "\n".join(line.rpartition("||")[2].partition("#")[0] for line in lines)
    has_own_signs = has_match("\n".join(lines), r"\S *[*^] *\d+ *(#|$)|\|\|.*>|^/EMPTY")
    has_header = has_match(lines[0], r"^(rank|ballot|prefer|order|choice|vote)\w*$")
    if has_own_signs and ">" in rankings and not has_match(rankings, r"[,;\t]") and not has_header:
        return "its rankings have tags, or end in a count or a weight"
    return ""


def read(text: Text, marked: RawBallots) -> None:
    reader = _Votes(marked)
    for number, line in text.lines():
        with located(text.place(number)):
            if line.startswith("#/"):
                name, _, value = line[2:].partition(":")
                reader.parameter(name, value.strip())
            elif vote := line.partition("#")[0].strip():
                reader.add(vote, number)
    if reader.strangers:
        marked.unread.append(_not_listed(reader.strangers, marked))
    if marked.declared and marked.seats >= len(marked.declared):
        marked.seats = 1  # the format's default of 100, written out


def _not_listed(strangers: Counter[str], marked: RawBallots) -> UnreadPart:
    """Report the marks for names that #/Candidates does not have.

    One that it has in another letter case is a doubt, as it may well have been meant.
    """
    part = plural(strangers.total(), "mark")
    reason = f"for names not under #/Candidates: {listing(map(quoted, strangers))}"
    message = f"{marked.label}: {part} passed over, as the format requires, {reason}."
    miscased = [quoted(name) for name in strangers if comparison_key(name) in marked.declared]
    if not miscased:
        return UnreadPart(part, reason, message=message)
    advice = f"Letter case counts. If a candidate was meant, respell {listing(miscased)} as listed."
    return UnreadPart(part, reason, Impact.WEIGH, f"{message} {advice}")


class _Votes:
    def __init__(self, marked: RawBallots) -> None:
        self._marked, self._weighted = marked, False
        self._listed: dict[str, str] = {}
        """From a name under #/Candidates, as written, to the name declared."""
        self._tidied: dict[str, str] = {}
        """The same, whatever the spacing or Unicode form. Letter case counts in this format."""
        self.strangers: Counter[str] = Counter()

    def parameter(self, name: str, value: str) -> None:
        marked, name = self._marked, comparison_key(name)
        if marked.rows:
            raise Fault("a parameter must come before the first vote.")
        if name == "candidates":
            if "#" in value:
                raise Fault("the format allows no comment on a parameter's line.")
            for candidate in filter(None, map(str.strip, value.split(";"))):
                if candidate not in self._listed:
                    self._listed[candidate] = marked.declare(candidate)
                    self._tidied.setdefault(tidy(restore(candidate)), self._listed[candidate])
        elif name in ("number of seats", "number of seat"):
            marked.seats = whole(value, "a number of seats")
        elif name in ("weight allowed", "implicit ranking"):
            if value.lower() not in ("true", "false"):
                raise Fault(f"{quoted(value)} is neither true nor false.")
            if name == "weight allowed":
                self._weighted = value.lower() == "true"
            elif value.lower() == "false":
                marked.notes.append(
                    f"{marked.label}: implicit ranking is off, but these rules have no other way: "
                    "unranked candidates are tied last."
                )

    def add(self, vote: str, number: int) -> None:
        marked, found = self._marked, _VOTE.fullmatch(vote)
        if not found:
            raise Fault("a vote is a ranking, then any ^weight, then any * count.")
        tags, ranking, weight, count = found.groups()
        ballots = 1 if count is None else whole(count, "a count")
        if weight is not None:
            factor = whole(weight, "a weight")
            if self._weighted:
                ballots *= factor
            elif factor != 1:
                marked.pass_over("had a weight, passed over as #/Weight Allowed is not true")
        marked.add(self._marks(ranking.strip(), ballots), number, ballots)
        if marked.wanted:
            marked.locate(tags=", ".join(map(str.strip, (tags or "").split(","))))

    def _marks(self, ranking: str, ballots: int) -> list[Mark]:
        if ranking in ("/EMPTY/", "/EMPTY_RANKING/"):
            return []
        tiers = [list(map(str.strip, tier.split("="))) for tier in ranking.split(">")]
        if not all(map(all, tiers)) or re.search("[<;]|/EMPTY", ranking):
            raise Fault(f"{quoted(ranking)} is not a ranking such as Cedar > Ash = Birch.")
        marks = []
        for tier in tiers:
            known = []
            for name in tier:
                if candidate := self._candidate(name):
                    known.append(candidate)
                else:
                    self.strangers[name] += ballots
            if known:
                marks.append(self._marked.mark(*known, equal=True))
        return marks

    def _candidate(self, name: str) -> str | None:
        """Return the candidate that a name in a vote stands for; None if it is not listed."""
        if not self._listed:
            return name
        return self._listed.get(name) or self._tidied.get(tidy(restore(name)))
