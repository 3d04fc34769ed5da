"""Warnings of the ways in which a published folder could show how someone voted."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import lgamma, log

from plurality_veto_cli.model.profile import Profile, Tier
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.publish.contest import CountedContest
from plurality_veto_cli.report.count.count_notes import SMALLEST_SAFE_GROUP
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import Amount

_TOO_MANY_GUESSES = 128 * log(2)
"""The logarithm of a number of guesses that nobody can make."""


def warnings(contests: Sequence[CountedContest], each: Sequence[Options]) -> Iterator[str]:
    """Give a warning for each way in which this folder could show how someone voted."""
    profiles = [contest.original for contest in contests if contest.original]
    guessable = dict.fromkeys(name for profile in profiles for name in _guessable_files(profile))
    if guessable and not each[0].hide_inputs:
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
    if any(map(_keeps_the_order, each)):
        yield (
            "the ballots keep their order, so whoever knows when someone voted can find her "
            "ballot. To sort them, count with --sort-ballots --order random, or by --rule "
            "simultaneous."
        )
    if any(options.reading.peers for options in each):
        yield "under --peers, each ballot's first choice shows whose it is."


def _keeps_the_order(options: Options) -> bool:
    return not (options.rule_traits.vetoes_at_once or options.reading.sort_ballots)


def _guessable_files(profile: Profile) -> Iterator[str]:
    """Name each file whose voters could be given the published ballots in only so many ways."""
    alike = Counter(profile.rows).values()
    if len(alike) < 2:  # all voted alike, which the ballots show anyway
        return
    ways_in_all = lgamma(len(profile.rows) + 1) - sum(lgamma(rows + 1) for rows in alike)
    for file in profile.reading.inputs:
        ways = min(ways_in_all, file.rows * log(len(alike)))
        if file.may_name_voters and file.rows and ways < _TOO_MANY_GUESSES:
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
