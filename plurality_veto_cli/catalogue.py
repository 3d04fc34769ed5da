"""Every format, table layout and rule, a line each. The modules are imported only when needed."""

from enum import Enum, auto
from typing import NamedTuple


class FormatTraits(NamedTuple):
    """What other code may know of a ballot format, without loading its reader."""

    module: str
    """In `reading/formats/`. It has a `FORMAT` that implements the protocol there."""
    title: str
    takes: tuple[str, ...] = ()
    """The options that only some formats have a use for, and this one has."""
    endings: tuple[str, ...] = ()
    """Of a file's name. They count only where the content shows no format."""
    layouts: tuple[str, ...] = ()
    is_bundle: bool = False
    """Whether it is a folder or a zip of several files, as against one text."""
    has_ties: bool = False
    """Whether it has a way to write equal ranks on purpose."""
    names_its_encoding: bool = False
    """Whether the file itself says how it is encoded, so that `--encoding` has no use."""
    lists_only_marked_candidates: bool = False
    """Whether a file names only those whom its own ballots mark, and so has no full roster."""


class LayoutTraits(NamedTuple):
    """What other code may know of a table's layout. It never tests for one by name."""

    module: str = ""
    """In `reading/tables/`. It has a `LAYOUT` that implements `Layout`."""
    title: str = ""
    one_more: str = "part of the ranking"
    """What a further column of marks would be."""
    column_roles: tuple[str, ...] = ("candidate",)
    """The words for its columns of marks, in turn. The last holds for the rest."""
    whole_table: bool = False
    """Whether no other layout can stand beside it in one table."""
    only_by_flag: bool = False
    """Whether detection never chooses it, and at most offers it."""
    needs_header: bool = False
    """Whether it cannot be read from a table with no header."""
    holds_ballots: bool = True
    """False for a table that only comes beside the ballots."""
    row_is_a_ballot: bool = True
    """Whether each line of the table is one ballot, or several equal ones."""
    ballots_are_columns: bool = False
    contests_have_own_rows: bool = False
    """Whether each row is of one contest, so that a contest's reader sees no other's ballots."""
    has_rank_columns: bool = False
    """Whether each column is a rank."""
    has_name_cells: bool = False
    """Whether voters' choices are written out, and so may be misspelt."""
    has_rank_cells: bool = False
    """Whether some cells are ranks, so that `--rank-labels` and `--best` apply."""
    has_rank_numbers: bool = False
    """Whether each cell is the rank of a candidate who is named elsewhere."""
    has_ticks: bool = False
    """Whether each cell says only that a box was ticked, or was not."""


class Turns(Enum):
    """Who takes a turn to veto, under some rule."""

    BY_BALLOT = auto()
    """Each ballot casts one whole veto."""
    BY_ROW = auto()
    """Each row of the file vetoes with its whole weight, which a tie splits."""
    NOBODY = auto()
    """No ballot vetoes."""
    ALL_AT_ONCE = auto()
    """There are no turns, and a tie splits a weight. So a ballot's number plays no part."""


class RuleTraits(NamedTuple):
    """What other code may know of a voting rule. It never tests for one by name."""

    module: str
    """Its file's name in `rules/`, in `checker/rules/` and in `report/count/views/`."""
    title: str
    options: tuple[str, ...]
    """The fields of `RuleOptions` that it obeys, beside the tie rule and those about seats."""
    turns: Turns
    majority_wins: bool = False
    """Whether the first choice of a majority wins in every order."""
    can_tie: bool = False
    """Whether it can end with tied winners."""
    fills_places: bool = False
    """Whether `--places` may repeat it to fill several seats."""
    is_lottery: bool = False
    elects_a_committee: bool = False
    """Whether it fills all its seats in one count."""
    is_algorithm_1: bool = False
    """Whether it is the paper's Plurality Veto itself, which the `winners` command is about."""
    has_margin: bool = False
    """Whether the proofs of `margin` hold for it."""
    is_in_stand_alone_checkers: bool = False
    """Whether check.py and check.html can count it."""

    @property
    def takes_turns(self) -> bool:
        """Whether voters veto one after another, so that their order may decide the count."""
        return self.turns in (Turns.BY_BALLOT, Turns.BY_ROW)

    @property
    def has_voter_order(self) -> bool:
        """Whether `--order` sets who vetoes when. A rule may also take turns in its own order."""
        return "order" in self.options

    @property
    def has_starting_ballot(self) -> bool:
        """Whether `--start` picks the first voter, from whom the order follows."""
        return "start" in self.options

    @property
    def lets_the_user_set_the_order(self) -> bool:
        """Whether some option decides who vetoes when, so that other orders can be tried."""
        return self.has_voter_order or self.has_starting_ballot

    @property
    def goes_by_row(self) -> bool:
        """Whether its order lists the rows of the file, as against ballots."""
        return self.turns is Turns.BY_ROW

    @property
    def vetoes_at_once(self) -> bool:
        """Whether its turns are `ALL_AT_ONCE`, so that sorting the ballots changes nothing."""
        return self.turns is Turns.ALL_AT_ONCE

    @property
    def splits_weights(self) -> bool:
        """Whether a tie on a ballot splits its weight among the tied candidates."""
        return self.turns in (Turns.BY_ROW, Turns.ALL_AT_ONCE)


# Layouts and formats are in the order in which detection tries them.
# fmt: off
LAYOUTS = {
    "names": LayoutTraits(
        "systems.new_york", "the names of candidate ids",
        column_roles=("id", "name"), only_by_flag=True, holds_ballots=False),
    "ticks": LayoutTraits(
        "layouts.ticks", "a column of ticks per candidate and rank",
        column_roles=("ticks, rank {rank}",), whole_table=True, needs_header=True,
        has_ticks=True),
    "long": LayoutTraits(
        "layouts.long", "a row per ballot and rank", "a further column of choices",
        column_roles=("rank", "choice"),
        whole_table=True, needs_header=True, row_is_a_ballot=False, has_name_cells=True,
        has_rank_cells=True, contests_have_own_rows=True),
    "rank-columns": LayoutTraits(
        "layouts.rank_columns", "a column per rank", "the next rank",
        column_roles=("rank {place}",), has_rank_columns=True, has_name_cells=True),
    "one-cell": LayoutTraits(
        "layouts.one_cell", "the ranking in one cell", "the rest of the ranking",
        column_roles=("ranking",), has_name_cells=True),
    "candidate-columns": LayoutTraits(
        "layouts.candidate_columns", "a column per candidate", "a candidate",
        needs_header=True, has_rank_cells=True, has_rank_numbers=True),
    "numbered": LayoutTraits(
        "layouts.numbered", "names, then candidates' numbers", "a candidate",
        column_roles=("choice {place}",), only_by_flag=True, needs_header=True),
    "voter-columns": LayoutTraits(
        "layouts.voter_columns", "a column per ballot", "a ballot",
        column_roles=("names", "ballot"), only_by_flag=True, needs_header=True,
        row_is_a_ballot=False, ballots_are_columns=True, has_rank_cells=True,
        has_rank_numbers=True),
}
# fmt: on
TABLE_LAYOUTS = tuple(name for name, traits in LAYOUTS.items() if traits.holds_ballots)
"""Those that `--layout` can name."""
PLAINEST_LAYOUT = "rank-columns"
"""That of columns which hold a ranking, if their cells suit no other."""
LAYOUT_OF_RANK_LABELS = "candidate-columns"
"""The one that `--rank-labels` implies."""
TABLE_SYSTEMS = (
    *("converted", "new_york", "senate", "dominion", "clear_ballot", "qualtrics", "surveymonkey"),
    *("nextcloud", "ess", "pref_voting", "civs"),
)
"""The files in `reading/tables/systems/`, in the order in which their signatures are tried."""

_TABLE = (
    "columns",
    "id_column",
    "count_column",
    "header",
    "decimal",
    "rows",
    "rank_labels",
    "best",
)
FORMATS = {
    "xlsx": FormatTraits(
        "xlsx.reader", "xlsx", (*_TABLE, "sheet", "pictures"), layouts=TABLE_LAYOUTS, is_bundle=True
    ),
    "dominion": FormatTraits("dominion.reader", "Dominion JSON export", is_bundle=True),
    "hart": FormatTraits(
        "hart", "Hart XML export", is_bundle=True, lists_only_marked_candidates=True
    ),
    "clear-ballot": FormatTraits(
        "clear_ballot", "Clear Ballot export", _TABLE, layouts=TABLE_LAYOUTS, is_bundle=True
    ),
    "nist-xml": FormatTraits("nist.in_xml", "NIST cast vote record XML", names_its_encoding=True),
    "votekit": FormatTraits("votekit", "VoteKit profile", has_ties=True),
    "scottish": FormatTraits("scottish", "Scottish archive CSV"),
    "blt": FormatTraits(
        "blt.reader", "BLT", ("blt_names",), (".blt",), ("id-weight", "id-only"), has_ties=True
    ),
    "preflib": FormatTraits(
        "preflib", "PrefLib", (), (".soc", ".soi", ".toc", ".toi"), has_ties=True
    ),
    "debian": FormatTraits("debian", "Debian tally sheet", has_ties=True),
    "abif": FormatTraits("abif", "ABIF", (), (".abif",), has_ties=True),
    "nist": FormatTraits("nist.in_json", "NIST cast vote record JSON"),
    "yaml": FormatTraits("yaml_ballots", "YAML", (), (".yaml", ".yml", ".json"), has_ties=True),
    "condorcet": FormatTraits(
        "condorcet", "Condorcet Election Format", (), (".cvotes",), has_ties=True
    ),
    "csv": FormatTraits("delimited", "CSV", (*_TABLE, "delimiter"), layouts=TABLE_LAYOUTS),
}
FORMAT_OF_ANY_TEXT = "csv"
"""The format in which a text is read if it shows no other."""
IN_MEMORY = "python"
"""The format in the plan of rankings that a program held, and that no file has."""
ALL_LAYOUTS = tuple(dict.fromkeys(name for known in FORMATS.values() for name in known.layouts))

DEFAULT_RULE = "plurality-veto"
LIVE_RULE = "plurality-veto"
"""The rule that the `live` command follows."""
ORDER_FREE_RULE = "simultaneous"
"""The rule with which a count is compared, to see whether its voter order decided it."""
# fmt: off
RULES = {
    "plurality-veto": RuleTraits(
        "plurality_veto", "Plurality Veto", ("order", "seed"), Turns.BY_BALLOT,
        majority_wins=True, fills_places=True, is_algorithm_1=True, has_margin=True,
        is_in_stand_alone_checkers=True),
    "fractional": RuleTraits(
        "fractional", "Fractional Veto", ("order", "seed", "scores"), Turns.BY_ROW,
        majority_wins=True, can_tie=True),
    "k-round": RuleTraits(
        "k_round", "k-Round Plurality Veto", ("order", "seed", "rounds", "flow"), Turns.BY_BALLOT,
        is_lottery=True),
    "random-dictatorship": RuleTraits(
        "random_dictatorship", "Random Dictatorship", ("seed", "flow"), Turns.NOBODY,
        is_lottery=True),
    "committee": RuleTraits(
        "committee", "Plurality Veto over committees", ("order", "seed", "seats", "q"),
        Turns.BY_BALLOT, elects_a_committee=True),
    "chain": RuleTraits("chain", "Plurality Veto as a chain", ("start",), Turns.BY_BALLOT),
    "serial": RuleTraits(
        "serial", "Serial Veto", ("order", "seed"), Turns.BY_BALLOT,
        majority_wins=True, can_tie=True, fills_places=True, is_in_stand_alone_checkers=True),
    "simultaneous": RuleTraits(
        "simultaneous", "Simultaneous Veto", ("scores",), Turns.ALL_AT_ONCE,
        can_tie=True, fills_places=True, has_margin=True, is_in_stand_alone_checkers=True),
}
# fmt: on
LOTTERIES = [name for name, rule in RULES.items() if rule.is_lottery]
