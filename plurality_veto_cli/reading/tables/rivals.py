"""The third rule of reading: a guess is shown.

Where neither a table nor a flag says how it is laid out, its rival readings are tried. If one fits
better, the user is asked. Otherwise one line is read back, on which the rivals differ.
"""

from collections.abc import Sequence

from plurality_veto_cli import names
from plurality_veto_cli.catalogue import LAYOUTS
from plurality_veto_cli.errors import Fault, Offer
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading import ranking_text
from plurality_veto_cli.reading.plan import Plan
from plurality_veto_cli.reading.tables.cells import plain, rank_in_cell
from plurality_veto_cli.reading.tables.heads import Column, Contest
from plurality_veto_cli.reading.tables.layouts import candidate_columns, one_cell
from plurality_veto_cli.reading.thresholds import SLIPS, SOME

RowNumbers = Sequence[int | None]

_TRIED = 50
"""The line that is read back is one of the first so many, where the user will find it."""


def is_guess(contest: Contest, options: ReadOptions) -> bool:
    columns, head = contest.columns, contest.columns[0].head
    if options.layout in LAYOUTS:
        return False
    if contest.layout == "candidate-columns":
        has_signature = len(head.rows) > 1 or candidate_columns.is_cleaned(head)
        cells = {cell for column in columns for cell in column.values}
        are_named_as_ranks = any(rank_in_cell(cell) and not _is_bare(cell) for cell in cells)
        has_no_opinion = any(len(column.answers) < len(column.values) for column in columns)
        return not (has_signature or contest.title or are_named_as_ranks or has_no_opinion)
    if contest.layout == "one-cell":
        sign = one_cell.separator(columns[0], sure=True) or ">"
        is_headed = plain(columns[0].title) in one_cell.HEADERS
        ends_as_forms_do = all(value.endswith(";") for value in columns[0].values)
        return sign == " " or not (
            is_headed or ends_as_forms_do or sign in (">", ranking_text.LIST)
        )
    return not head.rows and options.header is None


def _is_bare(cell: str) -> bool:
    return not any(map(str.isalpha, cell.lower().replace("e", "")))


def ask_if_another_fits_better(contest: Contest) -> None:
    if contest.layout != "candidate-columns" or not contest.columns[0].head.rows:
        return
    as_it_is = Offer("If each number is its column's rank", {"layout": "candidate-columns"})
    rows = _rows(contest.columns)
    if _is_a_ballot_per_column(contest.columns, rows):
        turned = {"layout": "voter-columns"}
        if not all(_is_strict(column.numbers) for column in contest.columns):
            turned["overvote"] = "equal"
        offers = [Offer("If each is", turned), as_it_is] if len(contest.columns) > 1 else []
        raise Fault(
            "the ranks here run down the columns, as if each column were a ballot."
        ).offering(*offers, otherwise="Turn the table so that each row is one.")
    as_ranks = sum(not _is_strict(row) for row in rows)
    as_numbers = sum(not _is_list_of_numbers(row) for row in rows)
    slips = SLIPS * len(rows)
    if as_numbers <= slips < as_ranks - as_numbers and as_ranks > 1:
        raise Fault(
            f"as ranks, the numbers in {as_ranks:,} of the first {len(rows):,} rows have gaps. "
            "They fit better as the numbers of the candidates, best first."
        ).offering(Offer("If 2,1 puts the second name first", {"layout": "numbered"}), as_it_is)


def _rows(columns: list[Column]) -> list[RowNumbers]:
    return [row for row in zip(*(column.numbers for column in columns), strict=True) if any(row)]


def _is_strict(numbers: RowNumbers) -> bool:
    ranks = sorted(filter(None, numbers))
    return ranks == list(range(1, len(ranks) + 1))


def _is_list_of_numbers(row: RowNumbers) -> bool:
    """Different candidates, from the first cell on, with no empty cell between."""
    listed = list(filter(None, row))
    is_packed = all(row[: len(listed)])
    return is_packed and len(set(listed)) == len(listed) and max(listed) <= len(row)


def _is_a_ballot_per_column(columns: list[Column], rows: list[RowNumbers]) -> bool:
    down = [column.numbers for column in columns if column.ranks]
    possible = range(1, len(columns[0].cells) + 1)
    if len(rows) < 2 or any(rank not in possible for column in columns for rank in column.ranks):
        return False
    if sum(not _is_strict(row) for row in rows) < 2 and len(columns) > 1:
        return False
    whole = [ranks for ranks in down if _is_strict(ranks) and len(set(ranks) - {None}) > 1]
    share_across = sum(map(_is_strict, rows)) / len(rows)
    return len(whole) / len(down) > share_across + SOME and len(whole) >= min(2, len(down))


def read_back(contest: Contest, plan: Plan, label: str, unit: str) -> str:
    """`unit` is "line" or "row"."""
    columns, head = contest.columns, contest.columns[0].head
    cells = list(zip(*(column.written for column in columns), strict=True))
    filled = [index for index, row in enumerate(cells) if any(row)]
    if not filled:
        return ""
    if contest.layout == "candidate-columns":
        numbers = list(zip(*(column.numbers for column in columns), strict=True))
        at = max(filled[:_TRIED], key=lambda index: _how_telling(numbers[index]))
        tiers = _as_ranks(columns, numbers[at])
        opening, flag = f"{unit.title()} {head.line} is read as the candidates, and", contest.layout
    elif contest.layout == "one-cell":
        at = max(filled[:_TRIED], key=lambda index: cells[index][0].count(plan.between))
        tiers = ranking_text.tiers(cells[at][0], plan.between)
        opening, flag = "Each cell is read as a ranking, best first:", contest.layout
    else:
        at, tiers = 0, [[cell] for cell in cells[0] if not head.is_no_mark(cell)]
        opening, flag = "It is read as having no header, and", ""
    written = names.discreet(",".join(cells[at]).rstrip(",").replace("\n", " "))
    ranking = " > ".join(" = ".join(map(names.tidy, tier)) for tier in tiers if any(tier))
    text = (
        f"{label} does not say what it is. {opening} {unit} {head.body[at][0]}, "
        f"{names.quoted(written)}, as {names.discreet(_shortened(ranking)) or 'a blank ballot'}"
    )
    text = text.removesuffix(".") + ". "
    if flag:
        return f"{text}If that is right, --layout {flag} ends this note."
    return (
        f"{text}If that is right, --header 0 ends this note. If it only lists the candidates, "
        f"give --header {head.line} --layout rank-columns."
    )


def _how_telling(row: RowNumbers) -> tuple[bool, bool, bool]:
    """Best is a plain ranking that would be another if read as candidates' numbers."""
    by_rank = sorted((rank, number) for number, rank in enumerate(row, 1) if rank)
    differs = [number for _, number in by_rank] != list(filter(None, row))
    return differs, _is_strict(row), len(by_rank) > 1


def _as_ranks(columns: list[Column], row: RowNumbers) -> list[list[str]]:
    pairs = list(zip(columns, row, strict=True))
    return [[c.title for c, own in pairs if own == rank] for rank in sorted(set(filter(None, row)))]


def _shortened(ranking: str) -> str:
    *first, rest = ranking.split(" > ", 5)
    return " > ".join([*first, "..." if " > " in rest else rest])
