"""What every report says about its input: files, hashes, options, and where the ballots went."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.report.blocks import Paragraph, Table
from plurality_veto_cli.text.names import (
    full_listing,
    listing,
    unmistakable_seed,
    with_invisibles_escaped,
)
from plurality_veto_cli.text.numerals import Amount, readable

MOST_ROWS = 40
ORDERS = {
    "file": "as in the file",
    "reverse": "last to first",
    "random": "random",
    "listed": "as listed",
    "chair": "as the chair chose",
}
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


def order(options: Mapping[str, Any], names: Mapping[str, str] = ORDERS) -> str:
    text = names[options["order"]]
    if options["order"] == "random":
        text += f", from the seed {unmistakable_seed(options['seed'])}"
    if "vetoes" in options:
        text += ", and the list settles ties"
    return text


def tie_rule(options: Mapping[str, Any], split: bool = False) -> str:
    if options["ties"] == "order":
        listed = options["tie_order"]
        return f"vetoes go to the latest of {full_listing(listed)}"
    if options["ties"] == "fewest":
        return "among tied last choices, the one with the fewest first choices is vetoed"
    if options["ties"] == "lot":
        seed = unmistakable_seed(options["seed"])
        return f"each ballot settles its own by lot, from the seed {seed}"
    if split:
        return "tied or unranked candidates split the weight evenly"
    return "tied or unranked last choices take the vetoes in turn, in name order"


def percent(share: float | Fraction) -> str:
    return "<0.1%" if 0 < share < 0.0005 else f"{float(share):.1%}"


def bars(
    titles: tuple[str, str],
    labels: Sequence[str],
    amounts: Sequence[Amount],
    kept: int | None = None,
    always: Collection[str] = (),
) -> Table:
    """Largest first, each with its share and a bar. Those beyond `kept` rows share one more."""
    rows = sorted(zip(labels, amounts, strict=True), key=lambda row: -row[1])
    if kept is not None and len(rows) > (kept := max(kept, len(always))) + 1:
        rows.sort(key=lambda row: row[0] not in always)
        others = f"{len(rows) - kept:,} others", sum(amount for _, amount in rows[kept:])
        rows = [*sorted(rows[:kept], key=lambda row: -row[1]), others]
    total, most = sum(amounts) or 1, max((amount for _, amount in rows), default=0) or 1
    return Table(
        (*titles, "Share", ""),
        "tnnb",
        [(name, readable(n), percent(n / total), str(float(n / most))) for name, n in rows],
    )
