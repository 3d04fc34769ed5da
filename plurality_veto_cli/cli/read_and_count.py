"""From the options to a profile or a finished count, with what there is to say on the way."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import starmap

import click

from plurality_veto_cli import counting
from plurality_veto_cli.catalogue import RuleTraits
from plurality_veto_cli.cli.output import print_note, print_remarks
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Doubt, ListedOrder, Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.counting import (
    RuleOptions,
)
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.reading.pipeline import read_files
from plurality_veto_cli.report.count import count_notes
from plurality_veto_cli.rules import run
from plurality_veto_cli.text import names


def read_ballots(files: Sequence[str], options: Options) -> Profile:
    return noted(read_files(files, options.reading))


def read_for_one_seat(files: Sequence[str], options: Options) -> Profile:
    """For the commands that ask about one winner."""
    if (places := options.announced.get("places", 1)) > 1:
        command = click.get_current_context().command.name
        raise InputError(
            f"{options.election}: this contest fills {places} places, and {command} answers only "
            "for one. To ask about the first place alone, leave out --election."
        )
    profile = read_ballots(files, options)
    profile.require_ballots()
    return profile


def noted(profile: Profile) -> Profile:
    noted_for_each({"": profile})
    return profile


def noted_for_each(contests: Mapping[str, Profile]) -> None:
    """Each thing is said once, with the contests that it is about unless that is all of them."""
    notes: dict[str, list[str]] = {}
    doubts: dict[str, list[str]] = {}
    for name, profile in contests.items():
        for text in profile.reading.notes:
            notes.setdefault(text, []).append(name)
        for doubt in profile.reading.doubts:
            doubts.setdefault(f"{doubt.text} {doubt.private}".strip(), []).append(name)

    def placed(text: str, about: list[str]) -> str:
        return text if len(about) >= len(contests) else f"{names.listing(about, 4)}: {text}"

    print_remarks(starmap(placed, notes.items()), starmap(placed, doubts.items()))


def check_options(options: Options) -> None:
    """Before the ballots are read, which may take a while."""
    rule, given = options.rule_name, options.counting
    if options.order_file:  # an empty order stands in for the file's
        given = replace(given, order=())
    run.check_options(rule, given)
    if options.reading.sort_ballots:
        counting.check_order_of_sorted_ballots(rule, given)


def counting_options(profile: Profile, options: Options) -> RuleOptions:
    """Read any order file, and spell "none of the above" as this contest does, if it has it."""
    given = options.counting
    if options.order_file is not None:
        given = replace(
            given, order=_listed_order(profile, options.order_file, options.rule_traits)
        )
    if nobody := given.none_of_the_above:
        otherwise = None if options.may_lack_none_of_the_above else nobody
        spelling = names.spelt_alike(nobody, profile.candidates) or otherwise
        given = replace(given, none_of_the_above=spelling)
    return given


def _listed_order(profile: Profile, file: str, rule: RuleTraits) -> ListedOrder:
    """Read an order file. Its doubts join the profile's, so that they stand beside the winner."""
    from plurality_veto_cli.documents.order_file import read_order

    if rule.goes_by_row:
        voters, counted = profile.voters, profile.counted_rows
    else:
        voters, counted = profile.ballot_voters, profile.counted_ballots
    listed, remarks = read_order(file, voters, counted, profile.candidates)
    print_remarks(remarks.notes, remarks.doubts)
    profile.reading.doubts += [Doubt("option", text) for text in remarks.doubts]
    return listed


def count_ballots(files: Sequence[str], options: Options) -> Result:
    check_options(options)
    profile = read_ballots(files, options)
    given = counting_options(profile, options)
    result = counting.count(profile, options.rule_name, given)
    count_notes.refuse_to_seat_none_of_the_above(result, options)
    for text in count_notes.notes(result, options):
        print_note(text)
    for text in count_notes.small_groups(result):
        print_note(text, prefix="Warning: ")
    if given.seed is None and "seed" in result.options:
        print_made_seed(result.options["seed"])
    click.get_current_context().ensure_object(list).append(result)  # see `main`
    return result


def print_made_seed(seed: str) -> None:
    print_note(f"no seed was given, so one was made. To repeat this count, add --seed {seed}")
