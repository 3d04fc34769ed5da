"""What a recogniser returns, and the question that all of them may have to ask: which contest."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from plurality_veto_cli import names
from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.ballots.ranking_text import LIST
from plurality_veto_cli.errors import InputError

SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar"}
BETWEEN = {"\n": "line breaks", LIST: "commas in brackets"}


@dataclass
class Finding:
    plan: Plan
    evidence: list[str]
    """What in the file speaks for the plan. There is always something."""
    notes: list[str] = field(default_factory=list)
    contests: Sequence[str] = ()
    unread: Sequence[str] = ()
    """The columns that the plan leaves out, under names that are safe to show."""


class Unknown(InputError):
    """No recogniser finds any evidence, as against a question that a flag would answer."""


class NoSuchContest(InputError):
    """Among several files that is no fault, so long as another has it."""


def choose_contest(label: str, contests: Sequence[str], wanted: str | None) -> int:
    """The one contest, or the one that `--contest` names: whole, in part, or by its words."""
    found = list(range(len(contests)))
    if wanted is not None and any(contests):
        keys, text = list(map(names.key, contests)), names.key(wanted)
        found = (
            [i for i in found if keys[i] == text]
            or [i for i in found if text in keys[i]]
            or [i for i in found if set(text.split()) <= set(keys[i].split())]
        )
    if len(found) == 1:
        return found[0]
    if not contests:
        raise InputError(f"{label}: this has no contest in it.")
    choices = [f'"{contests[i][:200]}"' for i in found or range(len(contests))]
    problem = f"has {len(choices)} contests"
    if wanted is not None:
        problem = f"has {len(found) or 'no'} contests that match {names.quoted(wanted)}"
    raise (InputError if found else NoSuchContest)(
        f"{label}: this file {problem}. Choose one with --contest TEXT: "
        f"{names.listing(choices, 200, 'or')}."
    )


def told_apart(titles: Sequence[str], ids: Sequence[str]) -> list[str]:
    """Contests that share a title each get an id after it."""
    keys = list(map(names.key, titles))
    pairs = zip(titles, keys, ids, strict=True)
    return [f"{title} ({id_})" if keys.count(known) > 1 else title for title, known, id_ in pairs]


def not_read(label: str, members: Sequence[str]) -> list[str]:
    """The note for the files that are no part of an export."""
    return [f"{label}: not read: {names.listing(members, 6)}."] if members else []
