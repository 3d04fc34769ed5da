"""The words that people and voting systems put in headers and cells."""

import re
import unicodedata
from functools import lru_cache

_ORDINALS = re.findall(
    r"\w+",
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth",
)
_CARDINALS = re.findall(r"\w+", "one two three four five six seven eight nine ten eleven twelve")
_NUMBERS = {word: n for words in (_ORDINALS, _CARDINALS) for n, word in enumerate(words, 1)}

_RANK = r"(?:rank(?:ing|ed)?|choice|pref(?:erence)?|place|priority|pick)"
_ORDINAL = rf"(\d{{1,9}}) ?(?:st|nd|rd|th)|({'|'.join(_ORDINALS)})"
_NUMBER = rf"(\d{{1,9}}|{'|'.join(_CARDINALS)})"
_RANK_IN_HEADER = (
    rf"(?<![a-z\d])(?:{_ORDINAL}) ?{_RANK}(?![a-z])",
    rf"(?<![a-z]){_RANK} ?(?:#|no\.?|number)? ?[(\[]?{_NUMBER}[)\]]?(?![a-z\d])",
    rf"(?<![a-z\d])#?(\d{{1,9}})\.? {_RANK}(?![a-z])",
    rf"^(?:{_ORDINAL})(?: vote| candidate)?$",
)
_RANK_IN_CELL = (
    rf"(?:{_RANK} ?)?#?(?:(\d{{1,9}})(?:[.,]0*)?|{_ORDINAL})(?: {_RANK})?=?(?: ?\(\D*\)| [-–] \D*)?"
)

NO_MARK = frozenset(
    {"", "-", "--", "–", "-99", "n/a", "#n/a", "(blank)", "skipped", "unranked", "not ranked"}
    | {"undervote", "under vote", "$undervote"}
)
OVERVOTE = frozenset({"overvote", "over vote", "$overvote"})

CONTEST = ("contest", "contest name", "contest id")
COUNT = ("count", "weight")
COUNT_ALSO = (
    *("votes", "ballots", "voters", "shares", "frequency", "tally"),
    *("number of ballots", "number of votes", "number of voters", "ballot count", "vote count"),
)
VOTER = (
    *("voter", "voter id", "voterid", "id", "ballot id", "ballotid", "ballot", "ballot number"),
    *("cast vote record", "cvr", "cvr id", "cvr number", "cvrnumber"),
)
_METADATA = (
    r"(?:.* )?(?:id|date|time|timestamp|e ?mail|address|name|number|no|code|comments?|notes?)|"
    r"(?:start|end|recorded)date|(?:response|respondent|precinct|batch|tabulator|record)id|"
    r"(?:precinct|ballot|custom data|location|recipient|external|unnamed|duration|counting) ?.*|"
    r"ward|district|county|batch|tabulator|style|status|progress|finished|remarks?|feedback|age|"
    r"contest|year|username|ipaddress|index|row|#|total(?: .*)?|score|user ?language|response type|"
    r"distribution ?channel|phone|zip|postcode|voter|member|table|group|region|station|cvr.*"
)


def plain(text: str) -> str:
    """Lower case, with one space between words however they were joined."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split())


def is_metadata(title: str) -> bool:
    """Whether a header sounds like a fact about the ballot or the voter, not a candidate."""
    title = plain(title).replace("-", " ").rstrip(":.")
    return title != "no" and bool(re.fullmatch(_METADATA, title[-200:]))


def _number(found: re.Match[str]) -> int:
    word = next(group for group in found.groups() if group)
    return _NUMBERS.get(word) or int(word)


@lru_cache(maxsize=4096)
def rank_in_cell(cell: str) -> int | None:
    """The number in `1`, `1.0`, `1st`, `First choice` and the like."""
    found = re.fullmatch(_RANK_IN_CELL, plain(cell[:100]))
    return _number(found) if found else None


def rank_in_header(title: str) -> tuple[int, str] | None:
    """The rank that a header names, and the rest of the header, which names the contest."""
    text = " ".join(re.sub(r"[_-]", " ", unicodedata.normalize("NFKC", title[-300:])).split())
    text = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", text)
    for pattern in _RANK_IN_HEADER:
        if found := re.search(pattern, text.lower()):
            rest = text[: found.start()] + " " + text[found.end() :]
            rest = re.sub(r"\(\d+\)\s*$", "", rest)  # ES&S numbers each column
            return _number(found), " ".join(rest.split()).strip(" :,[]()")
    return None
