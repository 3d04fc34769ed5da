"""The options of `audit` and `margin`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from plurality_veto_cli.errors import Fault, InputError, located
from plurality_veto_cli.options.declaring import (
    Kind,
    choice,
    declared_in,
    fields_not_at_default,
    file_key,
    flag,
    option,
)
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.names import listing, quoted

METHODS = MISMATCH, OVERSTATEMENT = "mismatch", "overstatement"
USUAL_RISK_LIMIT = 0.05
EVERY_CONTEST = ""
"""The value of `--hand-count` where it names no contest."""
_SECTION = "Audit"


# fmt: off
@dataclass(frozen=True)
class AuditOptions:
    """How a result or a published folder is audited. None means that one was not given."""

    seed: str = option(
        Kind.TEXT, "TEXT", _SECTION, "Drawn in public, after the result was published.", "",
        is_required=True)
    paper: int | None = option(
        Kind.NUMBER, "COUNT", _SECTION,
        "One contest's paper ballots, by records other than the scanner's.")
    manifest: Sequence[str] = option(
        Kind.PATHS, "FILE", _SECTION, "The cards in each batch or precinct.", ())
    contest: Sequence[str] = option(
        Kind.REPEATED, "NAME", _SECTION, "Only this contest of a folder.", ())
    method: str | None = choice(
        METHODS, _SECTION,
        "What a difference costs. Default: mismatch for a result, and overstatement for a folder.")
    risk_limit: str | None = option(
        Kind.TEXT, "SHARE", _SECTION, f"Default: {USUAL_RISK_LIMIT:.0%}.")
    election: str | None = option(Kind.PATH, "FILE", _SECTION, "The rules as announced, in YAML.")
    count_seed: str | None = option(
        Kind.TEXT, "TEXT", _SECTION, "The seed that was drawn in public for the count.")
    roll: str | None = option(Kind.PATH, "FILE", _SECTION, "The roll, if the count had one.")
    readings: Sequence[str] = option(
        Kind.PATHS, "FILE", _SECTION, "A list, filled in from the paper.", ())
    hand_count: Sequence[str] = option(
        Kind.REPEATED, "[CONTEST]", _SECTION,
        "Stop sampling, and list all the paper: of this contest, or of every one.", (),
        value_if_bare=EVERY_CONTEST)
    # fmt: on

    @property
    def files(self) -> list[str | None]:
        """The files that these options name."""
        return [self.election, self.roll, *self.manifest, *self.readings]

    def check(self) -> None:
        """Refuse options with which no audit can be run."""
        if self.paper is None and not self.manifest:
            raise InputError(
                "Give --paper COUNT or --manifest FILE: how much paper there is, by records other "
                "than the scanner's."
            )
        if not self.seed.strip():
            raise InputError("--seed is empty. Draw one in public.")
        if self.risk_limit is not None:
            with located("--risk-limit"):
                risk_limit_of(self.risk_limit)

    def as_flags(self) -> list[str]:
        """Return each option as it is typed, quoted for a shell."""
        typed = []
        for name, value in fields_not_at_default(self).items():
            quote = shell.quote_seed if name.endswith("seed") else shell.quote
            for one in value if AUDIT_OPTIONS[name].is_repeatable else [value]:
                is_bare = one == AUDIT_OPTIONS[name].value_if_bare
                typed.append(flag(name) if is_bare else f"{flag(name)} {quote(str(one))}")
        return typed


AUDIT_OPTIONS = declared_in(AuditOptions)
OF_MARGIN = ("contest", "election", "count_seed", "roll")
"""Those that `margin` takes too."""
ANNOUNCED = ("method", "risk_limit")
"""Those that an election file can give, under `audit:`."""


def risk_limit_of(text: str) -> float:
    """Return the share that a text such as "5%" or "0.05" stands for."""
    found = re.fullmatch(r"\s*(\d{0,3}\.?\d{1,12})\s*(%?)\s*", text, re.ASCII)
    share = float(found[1]) / (100 if found[2] else 1) if found else 0
    if not 0 < share < 1:
        raise Fault(f"{quoted(text)} is no risk limit. Give a share such as 5% or 0.05.")
    return share


def announced_term(key: str, text: str) -> str:
    """Check and return the value of one key under `audit:` in an election file."""
    options = {file_key(name): AUDIT_OPTIONS[name] for name in ANNOUNCED}
    if key not in options:
        raise Fault(f"audit has the keys {listing(options)}, and no {quoted(key)}.")
    if key == "risk-limit":
        risk_limit_of(text)
    elif text.lower() not in options[key].choices:
        raise Fault(f"an audit's {key} is {listing(options[key].choices, last='or')}.")
    return text.lower()
