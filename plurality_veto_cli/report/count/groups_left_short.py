"""Which voters got fewer seats than a proportional rule would have given them."""

from collections.abc import Iterator

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import GroupLeftShort, Result
from plurality_veto_cli.report.blocks import Paragraph
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import plural, readable


def list_warnings(result: Result) -> Iterator[Paragraph]:
    """Name the group that is worst off, and any others that share no candidate with those named.

    Groups that share one are largely the same voters.
    """
    named: set[str] = set()
    for group in result.groups_left_short:
        if named.isdisjoint(group.favourites):
            named.update(group.favourites)
            yield Paragraph(_describe_group(group, result.profile), warning=True)


def _describe_group(group: GroupLeftShort, profile: Profile) -> str:
    """Say how large a group is, whom it put on top, and how many seats it is due and has."""
    voters, reading = plural(group.weight, "voter"), profile.reading
    if reading.broken_weight or reading.options.get("roll_weight", "none") != "none":
        voters = f"Voters with a weight of {readable(group.weight)}"
    have = f"have {group.won or 'none'}"
    if group.may_win:
        have = f"can have only {group.won + group.may_win}"
    return (
        f"{voters} ({float(group.weight / profile.weight):.0%}) put {listing(group.favourites)} "
        f"above everyone else. In proportion they would have {group.due} of the {group.seats} "
        f"seats, and they {have}."
    )
