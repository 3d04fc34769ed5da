"""Each contest's method and risk limit, from the flags and the election file, which must agree.

The seed is checked here too, and tied to the records.
"""

from collections.abc import Callable
from hashlib import sha256
from typing import NamedTuple, TypeVar

from plurality_veto_cli.audit.verified import ProvedContest, VerifiedElection
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options.audit import (
    MISMATCH,
    OVERSTATEMENT,
    USUAL_RISK_LIMIT,
    AuditOptions,
    risk_limit_of,
)
from plurality_veto_cli.text import names

T = TypeVar("T")
_DIGITS_OF_DRAWN_FOR = 12


class AuditTerms(NamedTuple):
    """The method and the risk limit of one contest's audit."""

    method: str
    risk_limit: float
    note: str = ""
    """Why the method is not the announced one, if it is not."""


def choose_terms(
    contest: ProvedContest, election: VerifiedElection, options: AuditOptions
) -> AuditTerms:
    """Return a contest's method and risk limit. None of this depends on the seed or the paper."""

    def setting(key: str, typed: str | None, parse: Callable[[str], T]) -> T | None:
        """Return what the flag or the election file gives. Refuse the two if they disagree."""
        announced = contest.announced_terms.get(key)
        if typed is not None and announced is not None and parse(typed) != parse(announced):
            assert election.election_file
            raise InputError(
                f"{election.election_file.path}: --{key} {typed} contradicts the election file, "
                f"which has {key}: {announced}."
            )
        text = typed or announced
        return None if text is None else parse(text)

    limit = setting("risk-limit", options.risk_limit, risk_limit_of) or USUAL_RISK_LIMIT
    method = setting("method", options.method, str)
    if not contest.margin.start_only:
        return AuditTerms(method or (OVERSTATEMENT if election.is_a_folder else MISMATCH), limit)
    if method != OVERSTATEMENT:
        return AuditTerms(MISMATCH, limit)
    note = "The announced overstatement is not allowed for such a count, so mismatch is used."
    return AuditTerms(MISMATCH, limit, note)


def refuse_a_method_that_is_not_allowed(election: VerifiedElection, options: AuditOptions) -> None:
    """Refuse overstatement where it cannot serve, unless only a published folder asks for it.

    Its election file can no longer be mended, and would leave the contest with no audit at all.
    """
    if election.is_a_folder and options.method is None:
        return
    for contest in election.proved:
        if choose_terms(contest, election, options).note:
            raise InputError(_explain_refused_overstatement(contest, election))


def _explain_refused_overstatement(contest: ProvedContest, election: VerifiedElection) -> str:
    """Return the error that says why a contest cannot be audited by overstatement."""
    moved = "turns" if contest.margin.method.sorting_sets_the_order else "ties"
    which = contest.name if election.is_a_folder else "this one"
    cure = "Leave out --method" if election.is_a_folder else "Use --method mismatch"
    return (
        "--method overstatement needs a count in which each ballot's turn and ties are settled "
        f"beforehand, as by --rule simultaneous or --ties lot. In {which}, a changed ballot can "
        f"move the {moved} of all the others. {cure}."
    )


def refuse_a_known_seed(seed: str, election: VerifiedElection) -> None:
    """Refuse a seed for the audit that any contest's count has used."""
    if {seed, f"{seed},audit"}.intersection(election.count_seeds):
        raise InputError(
            f"--seed {names.quote_seed(seed)} was known when the ballots were "
            "counted, so the sample could have been foreseen. Draw a new one in public."
        )


def make_drawn_for(seed: str, election: VerifiedElection) -> str:
    """Return what ties a list to its records: the start of the SHA-256 of "SEED,HASH,HASH..."."""
    text = ",".join([seed, *(file.sha256 for file in election.originals)])
    return sha256(text.encode(errors="surrogateescape")).hexdigest()[:_DIGITS_OF_DRAWN_FOR]
