"""The words that people and voting systems put in headers and cells."""

import re
import unicodedata
from functools import lru_cache

from plurality_veto_cli.reading.tables.cells import ORDINAL, RANK, matched_number, normalise
from plurality_veto_cli.text.names import EMAIL_ADDRESS

_NUMBER = r"(\d{1,9}|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve)"
_RANK_IN_HEADER = (
    rf"(?<![a-z\d])(?:{ORDINAL}) ?{RANK}(?![a-z])",
    rf"(?<![a-z]){RANK} ?(?:#|no\.?|number)? ?[(\[]?{_NUMBER}(?: of \d+)?[)\]]?(?![a-z\d])",
    rf"(?<![a-z\d])#?(\d{{1,9}})\.? {RANK}(?![a-z])",
    rf"^(?:{ORDINAL})(?: vote| candidate)?$",
)
"""The forms "2nd choice" and "Choice 2"; and then the weaker "2 choice" and a lone "2nd"."""
PERSONAL = (EMAIL_ADDRESS, r"\d[-/.]\d\d?[-/.]\d|\d:\d\d")
"""An address and a time: what a form's response has, and its header has not."""

NO_MARK = frozenset(
    {"", "-", "--", "–", "-99", "n/a", "#n/a", "(blank)", "skipped", "unranked", "not ranked"}
    | {"undervote", "under vote", "$undervote"}
)
ALSO_NO_MARK = ("NA", "NaN", "NULL", "*", "no rank", "no ranking", "<na>")
"""A plan lists these only if its file has them. `Na` and `Nan` are people's names."""

NO_OPINION = "no opinion"
"""It is no mark only where it stands in place of a rank number."""
OVERVOTE = frozenset({"overvote", "over vote", "$overvote"})

VOIDING = (
    r"spoil(?:t|ed)|rejected|void(?:ed)?|invalid|not valid|cancell?ed|disqualified|ineligible|"
    r"not eligible|not counted|excluded|duplicate|superseded|test|spam|survey preview"
)
"""What is written beside a ballot, or a batch, that is not to be counted."""

RANKING = ("ranking", "rankings", "ballot", "preferences", "order", "choices", "vote", "ranks")
"""The headers of a column that holds each whole ranking."""
CONTEST = ("contest", "contest name", "contest id")
COUNT = ("count", "weight")
"""The headers that always say how many ballots a row is."""
COUNT_ALSO = (
    *("votes", "ballots", "voters", "shares", "frequency", "tally"),
    *("number of ballots", "number of votes", "number of voters", "ballot count", "vote count"),
)
"""The headers that say so only over numbers."""
COUNT_MAYBE = (
    r"#|n|num|qty|quantity|freq|times|copies|multiplicity|amount|total|counts|weights|people|"
    r"anzahl|stimmen|aantal|antal|nombre|voix|cantidad|votos|"
    r"(?:#|n|num|no\.?|how many|total) ?(?:of )?(?:votes|voters|ballots|papers)|.+ (?:weight|count)"
)
"""A pattern for the headers that may say so. The user is asked."""
VOTER = (
    *("voter", "voter id", "voterid", "id", "ballot id", "ballotid", "ballot", "ballot number"),
    *("cast vote record", "cvr", "cvr id", "cvr number", "cvrnumber"),
)
"""The headers of a voter's or a ballot's id, best first."""
TIMES = (
    *("completion time", "submitted at", "date submitted", "submit date", "submission time"),
    *("submission date", "recorded date", "end date", "end", "timestamp", "time", "date"),
    *("zeitstempel", "horodateur", "horodatage", "marca temporal", "タイムスタンプ"),
)
"""The headers of the time at which a response came in, best first."""

TABULATOR_CVR = "tabulator cvr"
FIELDS = {
    "e-mail": (
        *("email", "email address", "e-mail", "e-mail address", "username", "recipient email"),
        *("your email", "your email address", "e-mail-adresse", "adresse e-mail", "メールアドレス"),
        "dirección de correo electrónico",
    ),
    "account": (
        *("user id", "username", "login", "benutzer-id", "member id", "member number"),
        *("membership id", "membership number", "member no", "student id", "student number"),
    ),
    "tabulator": ("tabulator", "tabulator id", "tabulator num", "scan computer name", "scanner"),
    "batch": ("batch", "batch id", "batch number", "box id", "box"),
    "position": ("box position", "batch position", "batch sequence", "record id", "position"),
    "precinct": ("precinct", "precinct name", "precinct portion", "precinct id", "precinct split"),
    "county": ("county", "county name"),
    "other_id": (TABULATOR_CVR, "unique voting identifier"),
}
"""For each role of a column, its headers, best first. Spaces in them do not matter."""
_COMMON = (
    r"(?:start|end|recorded|completion|last|modified|date|time|timestamp|e ?mail|address|ip|name|"
    r"first|full|user|username|response|respondent|collector|voter|ballot|precinct|batch|style|id|"
    r"tabulator|record|number|cast|vote|cvr|comments?|notes?|status|type|ward|district|count|"
    r"weight|contest|rank|choice|\W|\d{1,2}(?!\d))+"
)
"""A pattern for headers made of words that identify nobody."""
METADATA = (
    r"(?:.* )?(?:id|date|time|timestamp|e ?mail|address|name|number|no|code|comments?|notes?)|"
    r"(?:start|end|recorded)date|(?:response|respondent|precinct|batch|tabulator|record)id|"
    r"(?:precinct|ballot|custom data|location|recipient|external|unnamed|duration|counting) ?.*|"
    r"ward|district|county|batch|tabulator|style|status|progress|finished|remarks?|feedback|age|"
    r"contest|year|username|ipaddress|index|row|#|total(?: .*)?|score|user ?language|response type|"
    r"distribution ?channel|phone|zip|postcode|voter|member|table|group|region|station|cvr.*"
)
"""A pattern for the headers of facts about a ballot or a voter."""


@lru_cache(maxsize=4096)
def is_metadata(title: str) -> bool:
    """Whether a header sounds like a fact about the ballot or the voter, not a candidate."""
    title = normalise(title).replace("-", " ").rstrip(":.")
    return title != "no" and bool(re.fullmatch(METADATA, title[-200:]))


def is_rare_word_for_no_mark(cell: str) -> bool:
    """Whether a cell is one of the rarer words for no mark, such as "NA" or "NULL"."""
    return cell in ALSO_NO_MARK or normalise(cell) in ALSO_NO_MARK


def is_everyday_header(title: str) -> bool:
    """Whether a header has only everyday words such as "Start time", and so is safe to quote."""
    return len(title) < 40 and "@" not in title and bool(re.fullmatch(_COMMON, normalise(title)))


@lru_cache(maxsize=4096)
def ranks_in_header(title: str) -> list[tuple[int, str]]:
    """Return the likeliest ways to split a header into a rank and the rest, naming the contest.

    "Chair: 2nd choice" gives [(2, "Chair")], and a header without a rank gives [].
    """
    text = " ".join(re.sub(r"[_-]", " ", unicodedata.normalize("NFKC", title[-300:])).split())
    text = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", text)  # "RankOne" and "Rank1" are two words
    splits: dict[tuple[bool, bool], list[tuple[int, str]]] = {}
    for pattern in _RANK_IN_HEADER:
        is_weak_form = pattern not in _RANK_IN_HEADER[:2]
        for match in re.finditer(pattern, text.lower()):
            rest = text[: match.start()] + " " + text[match.end() :]
            rest = re.sub(r"\(\d+\)\s*$", "", rest)  # ES&S numbers each column
            contest = " ".join(rest.split()).strip(" :,[]()")
            may_be_a_seat = "place" in match[0]  # as in "Place 2 Choice 1"
            unlikeliness = may_be_a_seat, is_weak_form
            splits.setdefault(unlikeliness, []).append((matched_number(match), contest))
    return splits[min(splits)] if splits else []
