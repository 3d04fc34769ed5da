"""What detection finds in a file, and a question that it may have to ask: which contest."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.unread import UnreadPart
from plurality_veto_cli.reading.ballots.ranking_text import LIST
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.text import names

SEPARATORS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar"}
SEPARATOR_NAMES = SEPARATORS | {" ": "space"}
"""Runs of spaces part cells only if `--delimiter` says so."""
BETWEEN = {"\n": "line breaks", LIST: "commas in brackets", " ": "spaces"}


@dataclass
class Detection:
    plan: Plan = field(default_factory=Plan)
    evidence: list[str] = field(default_factory=list)
    """What in the file speaks for the plan."""
    notes: list[str] = field(default_factory=list)
    contests: Sequence[str] = ()
    ignored: Sequence[str] = ()
    """The columns that a count leaves out, under names that are safe to show."""
    unread: list[UnreadPart] = field(default_factory=list)
    guessed: bool = False
    other_questions: dict[int, str] = field(default_factory=dict)
    """By column from 1: what a form asked, apart from its rankings and who is answering."""


class UnknownFormat(InputError):
    """No recogniser finds any evidence, as against a question that a flag would answer."""


class ContestNotChosen(InputError):
    """The file is understood, but `--contest` does not pick one of its contests."""


class NoSuchContest(ContestNotChosen):
    """Among several files that is no fault, so long as another has it."""


class SeveralContests(ContestNotChosen):
    """No contest was named, and the file has these."""

    titles: Sequence[str] = ()


def choose_contest(
    label: str, contests: Sequence[str], wanted: str | None, unranked: Sequence[str] = ()
) -> int:
    """The one contest, or the one that `--contest` names. The file may have `unranked` ones too."""
    found = list(range(len(contests)))
    if wanted is not None and any(contests):
        found = matching(contests, wanted)
        others = [unranked[index] for index in matching(unranked, wanted)]
        whole = names.comparison_key(wanted)
        if whole in map(names.comparison_key, others) and whole not in map(
            names.comparison_key, contests
        ):
            found = []
        if others and not found:
            raise NoSuchContest(
                f"{label}: {names.quoted(others[0])} is not ranked: no record of it has a second "
                f"rank. Ranked here: {names.listing(map(names.quoted, contests), 200)}."
            )
    if len(found) == 1:
        return found[0]
    if not contests:
        raise InputError(f"{label}: this has no contest in it.")
    choices = [f'"{contests[i][:200]}"' for i in found or range(len(contests))]
    problem = f"has {len(choices)} contests"
    if wanted is not None:
        problem = f"has {len(found) or 'no'} contests that match {names.quoted(wanted)}"
    message = (
        f"{label}: this file {problem}. Choose one with --contest TEXT: "
        f"{names.listing(choices, 200, 'or')}."
    )
    if wanted is not None:
        raise ContestNotChosen(message) if found else NoSuchContest(message)
    several = SeveralContests(message)
    several.titles = contests
    raise several


def matching(contests: Sequence[str], wanted: str) -> list[int]:
    """By the whole name; or else by a part of it; or else by its words."""
    keys, text = list(enumerate(map(names.comparison_key, contests))), names.comparison_key(wanted)
    return (
        [index for index, known in keys if known == text]
        or [index for index, known in keys if text in known]
        or [index for index, known in keys if set(text.split()) <= set(known.split())]
    )


def told_apart(titles: Sequence[str], ids: Sequence[str]) -> list[str]:
    """Contests that share a title each get an id after it."""
    times = Counter(map(names.comparison_key, titles))
    pairs = zip(titles, ids, strict=True)
    return [
        f"{title} ({id_})" if times[names.comparison_key(title)] > 1 else title
        for title, id_ in pairs
    ]
