"""What every report says about its input: files, hashes, options, and where the ballots went."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.report import count_settings
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Paragraph
from plurality_veto_cli.report.shares import percent
from plurality_veto_cli.text.names import (
    full_listing,
    listing,
    with_invisibles_escaped,
)
from plurality_veto_cli.text.numerals import Amount, readable

_REASONS = {
    "blank": "blank",
    "overvote": "with an overvote and no ranking",
    "skipped ranks": "ended by skipped ranks",
    "withdrawn": "only for withdrawn candidates",
    "no current version": "with no current version",
    "below the last rank": "marked only below --max-rank",
    "invalid contest": "invalid for this contest",
    "exhausted": "only for those already placed",
}


def read_as(file: InputDescription) -> str:
    how = file.read_as
    parts = [how["format"], how.get("encoding", "").upper(), how.get("layout", "")]
    parts += [f'{part} "{how[part]}"' for part in ("sheet", "contest") if part in how]
    parts += [f'counts from "{how["count column"]}"'] if "count column" in how else []
    ignored = [
        name if len(name) <= 24 else name[:21] + "..." for name in how.get("ignored columns", ())
    ]
    return ", ".join(filter(None, parts)) + (
        f"; not read: {listing(ignored, 4)}" if ignored else ""
    )


def accounted(ballots: Mapping[str, Any]) -> str:
    """`ballots` is as in a result."""
    read, counted, aside = ballots["read"], ballots["counted"], ballots["set_aside"]
    text = f"{read:,} read = {counted:,} counted + {sum(aside.values()):,} set aside"
    if aside:
        reasons = (f"{n:,} {_REASONS.get(reason, reason)}" for reason, n in aside.items())
        text += f" ({', '.join(reasons)})"
    return text


def turnout(voted: int, size: int, weights: Sequence[Amount] | None) -> str:
    """Give the turnout in members, and in any `weights`: the voters', and the whole roll's."""
    text = f"{voted:,} of the {size:,} on the roll ({percent(voted / size)})"
    if weights and weights[1]:
        share = percent(Fraction(weights[0], weights[1]))
        text += f", with a weight of {readable(weights[0])} of {readable(weights[1])} ({share})"
    return text


def accounting(profile: Profile) -> str:
    text = accounted(profile.accounting)
    if profile.reading.broken_weight:
        text += f"; those counted weigh {readable(profile.weight)}"
    return text


def facts(profile: Profile) -> Iterator[tuple[str, str]]:
    yield from files(profile)
    yield from ballots(profile)


def files(profile: Profile) -> Iterator[tuple[str, str]]:
    for file in profile.reading.inputs:
        yield from [("File", file.name), ("SHA-256", file.sha256), ("Read as", read_as(file))]


def ballots(profile: Profile) -> Iterator[tuple[str, str]]:
    if profile.reading.options:
        yield "Options", with_invisibles_escaped(" ".join(as_flags(profile.reading.options)))
    if profile.reading.withdrawn:
        yield "Withdrawn", full_listing(profile.reading.withdrawn)
    yield "Ballots", accounting(profile)
    if found := profile.reading.turnout:
        yield "Turnout", turnout(found.voted, found.roll.size, found.weights)


def doubts(profile: Profile) -> Iterator[Paragraph]:
    return (Paragraph(f"Doubt: {doubt.text}", warning=True) for doubt in profile.reading.doubts)


def ballots_section(profile: Profile, count_options: Mapping[str, Any] | None) -> Iterator[Block]:
    """Give the section that ends a report: the files, the ballots, and any count's tie rule."""
    rows = list(facts(profile))
    if count_options is not None:
        rows.append(("Ties", count_settings.tie_rule(count_options)))
    yield Heading("Ballots")
    yield Facts(rows)
