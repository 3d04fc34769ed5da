"""The policy on secrecy: what `publish` refuses, leaves out or warns of to keep votes secret."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import lgamma, log

from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile, Tier
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.publish.contest import CountedContest
from plurality_veto_cli.report.count.count_notes import SMALLEST_SAFE_GROUP
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import Amount

_LOG_OF_TOO_MANY_GUESSES = 128 * log(2)
"""The logarithm of a number of guesses that nobody can make."""


def refuse_file_order_by_default(options: Options) -> None:
    """Refuse a count in the order of the file, unless that order was asked for."""
    is_by_default = options.counting.order is None and options.order_file is None
    if options.rule_traits.has_voter_order and is_by_default:
        raise InputError(
            "a count in the order of the file is not published unless it is asked for, since that "
            "order can decide the winner and can tell who voted how. Use --rule simultaneous, or "
            "--order random --sort-ballots with a --seed drawn in public."
        )


def without_breakdown(options: Options) -> Options:
    """Return the options without `--by`, since a breakdown by group can give votes away."""
    return replace(options, reading=replace(options.reading, by=None))


def notes(contest_options: Sequence[Options]) -> Iterator[str]:
    """Give a note if `--by` was asked for, to say why it has no effect."""
    if any(options.reading.by for options in contest_options):
        yield "--by has no effect here: a breakdown can give votes away, and is not published."


def warnings(
    contests: Sequence[CountedContest], contest_options: Sequence[Options]
) -> Iterator[str]:
    """Give a warning for each way in which this folder could show how someone voted."""
    profiles = [contest.original for contest in contests if contest.original]
    guessable = dict.fromkeys(name for profile in profiles for name in _guessable_files(profile))
    if guessable and not contest_options[0].hide_inputs:
        yield (
            f"the folder has the SHA-256 of {listing(guessable)}. That is a small file, and may "
            "name voters, so whoever knows who voted can try guesses until the hash shows who cast "
            "which ballot. To prevent that, publish with --hide-inputs."
        )
    if any(map(_weights_give_votes_away, profiles)):
        yield (
            "the published ballots show their weights, and the voters of some weight are very few, "
            "or all chose alike. Whoever knows the roll can see how they voted."
        )
    if any(map(_keeps_the_order, contest_options)):
        yield (
            "the ballots keep their order, so whoever knows when someone voted can find her "
            "ballot. To sort them, count with --sort-ballots --order random, or by --rule "
            "simultaneous."
        )
    if any(options.reading.peers for options in contest_options):
        yield "under --peers, each ballot's first choice shows whose it is."


def _keeps_the_order(options: Options) -> bool:
    """Whether a contest's ballots are published in the order of the original files."""
    return not (options.rule_traits.vetoes_at_once or options.reading.sort_ballots)


def _guessable_files(profile: Profile) -> Iterator[str]:
    """Name each file that may name voters, and is small enough to be guessed from its hash.

    To guess it is to try each way of giving the published ballots to its voters.
    """
    rows_per_ranking = Counter(profile.rows).values()
    if len(rows_per_ranking) < 2:  # all voted alike, which the ballots show anyway
        return
    log_arrangements = lgamma(len(profile.rows) + 1) - sum(
        lgamma(rows + 1) for rows in rows_per_ranking
    )
    for file in profile.reading.inputs:
        log_guesses = min(log_arrangements, file.rows * log(len(rows_per_ranking)))
        if file.may_name_voters and file.rows and log_guesses < _LOG_OF_TOO_MANY_GUESSES:
            yield file.name


def _weights_give_votes_away(profile: Profile) -> bool:
    """Whether the voters of some weight on the roll are very few, or all chose alike."""
    turnout = profile.reading.turnout
    if not (turnout and turnout.roll.weights and profile.weights):
        return False
    first_choices: dict[Amount, list[Tier]] = {}
    for row in profile.counted_rows:
        first = profile.rankings[profile.rows[row]][0]
        first_choices.setdefault(profile.weights[row], []).append(first)
    return len(first_choices) > 1 and any(
        len(firsts) < SMALLEST_SAFE_GROUP or len(set(firsts)) == 1
        for firsts in first_choices.values()
    )
