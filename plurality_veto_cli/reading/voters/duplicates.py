"""`--duplicates first` and `last`: group each voter's responses, and keep one of each group."""

from collections.abc import Sequence
from typing import NamedTuple

from plurality_veto_cli.reading.voters.disjoint_sets import DisjointSets
from plurality_veto_cli.reading.voters.latest import KeptResponses, choose_responses
from plurality_veto_cli.reading.voters.repeats import Repeat
from plurality_veto_cli.reading.voters.responses import Responses


class ResolvedDuplicates(NamedTuple):
    """The responses of the voters who sent several, and which of them count."""

    groups: list[list[int]]
    """The responses of each such voter."""
    chosen: KeptResponses
    replaced: list[int]
    """The responses of the groups that do not count."""
    joined_by_row_numbers: list[int]
    """Responses that share only their number with one in another file, and differ from it."""


def resolve_duplicates(
    responses: Responses, repeats: Sequence[Repeat], keep: str
) -> ResolvedDuplicates:
    """Choose the "first" or "last" response of each voter. Only exact repeats make one voter."""
    same_voter = DisjointSets()
    joined_by_row_numbers = []
    for repeat in repeats:
        if repeat.is_exact:
            same_voter.join(repeat.response, repeat.earlier)
            if repeat.key.isdigit() and _shares_only_a_row_number(repeat, responses):
                joined_by_row_numbers.append(repeat.response)
    groups = same_voter.groups()
    chosen = choose_responses(responses, groups, keep)
    kept = set(chosen.kept)
    replaced = [response for group in groups for response in group if response not in kept]
    return ResolvedDuplicates(groups, chosen, replaced, joined_by_row_numbers)


def _shares_only_a_row_number(repeat: Repeat, responses: Responses) -> bool:
    """Whether two responses differ, and the id that they share may only number their rows."""
    files = [responses.locate(response)[0] for response in (repeat.response, repeat.earlier)]
    are_numbered = all(voters.has_only_row_numbers for voters in files)
    return are_numbered and not responses.have_same_vote(repeat.response, repeat.earlier)
