"""The options that a rule is given, from the flags, an election file and any order file."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from plurality_veto_cli.catalogue import RuleTraits
from plurality_veto_cli.model.profile import Doubt, ListedOrder, Profile
from plurality_veto_cli.options.counting import RuleOptions
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.text import names

ShowRemarks = Callable[[Iterable[str], Iterable[str]], None]
"""A function that shows the user some notes, and then some doubts."""


def complete_rule_options(
    profile: Profile, options: Options, show_remarks: ShowRemarks
) -> RuleOptions:
    """Return the rule's options with any order file read, and "none of the above" as spelt here.

    An order file's doubts are added to the profile's, so that they stand beside the winner.
    """
    rule_options = options.counting
    if options.order_file is not None:
        order = _read_order_file(options.order_file, profile, options.rule_traits, show_remarks)
        rule_options = replace(rule_options, order=order)
    if typed := rule_options.none_of_the_above:
        if_absent = None if options.may_lack_none_of_the_above else typed
        spelling = names.find_same_name(typed, profile.candidates) or if_absent
        rule_options = replace(rule_options, none_of_the_above=spelling)
    return rule_options


def _read_order_file(
    path: str, profile: Profile, rule: RuleTraits, show_remarks: ShowRemarks
) -> ListedOrder:
    """Return the order that a file lists, show its remarks, and add its doubts to the profile."""
    from plurality_veto_cli.documents.order_file import read_order

    if rule.goes_by_row:
        voters, counted = profile.voters, profile.counted_rows
    else:
        voters, counted = profile.ballot_voters, profile.counted_ballots
    order, remarks = read_order(path, voters, counted, profile.candidates)
    show_remarks(remarks.notes, remarks.doubts)
    profile.reading.doubts += [Doubt("option", text) for text in remarks.doubts]
    return order
