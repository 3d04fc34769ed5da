"""Patterns for the words that people put in a roll.

Headers are matched as `normalise` gives them. `ID`, `ROW_NUMBER`, `NAME` and `OWN_ADDRESS` match a
whole header, and each `HEADS_` pattern any part of one.
"""

import re

_WHOSE = r"(?:(?:voter|member|membership|student|staff|employee|user|ballot|account)[ _-]?)"
ID = (
    rf"{_WHOSE}?(?:id|code)|{_WHOSE}(?:number|no\.?|#)|voters?|user[ _-]?names?|logins?|"
    r"handles?|github(?:[ _-]?(?:id|handle|login|user ?name))?|uid|eligible[ _]voters|"
    r"mitglieds(?:nummer|nr\.?)|benutzer(?:name|-id)"
)
ROW_NUMBER = r"number|no\.?|nr\.?|#"
"""These head the ids only where the table has nothing better. Each sheet may start again at 1."""

NAME = (
    r"members?|roll|(?:(?:full|first|last|given|family|display|member|voter)[ _-]?)?names?|"
    r"(?:sur|fore|vor|nach)name|nom|prénom|nombre|nome|naam"
)
OWN_ADDRESS = (
    r"(?:(?:primary|secondary|second|alt\.?|alternate|alternative|other|old|new|previous|work|home|"
    r"personal|private|member|voter|student|recipient)[ _-]?)?"
    r"(?:e[ _-]?)?mails?(?:[ _-]?(?:address(?:es)?|adresse))?(?:[ _-]?\d)?|"
    r"courriel|correo(?: electrónico)?|adresse e-?mail|メールアドレス"
)
_HEADS_MEMBERS = re.compile(rf"\s*(?:{ID}|{ROW_NUMBER}|{NAME}|{OWN_ADDRESS}):?\s*", re.IGNORECASE)

LIST_HEADING = r"(?i):$|^total\b|^[-=*_ ]+$|\b(members|voters|roll)\b"
"""A line of a list that is about the list."""

OUT_OF_STANDING = (
    r"\b(revoked|lapsed|resigned|expired|suspended|inactive|ineligible|not eligible|non-?voting|"
    r"no vote|may not vote|cannot vote|do not count|not a member|no longer|deceased|died|expelled|"
    r"terminated|unpaid|not paid|arrears|cancell?ed|former|ex-?members?|past members?|removed|"
    r"banned|withdrawn|excluded|void|pending|guests|observers?|applicants?|waiting list|"
    r"emerit(us|a|i)|newsletter|"
    r"inaktiv|ausgetreten|ehemalige?|ruhend|inactif|radiée?|baja)\b|"
    r"\(guest\)|(?<![\w ])left\b(?! bank)"
)
"""Words that say that someone who is listed may not vote."""

OF_THE_PAST = r"\b(old|past|archived?|alumni|(19|20)\d\d)\b"
"""Words in the title of a sheet that may list former members."""

SEVERAL_VOTES = r"\d ?(votes|shares|units)\b|\bprox(y|ies)\b|\bweight\b|\bx ?\d+\b"
YES_OR_NO = frozenset(
    {
        "",
        "yes",
        "no",
        "y",
        "n",
        "true",
        "false",
        "0",
        "1",
        "x",
        "✓",
        "✔",
        "ja",
        "nein",
        "oui",
        "non",
    }
)

HEADS_WEIGHTS = (
    r"weigh|share|\bvotes\b|power|stake|prox(y|ies)|holding|units|entitle|stimmen|gewicht"
)
HEADS_AN_ENDING = r"expir|until|renew|resign|\bleft\b|leav|\bend|laps|suspen|revok"
HEADS_STANDING = (
    rf"{HEADS_AN_ENDING}|status|standing|eligib|active|paid|dues|valid|\bvot(e|ing)\b|membership|"
    r"type|class|categor|grade|level|tier|role"
)
JOINS_TWO_NAMES = r"(?i)[&+/]| (and|und|et|y|en) "
HEADS_A_PARTNER = r"name ?2|second name|partner|spouse"
HEADS_JOINING = (
    r"join|since|birth|\bdob\b|born|created|added|regist|start|admitted|enrol|sign.?up|"
    r"eintritt|beitritt|geburt|adhésion"
)
HEADS_CONTACT_NUMBERS = (
    r"phone|mobile|\bcell\b|\btel\b|telefon|fax|zip|post ?code|postal|\bplz\b|\bage\b|"
    r"(house|flat|apartment|unit|room|street) (no|number)|\bid\b|hausnummer"
)
HEADS_FREE_TEXT = r"notes?|comments?|remarks?"
HEADS_DESCRIPTIONS = (
    r"name|title|salutation|initials?|pronouns?|gender|\bsex\b|address|street|city|town|suburb|"
    rf"county|province|country|region|^state$|{HEADS_FREE_TEXT}|branch|chapter|department|"
    r"organi[sz]ation|company|employer|language|website|adresse|straße|strasse|\bort\b|"
    r"stadt|wohnort|ville|\brue\b|\bpays\b|ciudad|calle|dirección|país|città|cidade|plaats"
)


def is_member_header(cell: str) -> bool:
    """Whether a cell is a header of ids, row numbers, names or addresses."""
    return _HEADS_MEMBERS.fullmatch(cell) is not None
