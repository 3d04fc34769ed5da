"""Signs in the shape of the ballots that they are not one contest's rankings."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, combinations

from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.model.profile import Irregularity
from plurality_veto_cli.reading.assembly.profile import SampledRows, place_of_row
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.plan import MARKS
from plurality_veto_cli.reading.tables.measure import is_ranking
from plurality_veto_cli.reading.tables.words import ranks_in_header
from plurality_veto_cli.reading.thresholds import (
    ENOUGH,
    FEW,
    MANY,
    MOST_COLUMNS_TRIED,
    NEARLY_ALL,
    SOME,
    is_rare,
)
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import plural

_HEAD_THEM = "Head only the ranking's columns Rank 1, Rank 2 and so on."

_ONE_COLUMN = 1.5
"""Of the names that come once, one column has most if all together are under so many times it."""
_ELECTORATE = 1 / 7
"""A smaller share of ballots that keep to themselves is a faction, and no second contest."""
_OVERVOTED = 1 / 4
"""Real elections have overvotes on under one ballot in a hundred."""
_NO_FIRST_RANK = 1 / 4
"""Real tables have up to 6% of such ballots. Those with a lost column had 60%."""
_NAMES_COMPARED = 20
"""The order of a ballot's names is judged by so many of them, since each pair is looked at."""


def _doubt_ids_as_a_rank(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a rank that brings a new candidate with nearly every ballot, as ids would."""
    named_once = {c for c in statistics.unlisted if statistics.rows_naming[c] == 1}
    if len(named_once) <= FEW or statistics.options.peers:
        return
    rank, rows = _rank_with_most_of(named_once, statistics.name_rows)
    if rows < NEARLY_ALL * statistics.sample_size:
        return
    text = (
        f"{statistics.label}: nearly every ballot has a name at rank {rank + 1} that no other has. "
        "They may be ids."
    )
    are_in_one_column = len(named_once) < _ONE_COLUMN * rows
    other_names_recur = are_in_one_column and len(statistics.rows_naming) > len(named_once)
    if other_names_recur and rows >= ENOUGH:
        columns = [str(c.number) for c in statistics.name_rows[0].file.plan.with_role(MARKS)]
        others = columns[:rank] + columns[rank + 1 :]
        offers = (Offer("To leave that column out", {"columns": others}),) if others else ()
        yield FoundDoubt(
            "growing",
            text,
            stops=True,
            offers=offers,
            otherwise=_HEAD_THEM,
            roster_settles=True,
            explains_all=True,
        )
    elif other_names_recur or rows >= MANY:
        yield FoundDoubt("growing", f"{text} {_HEAD_THEM}")


def _rank_with_most_of(candidates: set[int], rows: Sequence[SampledRows]) -> tuple[int, int]:
    """Return the rank, from 0, at which most rows have one of some candidates, and how many do."""
    rows_by_rank = Counter[int]()
    for row in rows:
        # Under a header, a row with a count of 40 is 40 voters who agree on the name.
        if not (row.file.plan.header and row.file.weights.get(row.pattern, 1) > 1):
            rows_by_rank.update(
                r for r, tier in enumerate(row.ranks) if candidates.intersection(tier)
            )
    return max(rows_by_rank.items(), key=lambda item: item[1], default=(0, 0))


def _doubt_header_as_ballot(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Stop at a row such as "Rank 1, Rank 2" among the ballots, as where files were joined."""
    files = statistics.files
    if not any(file.plan.traits.has_rank_columns for file in files):
        return
    headers = _rankings_that_are_headers(statistics)
    if not headers:
        return
    row = max(row for row, ranking in enumerate(statistics.profile.rows) if ranking in headers)
    text = f"{place_of_row(files, row)}: this row reads as a header, but is counted as a ballot."
    otherwise = "Give joined files as separate arguments."
    offers: tuple[Offer, ...] = ()
    if row == 0 and not files[0].plan.header:
        offers = (Offer("If it is the header", {"header": files[0].plan.start}),)
    yield FoundDoubt(
        "header", text, stops=True, offers=offers, otherwise=otherwise, roster_settles=True
    )


def _rankings_that_are_headers(statistics: NameStatistics) -> set[int]:
    """Return the ids of the rare rankings that have titles of ranks in turn: "Rank 1", "Rank 2".

    Candidates may have such names too, but then voters also rank them in other ways.
    """
    ranks_by_title = _titles_of_ranks(statistics)
    if len(ranks_by_title) == len(statistics.names):
        return set()  # a vote among "Choice 1" and "Choice 2"

    def candidates_on(ranking: int) -> Iterator[int]:
        return chain(*statistics.profile.rankings[ranking])

    def has_titles_in_turn(ranking: int) -> bool:
        titles = [ranks_by_title[c] for c in candidates_on(ranking) if c in ranks_by_title]
        return len(titles) > 1 and all(rank in ranks for rank, ranks in enumerate(titles, 1))

    def is_only_in_such_rows(candidate: int) -> bool:
        is_seldom = is_rare(statistics.ballots_ranking(candidate), statistics.profile.counted)
        return is_seldom and all(map(has_titles_in_turn, statistics.rankings_with(candidate)))

    # What else a header has, such as "id", is on no real ballot either.
    return {
        ranking
        for title in filter(is_only_in_such_rows, ranks_by_title)
        for ranking in statistics.rankings_with(title)
        if all(is_only_in_such_rows(c) for c in candidates_on(ranking) if c not in ranks_by_title)
    }


def _titles_of_ranks(statistics: NameStatistics) -> dict[int, set[int]]:
    """Return the unlisted candidates whose names are like "Rank 1", with the ranks in each name."""
    return {
        candidate: ranks
        for candidate in statistics.unlisted
        if (ranks := {rank for rank, _ in ranks_in_header(statistics.names[candidate])})
    }


def _doubt_numbers_that_are_no_ranks(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt the numbers under a column per candidate, if they look like scores or totals."""
    for file in statistics.files:
        if file.plan.traits.has_rank_numbers:
            rows = [row for row in statistics.sample if row.file is file]
            doubt = _doubt_scores(statistics, file, rows) or _doubt_row_of_totals(file, rows)
            if doubt:
                yield doubt


def _rank_numbers(row: SampledRows) -> list[int]:
    """Return the rank that a row gives to each candidate whom it marks, in ascending order."""
    return [rank for rank, tier in enumerate(row.ranks, 1) for _ in tier]


def _doubt_scores(
    statistics: NameStatistics, file: RawBallots, rows: Sequence[SampledRows]
) -> FoundDoubt | None:
    """Return a doubt if many rows have numbers beyond the candidates, or both ties and gaps."""
    size, options = len(file.declared), statistics.options
    flags_allow_any_ties = options.layout and options.overvote == "equal"
    total = too_high = uneven = 0
    for row in rows:
        ranks = _rank_numbers(row)
        total += row.rows
        if ranks[-1] > size:
            too_high += row.rows
        if len(set(ranks)) < len(ranks) and not is_ranking(ranks) and not flags_allow_any_ties:
            uneven += row.rows
    odd = max(too_high, uneven)
    if odd < 2 or odd < SOME * total or statistics.profile.reading.withdrawn:
        return None
    what = f"a number above {size}" if too_high >= uneven else "equal numbers with gaps"
    text = (
        f"{file.label}: many ballots have {what}, which a ranking of {plural(size, 'candidate')} "
        "would not. They may be scores, or a column may be no candidate."
    )
    otherwise = "Give each ballot as ranks, with 1 for the favourite."
    return FoundDoubt("scores", text, stops=odd >= max(FEW, total / 2), otherwise=otherwise)


def _doubt_row_of_totals(file: RawBallots, rows: Sequence[SampledRows]) -> FoundDoubt | None:
    """Return a doubt if only the first or the last row has a number beyond the candidates."""
    too_high = [row for row in rows if len(row.ranks) > len(file.declared)]
    if sum(row.rows for row in rows) < FEW or sum(row.rows for row in too_high) != 1:
        return None
    (row,) = too_high
    if not _may_be_totals(row):
        return None
    last = len(file.rows) - 1
    is_last, ranks = row.pattern == file.rows[last], _rank_numbers(row)
    text = f"{file.place(last if is_last else 0)}: these numbers may be totals, and no ballot."
    other_lines = f"-{file.line(last - 1)}" if is_last else f"{file.line(1)}-"
    offer = Offer("To leave the row out", {"rows": other_lines})
    return FoundDoubt(
        "totals",
        text,
        stops=is_last and len(ranks) > 1 and ranks[0] > len(file.declared),
        offers=(offer,) if file.plan.traits.row_is_a_ballot else (),
        otherwise="Remove the row.",
    )


def _may_be_totals(row: SampledRows) -> bool:
    """Whether a row is its file's first or last, and its numbers could sum up the other rows."""
    file, ranks = row.file, _rank_numbers(row)
    is_first, is_last = row.pattern == file.rows[0], row.pattern == file.rows[-1]
    if len(ranks) == 1:
        counts_the_other_rows = ranks[0] == len(file.rows) - 1
        return (is_first or is_last) and counts_the_other_rows
    all_are_too_high = ranks[0] > len(file.declared)
    return not is_ranking(ranks) and (is_last or (is_first and all_are_too_high))


def _doubt_count_that_is_a_total(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a last row whose count is the sum of the others, and whose names no other row has."""
    for file in statistics.files:
        if len(file.rows) < FEW or not file.plan.with_role("count", "weight") or file.plan.cleaned:
            continue
        last = file.rows[-1]
        count = file.weights.get(last, 1)
        sampled = (
            row.ranks for row in statistics.sample if row.file is file and row.pattern == last
        )
        is_label = all(statistics.rows_naming[c] == 1 for c in chain(*next(sampled, ())))
        if count < FEW or not is_label:
            continue
        if count == sum(file.weights.get(pattern, 1) for pattern in file.rows[:-1]):
            text = "this row's count is the sum of the others, so it may be a total."
            yield FoundDoubt("totals", f"{file.place(len(file.rows) - 1)}: {text}")


def _doubt_two_groups_of_columns(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a table in which no name comes on both sides of some column, as with two contests."""
    if statistics.is_from_python and statistics.options.candidates:
        return  # simulated voters often fall into such blocs, and a roster says that it is one race
    rows = [row for row in statistics.name_rows if row.file.plan.traits.has_rank_columns]
    spans = _best_and_worst_ranks(rows)
    last_rank = max((worst for _, worst in spans), default=0)
    for cut in range(1, min(last_rank, MOST_COLUMNS_TRIED) + 1):
        is_crossed = any(best < cut <= worst for best, worst in spans)
        if not is_crossed and _cut_parts_two_groups(rows, cut, last_rank):
            yield FoundDoubt(
                "groups",
                f"{statistics.label}: the names up to rank {cut} never come after it, nor the "
                f"others before. These columns may be two contests, or not all ranks. {_HEAD_THEM}",
            )
            return


def _best_and_worst_ranks(rows: Sequence[SampledRows]) -> list[tuple[int, int]]:
    """Return, for each candidate whom some rows mark, his best and his worst rank, from 0."""
    ranks_of: dict[int, set[int]] = defaultdict(set)
    for row in rows:
        for rank, tier in enumerate(row.ranks):
            for candidate in tier:
                ranks_of[candidate].add(rank)
    return [(min(ranks), max(ranks)) for ranks in ranks_of.values()]


def _cut_parts_two_groups(rows: Sequence[SampledRows], cut: int, last_rank: int) -> bool:
    """Whether enough rows have marks on both sides of rank `cut`, and these vary on each side.

    With no header, it is enough that they vary on one side, if the other is one constant column.
    """
    on_both_sides = [row for row in rows if row.ranks[cut:] and any(row.ranks[:cut])]
    if sum(row.rows for row in on_both_sides) < ENOUGH:
        return False
    ways_before = len({row.ranks[:cut] for row in on_both_sides})
    ways_after = len({row.ranks[cut:] for row in on_both_sides})
    if ways_before > 1 and ways_after > 1:
        return True
    has_header = any(row.file.plan.header for row in on_both_sides)
    return not has_header and max(ways_before, ways_after) > 2 and cut in (1, last_rank)


def _doubt_two_electorates(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt two large groups of ballots with no candidate in common, as from two contests."""
    if statistics.sample_size < ENOUGH or statistics.options.candidates:
        return
    least_rows = max(FEW, _ELECTORATE * statistics.sample_size)
    groups = _groups_ranked_together(statistics.sample)
    large = [sorted(candidates) for candidates, rows in groups if rows >= least_rows]
    if len(large) > 1:
        one, other = (listing(map(statistics.quoted_name, group), 3, "or") for group in large[:2])
        yield FoundDoubt(
            "groups",
            f"{statistics.label}: the ballots that rank {one} do not rank {other}. If those are "
            "two contests, count each from its own file.",
        )


def _groups_ranked_together(sample: Sequence[SampledRows]) -> list[tuple[set[int], int]]:
    """Return the groups of candidates that ballots link, each with its number of rows.

    A row with one name links nobody. It is counted only while there is just one group.
    """
    groups: list[tuple[set[int], int]] = []
    for row in sample:
        ranked = set(chain(*row.ranks))
        is_in_the_only_group = len(groups) == 1 and ranked <= groups[0][0]
        if len(ranked) == 1 and not is_in_the_only_group:
            continue
        linked, linked_rows, apart = set(ranked), row.rows, []
        for candidates, rows in groups:
            if ranked.isdisjoint(candidates):
                apart.append((candidates, rows))
            else:
                linked |= candidates
                linked_rows += rows
        groups = [*apart, (linked, linked_rows)]
    return groups


def _doubt_one_order(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt ballots that never disagree on two names' order, as when a form lists ticked boxes."""
    rows = [row for row in statistics.name_rows if row.file.plan.columns and len(row.ranks) > 1]
    lists = {tuple(dict.fromkeys(chain(*row.ranks))) for row in rows}
    agreements = _count_agreements(lists)
    if agreements < 2 or len({names[0] for names in lists}) < 2:
        return
    # Under headers that name ranks, or with > between the names, it takes far more to doubt.
    are_plain_lists = all(row.file.plan.between not in ("", ">") for row in rows)
    if are_plain_lists or len(lists) >= ENOUGH:
        text = (
            f"{statistics.label}: every ballot lists its names in the same order, as a form does "
            "for boxes that were ticked. Ticks of approval give no ranking."
        )
        stops = are_plain_lists and agreements >= FEW and sum(row.rows for row in rows) >= ENOUGH
        yield FoundDoubt(
            "one order", text, stops=stops, otherwise="Ask the voters to rank the candidates."
        )


def _count_agreements(lists: set[tuple[int, ...]]) -> int:
    """Return how often a list repeats another's order of two names; or 0 if any two disagree."""
    lists_with_pair = Counter[tuple[int, int]]()
    for names in lists:
        pairs = list(combinations(names[:_NAMES_COMPARED], 2))
        if any((below, above) in lists_with_pair for above, below in pairs):
            return 0
        lists_with_pair.update(pairs)
    return lists_with_pair.total() - len(lists_with_pair)


def _doubt_lost_marks(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt a reading in which far more ballots lose marks than real voters spoil."""
    reading, options, read = statistics.profile.reading, statistics.options, statistics.profile.read
    overvoted = reading.irregular.get("overvote")
    if overvoted and options.overvote != "equal" and _are_too_many(overvoted.ballots, statistics):
        yield _doubt_overvotes(overvoted, statistics)
        return
    repeated = reading.irregular.get("repeated candidate")
    lost_to_a_repeat = repeated.ballots if repeated else 0
    gaps_end_ballots = options.max_skipped is not None and not options.max_rank
    lost_to_a_gap = reading.marks_discarded if gaps_end_ballots else 0
    if read >= ENOUGH and 2 * max(lost_to_a_repeat, lost_to_a_gap) > read:
        text = f"{statistics.label}: most of the {read:,} ballots lose marks to a repeat or a gap."
        yield FoundDoubt("lost", text)


def _are_too_many(overvoted: int, statistics: NameStatistics) -> bool:
    """Whether so many ballots with an overvote call for a doubt.

    Where the layout is a guess, one that is set aside does: the equal numbers may be no mistake.
    """
    if statistics.guessed and "overvote" in statistics.profile.reading.set_aside:
        return True
    return overvoted >= max(FEW, _OVERVOTED * statistics.profile.read)


def _doubt_overvotes(overvoted: Irregularity, statistics: NameStatistics) -> FoundDoubt:
    """Return the doubt about overvotes. It stops the count if equal numbers end most ballots."""
    options, read = statistics.options, statistics.profile.read
    text = (
        f"{overvoted.first}: {overvoted.ballots:,} of the {read:,} ballots lose marks to an "
        "overvote, from here on."
    )
    has_numbers = any(file.plan.traits.has_rank_numbers for file in statistics.files)
    most_are_overvoted = read > FEW and 2 * overvoted.ballots > read
    stops = has_numbers and most_are_overvoted and options.overvote == "stop"
    offers = []
    if has_numbers:
        offers.append(Offer("If equal ranks are meant as ties", {"overvote": "equal"}))
    if stops and not options.best:
        from_the_top = {"overvote": "equal", "best": "highest"}
        offers.append(Offer("If they are, and the highest number is the best", from_the_top))
    otherwise = "They may be scores, or two contests."
    return FoundDoubt("lost", text, stops=stops, offers=tuple(offers), otherwise=otherwise)


def _doubt_no_first_rank(statistics: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt many ballots that have later ranks and no first, as when a column is not read."""
    rows = [
        row for row in statistics.sample if row.lacks_first_rank and row.file.plan.layout in LAYOUTS
    ]
    lacking = sum(row.rows for row in rows)
    is_on_purpose = any(
        effect.did == "struck" and not effect.flag.startswith("--withdraw")
        for effect in statistics.profile.reading.effects
    )
    if lacking >= max(FEW, _NO_FIRST_RANK * statistics.sample_size) and not is_on_purpose:
        yield FoundDoubt(
            "no first rank",
            f"{rows[-1].file.first_place(rows[-1].pattern)}: many ballots, like this one, have "
            "later ranks and nothing at rank 1. A column may be missing, or may not be read.",
        )


FIRST_CHECKS = (_doubt_ids_as_a_rank, _doubt_header_as_ballot)
"""These come before the checks of names, since ids or a header would explain many odd names."""
CHECKS = (
    _doubt_numbers_that_are_no_ranks,
    _doubt_count_that_is_a_total,
    _doubt_two_groups_of_columns,
    _doubt_two_electorates,
    _doubt_one_order,
    _doubt_lost_marks,
    _doubt_no_first_rank,
)
