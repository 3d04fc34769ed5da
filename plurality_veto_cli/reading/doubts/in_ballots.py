"""Signs in the shape of the ballots that they are not one contest's rankings."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, combinations

from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.reading.assembly.profile import place
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.doubts.statistics import FoundDoubt, NameStatistics
from plurality_veto_cli.reading.plan import MARKS
from plurality_veto_cli.reading.tables.measure import is_ranking
from plurality_veto_cli.reading.tables.words import ranks_in_header
from plurality_veto_cli.reading.thresholds import (
    ENOUGH,
    FEW,
    MANY,
    NEARLY_ALL,
    SOME,
    WIDEST,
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


def _growing(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """A column of ids, read as a rank, brings a new candidate with every ballot."""
    once = {c for c in usage.unlisted if usage.held[c] == 1}
    if len(once) <= FEW or usage.options.peers:
        return
    new = Counter[int]()
    for row in usage.written:
        # Under a header, a row with a count of 40 is 40 voters who agree on the name.
        if not (row.file.plan.header and row.file.weights.get(row.pattern, 1) > 1):
            new.update(rank for rank, tier in enumerate(row.ranks) if once.intersection(tier))
    rank, most = max(new.items(), key=lambda item: item[1], default=(0, 0))
    if most < NEARLY_ALL * usage.rows:
        return
    text = (
        f"{usage.label}: nearly every ballot has a name at rank {rank + 1} that no other has. "
        "They may be ids."
    )
    others_recur = len(once) < _ONE_COLUMN * most and len(usage.held) > len(once)
    if others_recur and most >= ENOUGH:
        columns = [str(c.number) for c in usage.written[0].file.plan.with_role(MARKS)]
        others = columns[:rank] + columns[rank + 1 :]
        offers = (Offer("To leave that column out", {"columns": others}),) if others else ()
        yield FoundDoubt(
            "growing", text, True, offers, _HEAD_THEM, of_names=True, explains_all=True
        )
    elif others_recur or most >= MANY:
        yield FoundDoubt("growing", f"{text} {_HEAD_THEM}")


def _header_as_ballot(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """A row such as "Rank 1, Rank 2" among the ballots, as where files were joined.

    Candidates may have such names too, but then voters also rank them in other ways.
    """
    if not any(file.plan.traits.has_rank_columns for file in usage.files):
        return
    ranks_named = {c: {n for n, _ in ranks_in_header(usage.names[c])} for c in usage.unlisted}
    titles = [c for c in usage.unlisted if ranks_named[c]]
    if len(titles) == len(usage.names):
        return  # a vote among "Choice 1" and "Choice 2"

    def held(index: int) -> list[int]:
        return list(chain(*usage.profile.rankings[index]))

    def has_titles_in_turn(index: int) -> bool:
        named = [ranks_named[c] for c in held(index) if ranks_named.get(c)]
        return len(named) > 1 and all(rank in ranks for rank, ranks in enumerate(named, 1))

    def is_only_in_such_rows(c: int) -> bool:
        if not is_rare(usage.ballots(c), usage.profile.counted):
            return False
        return all(map(has_titles_in_turn, usage.holding(c)))

    # What else a header has, such as "id", is on no real ballot either.
    headers = {
        index
        for title in filter(is_only_in_such_rows, titles)
        for index in usage.holding(title)
        if all(is_only_in_such_rows(c) for c in held(index) if not ranks_named.get(c))
    }
    if headers:
        row = max(row for row, index in enumerate(usage.profile.rows) if index in headers)
        text = f"{place(usage.files, row)}: this row reads as a header, but is counted as a ballot."
        otherwise = "Give joined files as separate arguments."
        offers: tuple[Offer, ...] = ()
        if row == 0 and not usage.files[0].plan.header:
            offers = (Offer("If it is the header", {"header": usage.files[0].plan.start}),)
        yield FoundDoubt("header", text, True, offers, otherwise, of_names=True)


def _scores(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Under a column per candidate: numbers beyond the candidates, or with gaps and ties."""
    for file in usage.files:
        if file.plan.traits.has_rank_numbers:
            yield from _scores_in(file, usage)


def _scores_in(file: RawBallots, usage: NameStatistics) -> Iterator[FoundDoubt]:
    size, rows = len(file.declared), [row for row in usage.sample if row.file is file]
    numbers = [[r for r, tier in enumerate(row.ranks, 1) for _ in tier] for row in rows]
    has_any_ties = usage.options.layout and usage.options.overvote == "equal"  # so the flags say
    total = beyond = uneven = 0
    for row, ranks in zip(rows, numbers, strict=True):
        total += row.rows
        if ranks[-1] > size:
            beyond += row.rows
        if len(set(ranks)) < len(ranks) and not is_ranking(ranks) and not has_any_ties:
            uneven += row.rows
    odd = max(beyond, uneven)
    if odd > 1 and odd >= SOME * total and not usage.profile.reading.withdrawn:
        what = f"a number above {size}" if beyond >= uneven else "equal numbers with gaps"
        text = (
            f"{file.label}: many ballots have {what}, which a ranking of "
            f"{plural(size, 'candidate')} would not. They may be scores, or a column may be "
            "no candidate."
        )
        otherwise = "Give each ballot as ranks, with 1 for the favourite."
        yield FoundDoubt("scores", text, odd >= max(FEW, total / 2), otherwise=otherwise)
    elif total >= FEW and beyond == 1:
        row, ranks = max(zip(rows, numbers, strict=True), key=lambda pair: pair[1][-1])
        yield from _totals_in_first_or_last_row(file, row.pattern, ranks)


def _totals_in_first_or_last_row(
    file: RawBallots, pattern: int, ranks: list[int]
) -> Iterator[FoundDoubt]:
    """Doubt the only row with a number beyond the candidates, if it is the first or the last."""
    last = len(file.rows) - 1
    is_first, is_last = pattern == file.rows[0], pattern == file.rows[last]
    all_are_beyond = ranks[0] > len(file.declared)
    if len(ranks) == 1:
        may_be_totals = (is_first or is_last) and ranks[0] == last  # it counts the other rows
    else:
        may_be_totals = not is_ranking(ranks) and (is_last or (is_first and all_are_beyond))
    if not may_be_totals:
        return
    text = f"{file.place(last if is_last else 0)}: these numbers may be totals, and no ballot."
    others = f"-{file.line(last - 1)}" if is_last else f"{file.line(1)}-"
    offers = (Offer("To leave the row out", {"rows": others}),)
    stops = is_last and len(ranks) > 1 and all_are_beyond
    yield FoundDoubt(
        "totals", text, stops, offers if file.plan.traits.row_is_a_ballot else (), "Remove the row."
    )


def _totals(usage: NameStatistics) -> Iterator[FoundDoubt]:
    for file in usage.files:
        if len(file.rows) < FEW or not file.plan.with_role("count", "weight") or file.plan.cleaned:
            continue
        last = file.rows[-1]
        count = file.weights.get(last, 1)
        ranks = next((r.ranks for r in usage.sample if r.file is file and r.pattern == last), ())
        is_label = all(usage.held[c] == 1 for tier in ranks for c in tier)
        if count < FEW or not is_label:
            continue
        if count == sum(file.weights.get(pattern, 1) for pattern in file.rows[:-1]):
            text = "this row's count is the sum of the others, so it may be a total."
            yield FoundDoubt("totals", f"{file.place(len(file.rows) - 1)}: {text}")


def _second_group(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Names move from rank to rank. Those that never pass a column are of another contest."""
    if usage.is_from_python and usage.options.candidates:
        return  # simulated voters often fall into such blocs, and a roster says that it is one race
    rows = [row for row in usage.written if row.file.plan.traits.has_rank_columns]
    first, last = dict[int, int](), dict[int, int]()
    for row in rows:
        for rank, tier in enumerate(row.ranks):
            for c in tier:
                first[c], last[c] = min(first.get(c, rank), rank), max(last.get(c, 0), rank)
    for cut in range(1, min(max(last.values(), default=0), WIDEST) + 1):
        if any(first[c] < cut <= last[c] for c in first):
            continue
        both = [row for row in rows if row.ranks[cut:] and any(row.ranks[:cut])]
        kinds = len({row.ranks[:cut] for row in both}), len({row.ranks[cut:] for row in both})
        bare = not any(row.file.plan.header for row in both)
        constant = bare and max(kinds) > 2 and (cut == 1 or cut == max(last.values()))
        if sum(row.rows for row in both) >= ENOUGH and (min(kinds) > 1 or constant):
            yield FoundDoubt(
                "groups",
                f"{usage.label}: the names up to rank {cut} never come after it, nor the others "
                f"before. These columns may be two contests, or not all ranks. {_HEAD_THEM}",
            )
            return


def _two_electorates(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Rows of two contests in one file: no ballot ranks a candidate of each."""
    groups: list[tuple[set[int], int]] = []
    for row in usage.sample:
        ranked = {*chain(*row.ranks)}
        if len(groups) == 1 and ranked <= groups[0][0]:
            groups[0] = groups[0][0], groups[0][1] + row.rows
        elif len(ranked) > 1:
            met = [group for group in groups if not ranked.isdisjoint(group[0])]
            groups = [group for group in groups if ranked.isdisjoint(group[0])]
            groups.append((ranked.union(*(g[0] for g in met)), row.rows + sum(g[1] for g in met)))
    large = [sorted(names) for names, rows in groups if rows >= max(FEW, _ELECTORATE * usage.rows)]
    if len(large) > 1 and usage.rows >= ENOUGH and not usage.options.candidates:
        one, other = (listing(map(usage.shown, names), 3, "or") for names in large[:2])
        yield FoundDoubt(
            "groups",
            f"{usage.label}: the ballots that rank {one} do not rank {other}. If those are two "
            "contests, count each from its own file.",
        )


def _one_order(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """A form lists the ticked boxes in its own order, so no two voters ever disagree."""
    rows = [row for row in usage.written if row.file.plan.columns and row.ranks[1:]]
    lists = {tuple(dict.fromkeys(chain(*row.ranks))) for row in rows}
    seen = Counter[tuple[int, int]]()
    for names in lists:
        pairs = list(combinations(names[:20], 2))
        if any((below, above) in seen for above, below in pairs):
            return
        seen.update(pairs)
    agreed = sum(seen.values()) - len(seen)
    # Under headers that name ranks, or with > between the names, it takes far more to doubt.
    bare = all(row.file.plan.between not in ("", ">") for row in rows)
    if agreed > 1 and len({names[0] for names in lists}) > 1 and (bare or len(lists) >= ENOUGH):
        text = (
            f"{usage.label}: every ballot lists its names in the same order, as a form does for "
            "boxes that were ticked. Ticks of approval give no ranking."
        )
        stops = bare and agreed >= FEW and sum(row.rows for row in rows) >= ENOUGH
        yield FoundDoubt(
            "one order", text, stops, otherwise="Ask the voters to rank the candidates."
        )


def _lost(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Real voters spoil a few ballots in a hundred."""
    reading, options, read = usage.profile.reading, usage.options, usage.profile.read
    overvoted, repeated = (reading.irregular.get(k) for k in ("overvote", "repeated candidate"))
    cut = reading.marks_discarded if options.max_skipped is not None and not options.max_rank else 0
    if overvoted and options.overvote != "equal" and _is_too_many(overvoted.ballots, usage):
        text = (
            f"{overvoted.first}: {overvoted.ballots:,} of the {read:,} ballots lose marks to an "
            "overvote, from here on."
        )
        numbered = any(file.plan.traits.has_rank_numbers for file in usage.files)
        as_ties = Offer("If equal ranks are meant as ties", {"overvote": "equal"})
        offers: tuple[Offer, ...] = (as_ties,) if numbered else ()
        stops = numbered and options.overvote == "stop" and 2 * overvoted.ballots > read > FEW
        if stops and not options.best:
            from_the_top = {"overvote": "equal", "best": "highest"}
            offers += (Offer("If they are, and the highest number is the best", from_the_top),)
        yield FoundDoubt("lost", text, stops, offers, "They may be scores, or two contests.")
    elif 2 * max(repeated.ballots if repeated else 0, cut) > read >= ENOUGH:
        text = f"{usage.label}: most of the {read:,} ballots lose marks to a repeat or a gap."
        yield FoundDoubt("lost", text)


def _no_first_rank(usage: NameStatistics) -> Iterator[FoundDoubt]:
    """Doubt many ballots that have later ranks and no first, as when a column is not read."""
    rows = [row for row in usage.sample if row.lacks_first_rank and row.file.plan.layout in LAYOUTS]
    lacking = sum(row.rows for row in rows)
    struck = (e for e in usage.profile.reading.effects if not e.flag.startswith("--withdraw"))
    is_on_purpose = any(effect.did == "struck" for effect in struck)
    if lacking >= FEW and lacking >= _NO_FIRST_RANK * usage.rows and not is_on_purpose:
        yield FoundDoubt(
            "no first rank",
            f"{rows[-1].file.first_place(rows[-1].pattern)}: many ballots, like this one, have "
            "later ranks and nothing at rank 1. A column may be missing, or may not be read.",
        )


def _is_too_many(overvoted: int, usage: NameStatistics) -> bool:
    """Where the layout is a guess, so is it that equal numbers are a voter's mistake."""
    if usage.guessed and "overvote" in usage.profile.reading.set_aside:
        return True
    return overvoted >= max(FEW, _OVERVOTED * usage.profile.read)


COLUMNS = (_growing, _header_as_ballot)
SIGNS = (_scores, _totals, _second_group, _two_electorates, _one_order, _lost, _no_first_rank)
