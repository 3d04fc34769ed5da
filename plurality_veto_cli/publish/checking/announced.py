"""Whether a published contest, and a whole folder, are as an election file and a seed say."""

import os
from dataclasses import replace
from typing import Any

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.announced import Announcement
from plurality_veto_cli.checker.core.claims import FalseClaim, require
from plurality_veto_cli.checker.verify import CheckedResult
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.summary import ELECTION, PublishedContest
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.publish.checking.stored import StoredFolder
from plurality_veto_cli.reading.detection import match_contest_titles
from plurality_veto_cli.text import names

_UNCHECKED_ORDER_FILE = "That the voter order is that of the announced order file."
_UNCHECKED_START = "That the starting ballot is that of the announced voter."


def find_contest_flag(election: ElectionFile, line: PublishedContest) -> dict[str, str]:
    """Return `{"contest": title}` for a contest's entry in an election file that has entries.

    It is empty if the file has none. A contest with no entry makes the folder wrong.
    """
    if not election.contest_settings:
        return {}
    recorded_title = line.options.get("contest")
    if recorded_title in election.contests and match_contest_titles([line.contest], recorded_title):
        return {"contest": recorded_title}
    try:
        return {"contest": election.entry_for(line.contest)["contest"]}
    except InputError:
        raise FalseClaim(f"{names.quoted(line.contest)} is not in the election file.") from None


def options_for(election: ElectionFile, line: PublishedContest) -> Options:
    """Return the options that an election file gives for one published contest."""
    return Options.of(election.with_flags(find_contest_flag(election, line)))


def check_contest(
    checked: CheckedResult,
    options: Options,
    reading: dict[str, Any] | None,
    original: Profile | None = None,
) -> list[str]:
    """Require a proved result to have been counted under `options`. Return what is not checked.

    `reading` has the options under which its ballots are said to have been read, and `original` is
    the contest in the original files. Either is None if it is not at hand.
    """
    assert checked.profile and checked.election
    recorded, profile = checked.verdict.options, checked.profile
    rule_options, order_file = options.counting, options.order_file
    unchecked = []
    if original:
        with_seats = replace(profile.reading, seats=original.reading.seats)
        profile = replace(profile, reading=with_seats, voters=original.voters)
    else:  # only the originals say how many seats a committee has by default, or whose id is whose
        rule_options = replace(rule_options, seats=rule_options.seats or recorded.get("seats"))
        start = rule_options.start
        is_start_a_voter_id = start is not None and not str(start).strip().isdecimal()
        if is_start_a_voter_id:
            rule_options = replace(rule_options, start=recorded.get("start"))
            unchecked.append(_UNCHECKED_START)
    if order_file is not None and not (original and os.path.isfile(order_file)):
        require(recorded.get("order") == "listed", "options: the order is not the order file's.")
        rule_options, order_file = replace(rule_options, order="listed"), None
        unchecked.append(_UNCHECKED_ORDER_FILE)
    if not uses_a_seed(checked):  # one seed serves those contests that need one
        rule_options = replace(rule_options, seed=None)
    checkable = replace(options, counting=rule_options, order_file=order_file)
    Announcement(checkable, None, "").check_published(
        _scratch_verdict(checked), reading, profile, checked.election.ballots
    )
    return unchecked


def uses_a_seed(checked: CheckedResult) -> bool:
    """Whether a result records a seed, or is of a lottery, which a seed would draw."""
    return "seed" in checked.verdict.options or RULES[checked.verdict.rule].is_lottery


def check_seed(checked: CheckedResult, seed: str) -> None:
    """Require a proved result to have this seed, and a lottery to have been drawn with it."""
    assert checked.profile and checked.election
    announced = Announcement(None, seed, "")
    announced.check_published(
        _scratch_verdict(checked), None, checked.profile, checked.election.ballots
    )


def describe_checked_seed(seed: str) -> str:
    """Return the line for "Checked" on a seed that the observer gave."""
    return f"Its seed is {names.quote_seed(seed)}."


def describe_unchecked_seed(seed: str, seed_flag: str) -> str:
    """Return the line for "Not checked" on a recorded seed, with the flag that would check it."""
    return (
        f"That the seed {names.quote_seed(seed)} was drawn in public. Give the one "
        f"that you saw with {seed_flag}."
    )


def _scratch_verdict(checked: CheckedResult) -> Verdict:
    """Return a copy of the verdict for `Announcement` to add to, which is then thrown away."""
    return replace(checked.verdict, checks=[], doubts=[])


def check_the_list_of_contests(folder: StoredFolder, election: ElectionFile) -> None:
    """Require the folder to have the contests that the file announces, and no others."""
    lines = folder.summary.contests
    if election.contest_settings:
        counted = [find_contest_flag(election, line)["contest"] for line in lines if line.folder]
        for title in election.contests:
            require(title in counted, f"{names.quoted(title)} was announced, and is not here.")
        require(
            len(lines) == len(election.contest_settings), "it has a contest that was not announced."
        )
        is_in_order = counted == election.contests or election is not folder.election
        require(is_in_order, "its contests are not in the order of its election file.")
    if only_title := election.settings.get("contest"):
        is_that_one = len(lines) == 1 and match_contest_titles([lines[0].contest], only_title)
        require(is_that_one, f"only {names.quoted(only_title)} was announced.")


def check_the_heading(folder: StoredFolder, election: ElectionFile) -> None:
    """Require the announced title, statement, hiding of inputs and terms of the audit."""
    summary, folders_file = folder.summary, folder.election
    for name, text in {"title": summary.title, "statement": summary.statement}.items():
        announced = names.tidy(election.settings.get(name) or "")
        require(
            announced in (text, ""), f"its {name} is not the announced {names.quoted(announced)}."
        )
    shows_hidden_inputs = summary.inputs and election.settings.get("hide_inputs")
    require(not shows_hidden_inputs, "it has the originals' hashes, which were to be hidden.")
    for line in summary.contests:
        if terms := options_for(election, line).audit:
            is_same = folders_file and options_for(folders_file, line).audit == terms
            require(is_same, f"{line.contest}: {ELECTION} does not have the announced audit.")


def is_the_same_text(one: ElectionFile, other: ElectionFile) -> bool:
    """Whether two election files differ at most in their line ends."""
    return one.content.splitlines() == other.content.splitlines()
