from collections.abc import Sequence
from dataclasses import replace

import click
import msgspec

from plurality_veto_cli import progress
from plurality_veto_cli.cli import count_output, flags, help_sections, read_and_count
from plurality_veto_cli.cli.files.folders import atomic_folder
from plurality_veto_cli.cli.output import open_destination, print_note
from plurality_veto_cli.documents.contests import Instructions, name_of
from plurality_veto_cli.errors import CollectedErrors, InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.summary import HashedFile
from plurality_veto_cli.options.election import OPTIONS, Options
from plurality_veto_cli.publish import editions, remarks, secrecy
from plurality_veto_cli.publish.building import FolderHeading, build_folder, list_ranked_contests
from plurality_veto_cli.publish.contest import (
    CountedContest,
    count_for_publishing,
    describe_originals,
)
from plurality_veto_cli.reading.pipeline import NoBallots, read_contests
from plurality_veto_cli.reading.sources.files import InputFile, open_all
from plurality_veto_cli.report.answer import Answer
from plurality_veto_cli.report.count import count_notes
from plurality_veto_cli.report.count.views.lookup import view_of
from plurality_veto_cli.report.publish import folder_report
from plurality_veto_cli.rules.engine.order import MadeSeed, new_seed
from plurality_veto_cli.text import names


@click.command(cls=help_sections.SectionedCommand)
@flags.files
@flags.option(
    "--output", "-o", metavar="DIR", type=click.Path(), required=True, help="A new folder."
)
@flags.election
@flags.output_format(about="Of the summary.")
@flags.for_options(*OPTIONS)
@flags.pass_instructions
def publish(
    files: flags.Files, instructions: Instructions, output: str, output_format: str
) -> None:
    """Count every contest, into a folder that can be made public.

    It counts the election file's contests, or else all that are ranked. The folder names no voter,
    and anyone can check it in a browser.

    \b
    Example:
      plurality-veto publish responses.csv --election rules.yaml \\
        --hide-inputs -o results
    """
    if output == "-":
        raise InputError("publish writes a folder. Name a new one with -o.")
    election = instructions.election
    with open_destination(None, *files, *instructions.files) as out:
        with atomic_folder(output) as folder, open_all(files) as sources:
            each = _with_their_seeds(instructions.for_each(sources))
            left_out = len(list_ranked_contests(sources, each[0].reading)) - len(each)
            contests = _count_all(sources, each, instructions.names_the_contests)
            heading = FolderHeading(
                title=each[0].title,
                statement=names.tidy(each[0].statement or ""),
                program_url=editions.program_url(),
                inputs=[]
                if each[0].hide_inputs
                else [HashedFile(s.name, s.sha256) for s in sources],
                contests_left_out=max(left_out, 0),
                election=election.content if election else None,
            )
            with progress.watch("Writing the pages"):
                made, summary = build_folder(heading, contests)
            folder.update(made)
            unannounced = remarks.find_unannounced_flags(instructions, sources, contests)
        _tell_of_the_counts(contests, each, files)
        for text in secrecy.warnings(contests, each):
            print_note(text, prefix="Warning: ")
        if any(options.reading.by for options in each):
            print_note(
                "--by has no effect here: a breakdown can give votes away, and is not published."
            )
        if election and len(election.entries) > len(contests):
            print_note(
                "the election file announces other contests too, so verify will find that this "
                "folder lacks them. Leave out --contest, or give this one a file of its own.",
                prefix="Warning: ",
            )
        if unannounced:
            print_note(
                f"the election file does not announce {names.listing(unannounced)}, so verify may "
                "find that the folder was not counted as announced. Put it in the file, and "
                "publish again.",
                prefix="Warning: ",
            )
        out.show(
            Answer.of(msgspec.to_builtins(summary), lambda: folder_report.written(summary, output)),
            output_format,
        )


def _with_their_seeds(each: Sequence[Options]) -> list[Options]:
    """One seed serves all the contests that need one."""

    def is_lottery(options: Options) -> bool:
        return options.rule_traits.is_lottery

    def can_use_one(options: Options) -> bool:
        return options.counting.can_use_seed or is_lottery(options)

    made = None
    if any(options.counting.needs_seed and options.counting.seed is None for options in each):
        read_and_count.print_made_seed(made := MadeSeed(new_seed()))
    seeded = []
    for options in each:
        seed = options.counting.seed
        if seed is None and options.counting.needs_seed:
            seed = made
        elif not can_use_one(options) and any(map(can_use_one, each)):
            seed = None
        seeded.append(replace(options, counting=replace(options.counting, seed=seed)))
    return seeded


def _check_options(options: Options) -> None:
    is_by_default = options.counting.order is None and options.order_file is None
    if options.rule_traits.has_voter_order and is_by_default:
        raise InputError(
            "a count in the order of the file is not published unless it is asked for, since that "
            "order can decide the winner and can tell who voted how. Use --rule simultaneous, or "
            "--order random --sort-ballots with a --seed drawn in public."
        )
    read_and_count.check_options(options)


def _count_all(
    sources: Sequence[InputFile], each: Sequence[Options], are_named: bool
) -> list[CountedContest]:
    """Every contest is tried, so that all the problems can be listed at once."""
    readings = [replace(options.reading, by=None) for options in each]
    contests, profiles = [], {}
    failures: dict[str, list[str]] = {}
    found = read_contests(sources, readings)
    for options, reading, profile in zip(each, readings, found, strict=True):
        name, options = name_of(options, profile), replace(options, reading=reading)
        try:
            contests.append(_count(name, options, profile, are_named or len(each) == 1))
        except InputError as error:
            failures.setdefault(str(error), []).append(name)
        if isinstance(profile, Profile):
            profiles[name] = profile
    read_and_count.noted_for_each(profiles)
    if failures and len(each) == 1:
        raise InputError(*failures)
    CollectedErrors(f"{names.listing(whose)}: {why}" for why, whose in failures.items()).raise_any()
    _check_together(contests, each)
    return contests


def _count(
    name: str, options: Options, found: Profile | InputError, is_named: bool
) -> CountedContest:
    _check_options(options)
    if isinstance(found, NoBallots) and not is_named:
        return describe_originals(name, options.reading, None)
    if isinstance(found, InputError):
        raise found
    if not (found.weight or is_named):
        return describe_originals(name, options.reading, found)
    found.require_ballots()
    given = read_and_count.counting_options(found, options)
    contest = describe_originals(name, options.reading, found)
    contest = count_for_publishing(contest, found, options.rule_name, given)
    assert contest.result
    count_notes.refuse_to_seat_none_of_the_above(contest.result, options)
    return contest


def _check_together(contests: Sequence[CountedContest], each: Sequence[Options]) -> None:
    results = [contest.result for contest in contests if contest.result]
    if not results:
        raise InputError("No ballot ranks anyone in any contest, so there is nothing to publish.")
    titles = [contest.line.contest for contest in contests]
    keys = list(map(names.comparison_key, titles))
    if twice := [title for title in titles if keys.count(names.comparison_key(title)) > 1]:
        raise InputError(f"The election file has two entries for {names.quoted(twice[0])}.")
    nobody = next(filter(None, (options.counting.none_of_the_above for options in each)), None)
    if nobody and not any("none_of_the_above" in result.options for result in results):
        raise InputError(f"--none-of-the-above: no contest has {names.quoted(nobody)}.")


def _tell_of_the_counts(
    contests: Sequence[CountedContest], each: Sequence[Options], files: Sequence[str]
) -> None:
    """Give each contest's notes as `tabulate` would, and then those about the whole election."""
    for contest, options in zip(contests, each, strict=True):
        if contest.result and contest.original:
            about = f"{contest.line.contest}: " if len(contests) > 1 else ""
            for text in count_notes.notes(contest.result, options):
                print_note(about + text)
            count_output.print_cautions(view_of(contest.as_tabulated()), files, about)
    for text in remarks.notes(contests):
        print_note(text)
