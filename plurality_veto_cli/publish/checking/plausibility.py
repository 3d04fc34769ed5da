"""Checking that what a summary says of the original files is at least possible."""

import re
from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.checker.core.claims import require
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.summary import SUMMARY, PublishedContest
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.publish.checking.announced import find_contest_flag
from plurality_veto_cli.publish.checking.stored import StoredFolder
from plurality_veto_cli.publish.doubts import EVERY_PUBLIC_DOUBT
from plurality_veto_cli.publish.editions import is_safe_address
from plurality_veto_cli.text import names
from plurality_veto_cli.text.numerals import parse_exact

_A_HASH = "[0-9a-f]{64}"
_AN_AMOUNT = "[0-9]{1,999}(/[1-9][0-9]{0,999})?"


def check_the_summary_is_possible(folder: StoredFolder) -> None:
    """Require the fields about the whole folder to be ones that `publish` could write."""
    summary = folder.summary
    _require("inputs", all(re.fullmatch(_A_HASH, file.sha256) for file in summary.inputs))
    _require("contests_left_out", summary.contests_left_out >= 0)
    _require("program_url", not summary.program_url or is_safe_address(summary.program_url))
    flags_by_contest = [dict(_options_left_to_flags(line, folder)) for line in summary.contests]
    for name in READING:
        values = [flags[name] for flags in flags_by_contest if name in flags]
        require(
            all(value == values[0] for value in values),
            f"{SUMMARY}: the contests differ in {flag(name)}, though a flag holds for them all, "
            "and no election file says so.",
        )


def check_the_line_is_possible(
    line: PublishedContest, published: Profile | None, folder: StoredFolder
) -> None:
    """Require what a contest's line says of the originals to fit its published ballots.

    `published` has those ballots, unless none ranks anyone.
    """
    ballots, reading = line.ballots, folder.reading_of(line)
    counted = published.counted if published else 0
    set_aside = ballots.set_aside.values()
    read = published.read if published else ballots.read
    _require(
        "ballots.set_aside", min(set_aside, default=1) > 0 and sum(set_aside) == read - counted
    )
    _require("marks_discarded", 0 <= line.marks_discarded <= counted)
    _require("seats_in_file", line.seats_in_file >= 0)
    _require("doubts", not folder.is_this_edition or EVERY_PUBLIC_DOUBT.issuperset(line.doubts))
    _require("options.by", reading.by is None)
    if published:
        standing = set(map(names.comparison_key, published.candidates))
        _require("withdrawn", standing.isdisjoint(map(names.comparison_key, line.withdrawn)))
        _require("options.peers", reading.peers == published.peers)
    _check_the_turnout(line, reading, len(published.rows) if published else read, folder)


def _check_the_turnout(
    line: PublishedContest, reading: ReadOptions, rows: int, folder: StoredFolder
) -> None:
    """Require a turnout to have a roll, and to exceed neither it nor the rows of ballots."""
    if "roll" not in line.options:
        _require("turnout", line.turnout is None and line.turnout_weight is None)
        return
    roll = line.options["roll"]
    _require("options.roll", type(roll) is dict and type(roll.get("size")) is int)
    _require("options.roll", roll["size"] > 0 and roll.keys() <= {"size", "sha256"})
    _require("options.roll", not folder.summary.inputs or _matches(_A_HASH, roll.get("sha256")))
    if line.turnout is None:
        _require("turnout", not rows and line.turnout_weight is None)
        return
    fewest_voters = 1 if line.folder else 0
    require(
        fewest_voters <= line.turnout <= min(roll["size"], rows),
        f"{SUMMARY}, turnout: {line.turnout:,} cannot have voted, with {roll['size']:,} on the "
        f"roll and {rows:,} ballots.",
    )
    weight = line.turnout_weight
    _require("turnout_weight", (weight is None) == (reading.roll_weight in (None, "none")))
    if weight is not None:
        _require("turnout_weight", weight.keys() == {"voted", "roll"})
        _require("turnout_weight", all(_matches(_AN_AMOUNT, amount) for amount in weight.values()))
        voted, on_the_roll = (parse_exact(str(weight[whose])) for whose in ("voted", "roll"))
        _require("turnout_weight", voted <= on_the_roll)


def _options_left_to_flags(
    line: PublishedContest, folder: StoredFolder
) -> Iterator[tuple[str, Any]]:
    """Give each reading option of a contest that the folder's election file leaves to the flags.

    The folder is wrong if one that the file does give is not as it says.
    """
    reading, in_the_file = folder.reading_of(line), _announced_for(line, folder.election)
    announced = Options.of(in_the_file).reading
    for name in READING.keys() - {"by", "contest"}:
        if name not in in_the_file:
            yield name, getattr(reading, name)
        else:
            require(
                reading.recorded().get(name) == announced.recorded().get(name),
                f"{line.contest}: {SUMMARY}: its {flag(name)} is not the election file's.",
            )


def _announced_for(line: PublishedContest, election: ElectionFile | None) -> dict[str, Any]:
    """Return what an election file says of one contest; or nothing, if there is no file."""
    return election.with_flags(find_contest_flag(election, line)) if election else {}


def _matches(pattern: str, value: object) -> bool:
    """Whether the whole of a value, as text, matches a regular expression."""
    return bool(re.fullmatch(pattern, str(value)))


def _require(field: str, is_possible: object) -> None:
    """Make the folder wrong, naming the summary's field, unless its value is possible."""
    require(is_possible, f"{SUMMARY}, {field}: no original files could give this.")
