"""The record of an audit. It is the command's JSON, and the text and the page are made from it.

In the audit of a published folder, every number called a `ballot` is the number of a card.
"""

from typing import Any

from msgspec import UNSET, Struct, UnsetType

from plurality_veto_cli.model.summary import HashedFile

CONFIRMED, CONTINUE, HAND_COUNT = "confirmed", "continue", "hand count"
NO_MARGIN, NOT_NEEDED = "no margin", "not needed"
"""The outcomes of a contest that is not sampled."""

ListLine = dict[str, int | str]
"""One row of a list, by column."""
ListLines = list[ListLine]
Names = list[str]


class FileUsed(Struct):
    """A file that the audit read, with what it served as and its hash."""

    role: str
    name: str
    sha256: str


class ReconciledBatch(Struct):
    """A line of a manifest, beside the number of records that the files have for it."""

    container: str
    tabulator: str
    batch: str
    cards: int
    records: int
    county: str
    precinct: str


class Difference(Struct):
    """What a drawn ballot's record says, and what was found on its paper."""

    draw: int
    ballot: int
    recorded: str
    found: str


class BallotRead(Difference):
    """One paper beside its record."""

    differs: bool
    cost: str
    """In wrong records; or under overstatement, the greatest ω."""
    costs: dict[str, str] | UnsetType = UNSET
    """Under overstatement, where they differ: the ω against each rival."""


class PaperCount(Struct):
    """What a count of all the paper gave."""

    places: list[Names]
    """The winners of each count."""
    elected: Names
    undecided: Names
    drawn: Names
    write_ins: dict[str, int]
    """Each name that no record has, with the number of ballots that rank it."""
    missing: int
    """Ballots read as missing, or the shortfall if that is more."""
    margin: int | None
    """Of this count. It is worked out only if paper is missing, and a tie has none."""

    @property
    def is_decisive(self) -> bool:
        """Whether the outcome would be the same whatever the missing paper says."""
        return self.missing < (self.margin or 1)


class AuditedContest(Struct, kw_only=True):
    """A contest that is sampled. This is the whole JSON of the audit of one result."""

    outcome: str
    margin: int
    """The proved margin, less one for each paper ballot that has no record."""
    risk: float
    examined: int
    """The unbroken run of draws from the first."""
    differing: list[int]
    """The ballots among those examined whose paper differs from the record."""
    next: list[int]
    """The ballots to read next."""
    expected: int
    """The size of the sample if no record is wrong."""
    waiting: int
    """Readings beyond those examined."""
    remaining: int | None
    """While it continues: how many more it would take at the rate of errors seen so far."""
    is_by_request: bool
    """Whether all the paper is listed only because `--hand-count` asks for it."""
    contest: str
    winner: str
    """Of the first count."""
    winners: Names
    """Of each count."""
    elected: Names
    margin_set_by: int
    """The number of the count with the least margin."""
    rule: str
    options: dict[str, Any]
    effects: list[str]
    announced: bool
    """Whether an election file gave the options."""
    numbers_matter: bool
    """Whether the ballots' numbers set the voter order."""
    sorting_sets_the_order: bool
    at_least: int
    """The proved margin."""
    start_only: bool
    """Whether the margin's proof can rely only on the start of the count."""
    method: str
    risk_limit: float
    seed: str
    count_seed: str | None
    drawn_for: str
    """A short hash of the seed and the files, which ties a list to this audit."""
    read: int
    """How many records the contest has."""
    voided: int
    """Records that are void whatever marks their paper has."""
    paper: int | None
    surplus: int
    surplus_from: int
    """The number that the first paper with no record is given."""
    shortfall: int
    unexplained: int
    """Records with no paper, by the paper's numbers, beyond those read as missing."""
    batches: list[ReconciledBatch]
    readings: list[BallotRead]
    differences: list[Difference]
    found_by: list[str]
    """The fields of the records and the manifests that find the paper."""
    doubts: list[str]
    notes: list[str]
    cautions: list[str]
    paper_winners: Names | UnsetType = UNSET
    """Once all the paper is read: the winners of each of its counts, one after another."""
    paper_count: PaperCount | UnsetType = UNSET
    inputs: list[FileUsed]
    election: HashedFile | None
    manifest: HashedFile | None
    """The first of `manifests`."""
    manifests: list[HashedFile]
    list: ListLines
    """The paper to pull next."""

    @property
    def will_take_most(self) -> bool:
        """Whether sampling goes on, and is likely to reach most of the paper."""
        return self.remaining is not None and 2 * (self.examined + self.remaining) >= self.read


class UnauditedContest(Struct, kw_only=True):
    """A contest of a folder that needs no audit, or can have none."""

    outcome: str
    contest: str
    reason: str
    winners: Names
    elected: Names
    undecided: Names
    drawn: Names
    read: int
    voided: int
    margin: None = None
    risk: None = None
    examined: int = 0
    differing: list[int] = []
    next: list[int] = []


class AuditRecord(Struct, kw_only=True):
    """A whole audit. This is the JSON of the audit of a published folder."""

    outcome: str
    title: str
    unit: str
    """What is numbered: a "card" of a folder's originals, or a "ballot" of one result."""
    seed: str
    drawn_for: str
    cards: int
    cards_read: int
    cards_to_pull: int
    contests: list[AuditedContest | UnauditedContest]
    other_contests: Names
    """Those of the folder that `--contest` leaves out."""
    paper: int | None
    surplus: int
    shortfall: int
    batches: list[ReconciledBatch]
    doubts: list[str]
    notes: list[str]
    inputs: list[FileUsed]
    election: HashedFile | None
    manifests: list[HashedFile]
    columns: list[str]
    list: ListLines

    @property
    def audited(self) -> tuple[AuditedContest, ...]:
        """The contests that are sampled."""
        return tuple(one for one in self.contests if isinstance(one, AuditedContest))

    @property
    def unaudited(self) -> tuple[UnauditedContest, ...]:
        """The contests that need no audit, or can have none."""
        return tuple(one for one in self.contests if isinstance(one, UnauditedContest))
