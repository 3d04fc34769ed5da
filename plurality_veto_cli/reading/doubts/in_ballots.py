"""Signs in the shape of the ballots that they are not one contest's rankings."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, combinations

from plurality_veto_cli.ballots.plan import MARKS
from plurality_veto_cli.detect.tables.rank_grids import is_ranking
from plurality_veto_cli.errors import Offer
from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.reading.doubts.usage import Sign, Usage

_FEW = 8
"""With fewer rows than this, any pattern may be chance."""
_HEAD_THEM = "Head only the ranking's columns Rank 1, Rank 2 and so on."


def _growing(usage: Usage) -> Iterator[Sign]:
    """A column of ids, read as a rank, brings a new candidate with every ballot."""
    once = {c for c in usage.unlisted if usage.held[c] == 1}
    if len(once) < 4 or usage.options.peers:
        return
    # Under a header, a row with a count of 40 is 40 voters who agree on the name.
    rows = [
        r
        for r in usage.written
        if not (r.file.plan.header and r.file.weights.get(r.pattern, 1) > 1)
    ]
    new = Counter(rank for row in rows for rank, tier in enumerate(row.ranks) if once & {*tier})
    rank, most = max(new.items(), key=lambda item: item[1], default=(0, 0))
    if 10 * most >= 9 * usage.rows:
        text = (
            f"{usage.label}: nearly every ballot has a name at rank {rank + 1} that no other has."
        )
        steady = len(once) < 1.5 * most and len(usage.held) > len(once)
        columns = [str(c.number) for c in usage.written[0].file.plan.with_role(MARKS)]
        others = columns[:rank] + columns[rank + 1 :]
        offers = (Offer("To leave that column out", {"columns": others}),) * bool(others)
        if steady and most >= _FEW:
            yield Sign("growing", f"{text} They may be ids.", True, offers, _HEAD_THEM, True, True)
        elif steady or most >= 20:
            yield Sign("growing", f"{text} They may be ids. {_HEAD_THEM}")


def _scores(usage: Usage) -> Iterator[Sign]:
    """Under a column per candidate: numbers beyond the candidates, or with gaps and ties."""
    for file in usage.files:
        if file.plan.layout != "candidate-columns":
            continue
        size, rows = len(file.declared), [row for row in usage.sample if row.file is file]
        total = sum(row.rows for row in rows)
        numbers = [[r for r, tier in enumerate(row.ranks, 1) for _ in tier] for row in rows]
        pairs = list(zip(rows, numbers, strict=True))
        beyond = sum(row.rows for row, ranks in pairs if ranks[-1] > size)
        uneven = sum(
            row.rows for row, ranks in pairs if len({*ranks}) < len(ranks) and not is_ranking(ranks)
        )
        last = [ranks for row, ranks in pairs[:1] if row.pattern == file.rows[-1] and row.rows == 1]
        if max(beyond, uneven) >= max(2, total / 5) and not usage.profile.reading.withdrawn:
            what = f"a number above {size}" if beyond >= uneven else "equal numbers with gaps"
            text = (
                f"{file.label}: many ballots have {what}, which a ranking of "
                f"{plural(size, 'candidate')} would not. They may be scores, or a column may be "
                "no candidate."
            )
            otherwise = "Give each ballot as ranks, with 1 for the favourite."
            yield Sign("scores", text, max(beyond, uneven) >= max(3, total / 2), (), otherwise)
        elif last and total > 2 and last[0][1:] and _is_sum(last[0], numbers[1:], size):
            text = f"{file.place(len(file.rows) - 1)}: these numbers may be totals, and no ballot."
            yield Sign("totals", text, last[0][0] > size, otherwise="Remove the row.")


def _is_sum(last: list[int], others: list[list[int]], size: int) -> bool:
    return last[-1] > size and all(ranks[-1] <= size for ranks in others) and not is_ranking(last)


def _totals(usage: Usage) -> Iterator[Sign]:
    for file in usage.files:
        last = file.weights.get(file.rows[-1], 1) if len(file.rows) > 2 else 0
        if last < 3 or not file.plan.columns or file.plan.cleaned:
            continue
        ranks = next((r.ranks for r in usage.sample if r[2:] == (file, file.rows[-1])), ())
        label = all(usage.held[c] == 1 for tier in ranks for c in tier)
        if label and 2 * last == sum(file.weights.get(pattern, 1) for pattern in file.rows):
            text = "this row's count is the sum of the others, so it may be a total."
            yield Sign("totals", f"{file.place(len(file.rows) - 1)}: {text}")


def _second_group(usage: Usage) -> Iterator[Sign]:
    """Names move from rank to rank. Those that never pass a column are of another contest."""
    rows = [row for row in usage.written if row.file.plan.layout == "rank-columns"]
    first, last = dict[int, int](), dict[int, int]()
    for row in rows:
        for rank, tier in enumerate(row.ranks):
            for c in tier:
                first[c], last[c] = min(first.get(c, rank), rank), max(last.get(c, 0), rank)
    for cut in range(1, min(max(last.values(), default=0), 60) + 1):
        if any(first[c] < cut <= last[c] for c in first):
            continue
        both = [row for row in rows if row.ranks[cut:] and any(row.ranks[:cut])]
        kinds = len({row.ranks[:cut] for row in both}), len({row.ranks[cut:] for row in both})
        bare = not any(row.file.plan.header for row in both)
        constant = bare and max(kinds) > 2 and (cut == 1 or cut == max(last.values()))
        if sum(row.rows for row in both) >= _FEW and (min(kinds) > 1 or constant):
            yield Sign(
                "groups",
                f"{usage.label}: the names up to rank {cut} never come after it, nor the others "
                f"before. These columns may be two contests, or not all ranks. {_HEAD_THEM}",
            )
            return


def _two_electorates(usage: Usage) -> Iterator[Sign]:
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
    large = [sorted(names) for names, rows in groups if rows >= max(3, usage.rows / 7)]
    if len(large) > 1 and usage.rows >= _FEW and not usage.options.candidates:
        one, other = (listing(map(usage.shown, names), 3, "or") for names in large[:2])
        yield Sign(
            "groups",
            f"{usage.label}: the ballots that rank {one} do not rank {other}. If those are two "
            "contests, count each from its own file.",
        )


def _one_order(usage: Usage) -> Iterator[Sign]:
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
    if agreed > 1 and len({names[0] for names in lists}) > 1 and (bare or len(lists) >= 8):
        text = (
            f"{usage.label}: every ballot lists its names in the same order, as a form does for "
            "boxes that were ticked. Ticks of approval give no ranking."
        )
        stops = bare and agreed > 2 and sum(row.rows for row in rows) >= _FEW
        yield Sign("one order", text, stops, otherwise="Ask the voters to rank the candidates.")


def _lost(usage: Usage) -> Iterator[Sign]:
    """Real voters spoil a few ballots in a hundred."""
    reading, options, read = usage.profile.reading, usage.options, usage.profile.read
    overvoted, repeated = (reading.irregular.get(k) for k in ("overvote", "repeated candidate"))
    aside = {k: n for k, n in reading.set_aside.items() if k not in ("duplicate", "withdrawn")}
    cut = reading.marks_discarded if options.max_skipped is not None and not options.max_rank else 0
    if overvoted and options.overvote != "equal" and overvoted.ballots >= max(3, read / 4):
        text = (
            f"{overvoted.first}: {overvoted.ballots:,} of the {read:,} ballots lose marks to an "
            "overvote, from here on."
        )
        numbered = any(file.plan.layout == "candidate-columns" for file in usage.files)
        offers = (Offer("If equal ranks are meant as ties", {"overvote": "equal"}),) * numbered
        stops = bool(offers) and options.overvote == "stop" and 2 * overvoted.ballots > read > 3
        yield Sign("lost", text, stops, offers, "They may be scores, or two contests.")
    elif 2 * sum(aside.values()) > read > 3 and usage.profile.weight:
        why = listing(f"{n:,} {reason}" for reason, n in aside.items())
        yield Sign("lost", f"{usage.label}: most of the {read:,} ballots are set aside: {why}.")
    elif 2 * max(repeated.ballots if repeated else 0, cut) > read >= _FEW:
        text = f"{usage.label}: most of the {read:,} ballots lose marks to a repeat or a gap."
        yield Sign("lost", text)


COLUMNS = (_growing,)
SIGNS = (_scores, _totals, _second_group, _two_electorates, _one_order, _lost)
