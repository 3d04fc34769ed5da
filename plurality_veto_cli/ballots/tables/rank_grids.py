"""Whether columns of small numbers are really a ranking of the names above them."""

from plurality_veto_cli import names
from plurality_veto_cli.ballots.tables import words
from plurality_veto_cli.ballots.tables.heads import Column
from plurality_veto_cli.errors import Fault


def _rows(columns: list[Column]) -> list[list[int]]:
    cells = zip(*(column.cells for column in columns), strict=True)
    return [[rank for cell in row if (rank := words.rank_in_cell(cell))] for row in cells]


def clashes(columns: list[Column]) -> int:
    """How many sampled rows use a rank twice."""
    return sum(len(set(row)) < len(row) for row in _rows(columns))


def fills_gaps(column: Column, others: list[Column]) -> bool:
    """Whether a column headed "Ward" or "Page" has just the ranks that the others leave out."""

    def perfect(columns: list[Column]) -> int:
        return sum(sorted(row) == list(range(1, len(row) + 1)) for row in _rows(columns))

    if not (others and column.ranks):
        return False
    return perfect([*others, column]) > perfect(others) and (
        clashes([*others, column]) - clashes(others) <= len(column.ranks) // 20
    )


def _out_of_range(columns: list[Column]) -> list[Column]:
    """The few columns, if any, whose numbers are all too large to be ranks."""
    ranked = [column for column in columns if column.ranks]
    odd = [c for c in ranked if max(c.ranks) > max(3 * len(columns), 10)]
    return [c for c in odd if min(c.ranks) > 1] if 2 * len(odd) <= len(ranked) else []


def _cause_of_overvotes(columns: list[Column]) -> list[Column]:
    """The one column, if any, without which a great many overvotes would vanish."""
    overvotes = clashes(columns) if 2 < len(columns) <= 60 else 0
    if overvotes < 3 or 3 * overvotes <= len(columns[0].cells):
        return []
    odd = [c for c in columns if 20 * clashes([o for o in columns if o is not c]) < overvotes]
    return odd if len(odd) == 1 else []


def refuse_stranger(columns: list[Column]) -> None:
    """A column of other numbers (age, table, seat) must not stand for election."""
    if odd := _out_of_range(columns) or _cause_of_overvotes(columns):
        raise Fault(
            f"the numbers under {names.quoted(odd[0].name)} do not fit the ranks in the other "
            "columns, so it may not be a candidate. Name the candidates' columns with --columns."
        )


def refuse_other_shapes(columns: list[Column]) -> None:
    """Tables of numbers that are laid out another way, and would be misread as this one."""
    ranks = [column.ranks for column in columns if column.ranks]
    if {rank for column in ranks for rank in column} == {0, 1} and clashes(columns):
        raise Fault(
            "these columns hold only 0 and 1, as ticks do. A column for each candidate and rank "
            "is not read: export the cast vote records as JSON, or with a column per rank."
        )
    down = all(sorted(column) == list(range(1, max(len(column), 2) + 1)) for column in ranks)
    if down and (len(columns) == 1 or (clashes(columns) > 1 and sum(map(len, ranks)) > 4)):
        raise Fault(
            "the ranks here run down the columns, as if each column were a ballot. Turn the table "
            "so that each row is one, or if each row already is, add --layout candidate-columns."
        )
