"""Every format, table layout and rule, a line each. The modules are imported only when needed."""

from typing import NamedTuple


class Format(NamedTuple):
    module: str
    """In `reading/formats/`, which says what a format's module must have."""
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


class Layout(NamedTuple):
    module: str
    """In `reading/tables/layouts/`, which says what a layout's module must have."""
    title: str
    whole_table: bool = False
    """Whether no other layout can stand beside it in one table."""
    only_by_flag: bool = False
    """Whether detection never chooses it, and at most offers it."""


class Rule(NamedTuple):
    module: str
    """In `rules/`, with `count(profile, ties, ...)`."""
    takes: tuple[str, ...]
    """Its options, beside the tie rule. They are the further arguments of `count`."""
    majority_wins: bool = False
    splits: bool = False
    """Whether a tie splits a weight."""
    lottery: bool = False
    fills_places: bool = False
    can_tie: bool = False
    """Whether it can end with tied winners."""


# Layouts and formats are in the order in which detection tries them.
LAYOUTS = {
    "names": Layout("id_names", "the names of candidate ids", whole_table=True),
    "ticks": Layout("ticks", "a column of ticks per candidate and rank", whole_table=True),
    "long": Layout("long", "a row per ballot and rank", whole_table=True),
    "rank-columns": Layout("rank_columns", "a column per rank"),
    "one-cell": Layout("one_cell", "the ranking in one cell"),
    "candidate-columns": Layout("candidate_columns", "a column per candidate"),
    "numbered": Layout("numbered", "names, then candidates' numbers", only_by_flag=True),
    "voter-columns": Layout("voter_columns", "a column per ballot", only_by_flag=True),
}
TABLE_LAYOUTS = tuple(name for name in LAYOUTS if name != "names")
"""Those that hold ballots, and that `--layout` can name."""

_TABLE = ("columns", "id_column", "count_column", "header", "decimal")
FORMATS = {
    "xlsx": Format(
        "xlsx", "xlsx", (*_TABLE, "sheet", "pictures"), layouts=TABLE_LAYOUTS, is_bundle=True
    ),
    "dominion": Format("dominion", "Dominion JSON export", is_bundle=True),
    "hart": Format("hart", "Hart XML export", is_bundle=True),
    "nist-xml": Format("nist.in_xml", "NIST cast vote record XML"),
    "votekit": Format("votekit", "VoteKit profile", has_ties=True),
    "scottish": Format("scottish", "Scottish archive CSV"),
    "blt": Format("blt", "BLT", ("blt_names",), (".blt",), ("id-weight", "id-only"), has_ties=True),
    "preflib": Format("preflib", "PrefLib", (), (".soc", ".soi", ".toc", ".toi"), has_ties=True),
    "debian": Format("debian", "Debian tally sheet", has_ties=True),
    "abif": Format("abif", "ABIF", (), (".abif",), has_ties=True),
    "nist": Format("nist.in_json", "NIST cast vote record JSON"),
    "yaml": Format("yaml_ballots", "YAML", (), (".yaml", ".yml", ".json"), has_ties=True),
    "condorcet": Format("condorcet", "Condorcet Election Format", (), (".cvotes",), has_ties=True),
    "csv": Format("delimited", "CSV", (*_TABLE, "delimiter"), layouts=TABLE_LAYOUTS),
}
ALL_LAYOUTS = tuple(dict.fromkeys(name for known in FORMATS.values() for name in known.layouts))

DEFAULT_RULE = "plurality-veto"
RULES = {
    "plurality-veto": Rule(
        "plurality_veto", ("order", "seed"), majority_wins=True, fills_places=True
    ),
    "fractional": Rule(
        "fractional", ("order", "seed", "scores"), majority_wins=True, splits=True, can_tie=True
    ),
    "k-round": Rule("k_round", ("order", "seed", "rounds", "flow"), lottery=True),
    "random-dictatorship": Rule("random_dictatorship", ("seed", "flow"), lottery=True),
    "committee": Rule("committee", ("order", "seed", "seats", "q")),
    "chain": Rule("chain", ("start",)),
    "serial": Rule(
        "serial", ("order", "seed"), majority_wins=True, fills_places=True, can_tie=True
    ),
    "simultaneous": Rule("simultaneous", ("scores",), splits=True, fills_places=True, can_tie=True),
}
