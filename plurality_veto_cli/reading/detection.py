"""What detection finds in a file, and how one of a file's contests is chosen."""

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
"""The word for each separator of cells. Runs of spaces part cells only if `--delimiter` says so."""
RANK_SEPARATOR_NAMES = {"\n": "line breaks", LIST: "commas in brackets", " ": "spaces"}
"""The words for those values of `Plan.between` that cannot be shown as they are."""


@dataclass
class Detection:
    """The plan that detection made for one file, with its evidence and what it leaves unread."""

    plan: Plan = field(default_factory=Plan)
    evidence: list[str] = field(default_factory=list)
    """What in the file speaks for the plan."""
    notes: list[str] = field(default_factory=list)
    contests: Sequence[str] = ()
    """The titles of the file's ranked contests, where its format gives them."""
    ignored: Sequence[str] = ()
    """The columns that a count leaves out, under names that are safe to show."""
    unread: list[UnreadPart] = field(default_factory=list)
    guessed: bool = False
    """Whether neither the file nor a flag says how it is laid out."""
    other_questions: dict[int, str] = field(default_factory=dict)
    """By column from 1: what a form asked, apart from its rankings and who is answering."""


class UnknownFormat(InputError):
    """The error for a file in which nothing speaks for any format or layout."""


class ContestNotChosen(InputError):
    """The error for a file that is understood, where `--contest` picks no single contest."""


class NoSuchContest(ContestNotChosen):
    """The error for a file without the wanted contest. It is dropped if another file has it."""


class SeveralContests(ContestNotChosen):
    """The error for a file with several contests, listed in `titles`, when none was named."""

    titles: Sequence[str] = ()


def choose_contest(
    label: str, contests: Sequence[str], wanted: str | None, unranked: Sequence[str] = ()
) -> int:
    """Return the index of a file's only ranked contest, or of the one that `--contest` names.

    Otherwise raise an error that lists the choices. `unranked` has the file's other contests.
    """
    matches = list(range(len(contests)))
    if wanted is not None and any(contests):
        _refuse_unranked_contest(label, contests, wanted, unranked)
        matches = match_contest_titles(contests, wanted)
    if len(matches) == 1:
        return matches[0]
    if not contests:
        raise InputError(f"{label}: this has no contest in it.")
    choices = [f'"{contests[index][:200]}"' for index in matches or range(len(contests))]
    advice = f"Choose one with --contest TEXT: {names.listing(choices, 200, 'or')}."
    if wanted is None:
        several = SeveralContests(f"{label}: this file has {len(choices)} contests. {advice}")
        several.titles = contests
        raise several
    problem = f"this file has {len(matches) or 'no'} contests that match {names.quoted(wanted)}"
    error = ContestNotChosen if matches else NoSuchContest
    raise error(f"{label}: {problem}. {advice}")


def _refuse_unranked_contest(
    label: str, ranked: Sequence[str], wanted: str, unranked: Sequence[str]
) -> None:
    """Raise an error if `--contest` fits an unranked contest better than any ranked one."""
    matches = match_contest_titles(unranked, wanted)
    if not matches:
        return
    key = names.comparison_key(wanted)
    is_unranked_title = key in map(names.comparison_key, unranked)
    is_ranked_title = key in map(names.comparison_key, ranked)
    if (is_unranked_title and not is_ranked_title) or not match_contest_titles(ranked, wanted):
        raise NoSuchContest(
            f"{label}: {names.quoted(unranked[matches[0]])} is not ranked: no record of it has a "
            f"second rank. Ranked here: {names.listing(map(names.quoted, ranked), 200)}."
        )


def match_contest_titles(contests: Sequence[str], wanted: str) -> list[int]:
    """Return the indices of the titles that equal a text; or else hold it; or else its words."""
    text = names.comparison_key(wanted)
    titles = list(enumerate(map(names.comparison_key, contests)))
    return (
        [index for index, title in titles if title == text]
        or [index for index, title in titles if text in title]
        or [index for index, title in titles if set(text.split()) <= set(title.split())]
    )


def make_titles_distinct(titles: Sequence[str], ids: Sequence[str]) -> list[str]:
    """Return the contests' titles, with its id after each title that several of them share."""
    times = Counter(map(names.comparison_key, titles))
    return [
        f"{title} ({id_})" if times[names.comparison_key(title)] > 1 else title
        for title, id_ in zip(titles, ids, strict=True)
    ]
