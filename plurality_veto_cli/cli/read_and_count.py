"""Reading and counting one contest for a command, with the notes that are printed on the way."""

from collections.abc import Mapping, Sequence

import click

from plurality_veto_cli import counting
from plurality_veto_cli.cli.output import print_note, print_remarks, print_warning
from plurality_veto_cli.documents.rule_options import complete_rule_options
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.result import Result
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.reading.pipeline import read_files
from plurality_veto_cli.report import reading_notes
from plurality_veto_cli.report.count import count_notes


def read_ballots(files: Sequence[str], options: Options) -> Profile:
    """Read one contest's ballots, and print the notes and doubts about how they were read."""
    profile = read_files(files, options.reading)
    print_reading_remarks({"": profile})
    return profile


def read_for_one_seat(files: Sequence[str], options: Options) -> Profile:
    """Read ballots for a question about one winner. Refuse several seats, or no ballots."""
    if (places := options.announced.get("places", 1)) > 1:
        command = click.get_current_context().command.name
        raise InputError(
            f"{options.election}: this contest fills {places} places, and {command} answers only "
            "for one. To ask about the first place alone, leave out --election."
        )
    profile = read_ballots(files, options)
    profile.require_ballots()
    return profile


def count_ballots(files: Sequence[str], options: Options) -> Result:
    """Read and count one contest, and print the notes and warnings about both steps."""
    counting.check_options(options)
    profile = read_ballots(files, options)
    rule_options = complete_rule_options(profile, options, print_remarks)
    result = counting.count(profile, options.rule_name, rule_options)
    count_notes.refuse_to_seat_none_of_the_above(result, options)
    for text in count_notes.list_seating_notes(result, options):
        print_note(text)
    for text in count_notes.warn_of_small_groups(result):
        print_warning(text)
    if rule_options.seed is None and "seed" in result.options:
        print_made_seed(result.options["seed"])
    return result


def print_reading_remarks(profiles: Mapping[str, Profile]) -> None:
    """Print the notes and doubts from reading these contests, which are keyed by name."""
    print_remarks(reading_notes.merge_notes(profiles), reading_notes.merge_doubts(profiles))


def print_made_seed(seed: str) -> None:
    """Say that the program made a seed, and how to repeat the count with it."""
    print_note(f"no seed was given, so one was made. To repeat this count, add --seed {seed}")
