"""What every report says about its input: files, hashes, options, and where the ballots went."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.report import count_settings
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Paragraph
from plurality_veto_cli.report.shares import format_percent
from plurality_veto_cli.text.names import escape_invisibles, full_listing, listing
from plurality_veto_cli.text.numerals import Amount, readable

_SET_ASIDE_REASONS = {
    "blank": "blank",
    "overvote": "with an overvote and no ranking",
    "skipped ranks": "ended by skipped ranks",
    "withdrawn": "only for withdrawn candidates",
    "no current version": "with no current version",
    "below the last rank": "marked only below --max-rank",
    "invalid contest": "invalid for this contest",
    "exhausted": "only for those already placed",
}


def describe_reading(file: InputDescription) -> str:
    """Say in a line how a file was read: its format, encoding and layout, and what was left."""
    read_as = file.read_as
    parts = [read_as["format"], read_as.get("encoding", "").upper(), read_as.get("layout", "")]
    parts += [f'{part} "{read_as[part]}"' for part in ("sheet", "contest") if part in read_as]
    if "count column" in read_as:
        parts.append(f'counts from "{read_as["count column"]}"')
    text = ", ".join(filter(None, parts))
    if ignored := read_as.get("ignored columns"):
        shortened = [name if len(name) <= 24 else name[:21] + "..." for name in ignored]
        text += f"; not read: {listing(shortened, 4)}"
    return text


def describe_ballot_totals(ballots: Mapping[str, Any]) -> str:
    """Say how many ballots were read, counted and set aside, from a result's `ballots`."""
    read, counted, set_aside = ballots["read"], ballots["counted"], ballots["set_aside"]
    text = f"{read:,} read = {counted:,} counted + {sum(set_aside.values()):,} set aside"
    if set_aside:
        reasons = (
            f"{n:,} {_SET_ASIDE_REASONS.get(reason, reason)}" for reason, n in set_aside.items()
        )
        text += f" ({', '.join(reasons)})"
    return text


def describe_turnout(voted: int, size: int, weights: Sequence[Amount] | None) -> str:
    """Give the turnout in members, and in any `weights`: the voters', and the whole roll's."""
    text = f"{voted:,} of the {size:,} on the roll ({format_percent(voted / size)})"
    if weights and weights[1]:
        share = format_percent(Fraction(weights[0], weights[1]))
        text += f", with a weight of {readable(weights[0])} of {readable(weights[1])} ({share})"
    return text


def account_for_ballots(profile: Profile) -> str:
    """Say how many ballots were read, counted and set aside, with any weight that is not whole."""
    text = describe_ballot_totals(profile.accounting)
    if profile.reading.broken_weight:
        text += f"; those counted weigh {readable(profile.weight)}"
    return text


def list_input_facts(profile: Profile) -> Iterator[tuple[str, str]]:
    """Give the labelled facts about a profile's files, and then those about its ballots."""
    yield from list_file_facts(profile)
    yield from list_ballot_facts(profile)


def list_file_facts(profile: Profile) -> Iterator[tuple[str, str]]:
    """Give each file's name, its hash and how it was read, as rows of `Facts`."""
    for file in profile.reading.inputs:
        yield from [
            ("File", file.name),
            ("SHA-256", file.sha256),
            ("Read as", describe_reading(file)),
        ]


def list_ballot_facts(profile: Profile) -> Iterator[tuple[str, str]]:
    """Give the reading options, withdrawals, ballot totals and turnout, as rows of `Facts`."""
    if profile.reading.options:
        yield "Options", escape_invisibles(" ".join(as_flags(profile.reading.options)))
    if profile.reading.withdrawn:
        yield "Withdrawn", full_listing(profile.reading.withdrawn)
    yield "Ballots", account_for_ballots(profile)
    if turnout := profile.reading.turnout:
        yield "Turnout", describe_turnout(turnout.voted, turnout.roll.size, turnout.weights)


def warn_of_doubts(profile: Profile) -> Iterator[Paragraph]:
    """Give a warning for each doubt about how the ballots were read."""
    return (Paragraph(f"Doubt: {doubt.text}", warning=True) for doubt in profile.reading.doubts)


def show_ballots_section(
    profile: Profile, count_options: Mapping[str, Any] | None
) -> Iterator[Block]:
    """Give the section that ends a report: the files, the ballots, and any count's tie rule."""
    rows = list(list_input_facts(profile))
    if count_options is not None:
        rows.append(("Ties", count_settings.describe_tie_rule(count_options)))
    yield Heading("Ballots")
    yield Facts(rows)
