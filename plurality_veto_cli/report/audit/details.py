"""What follows an audit's first page: whatever differs, how each contest was counted, the files."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from plurality_veto_cli.model.audit_record import AuditedContest, AuditRecord, BallotRead
from plurality_veto_cli.options.audit import MISMATCH, OVERSTATEMENT
from plurality_veto_cli.options.election import OPTIONS, as_flags
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Paragraph, Table
from plurality_veto_cli.text.names import escape_invisibles, full_listing
from plurality_veto_cli.text.numerals import parse_exact, plural

_METHODS_IN_WORDS = {
    MISMATCH: "any difference is a wholly wrong record, and costs 1",
    OVERSTATEMENT: "a difference costs what it can take from the lead over a rival, at most 2",
}


def report_details(record: AuditRecord) -> Iterator[Block]:
    """Yield the report's details: the ballots and batches that differ, the counts and the files.

    Ballots that agree are only counted: the JSON has each.
    """
    if record.cards_read:
        yield Heading("Ballots that differ")
        for contest in record.audited:
            name = f"{contest.contest}: " if len(record.audited) > 1 else ""
            yield Paragraph(name + _sum_up_differences(contest))
            yield from _tabulate_differences(contest, record.unit)
    yield from _report_batches_that_differ(record)
    if record.audited:
        yield from _report_assumptions(record)
        yield from _report_how_each_was_counted(record.audited)
    yield Heading("Files")
    yield Facts(list(_facts_of_the_files(record)))


def _facts_of_the_files(record: AuditRecord) -> Iterator[tuple[str, str]]:
    """Yield the role and name of each file that the audit read, and then its hash."""
    files = [(file.role, file.name, file.sha256) for file in record.inputs]
    if record.election:
        files.append(("election", record.election.name, record.election.sha256))
    files += [("manifest", file.name, file.sha256) for file in record.manifests]
    for role, name, sha256 in files:
        yield role.title(), name
        yield "SHA-256", sha256


def _sum_up_differences(contest: AuditedContest) -> str:
    """Say how many of a contest's papers differ from their records, and how many have none."""
    differing = sum(line.differs for line in contest.readings)
    surplus = sum(line.ballot >= contest.surplus_from for line in contest.readings)
    text = (
        f"Of {plural(len(contest.readings) - surplus, 'ballot')} read, {differing or 'none'} "
        f"{'differ' if differing > 1 else 'differs'} from the record."
    )
    if surplus:
        text += f" {surplus:,} more had no record."
    if contest.paper_count and (write_ins := contest.paper_count.write_ins):
        ranked = (f"{name} on {plural(n, 'ballot')}" for name, n in write_ins.items())
        text += f" Written in, and in no record: {full_listing(ranked)}."
    return text


def _tabulate_differences(contest: AuditedContest, unit: str) -> Iterator[Table]:
    """Yield a table of a contest's papers that differ from their records or have none, if any."""
    shown = [
        line for line in contest.readings if line.differs or line.ballot >= contest.surplus_from
    ]
    if not shown:
        return
    titles = [unit.title(), "Recorded", "On the paper"]
    rows = [_row_of_a_ballot(line) for line in sorted(shown, key=lambda line: line.ballot)]
    if contest.paper_count:  # nothing is weighed once all the paper is counted
        yield Table(titles, "ntt", [row[:-1] for row in rows])
    else:
        yield Table([*titles, "Cost"], "nttn", rows)


def _row_of_a_ballot(line: BallotRead) -> list[str]:
    """Return a ballot's number, its record, its paper, and its cost to two places at most."""
    cost = f"{float(parse_exact(line.cost)):.2f}".rstrip("0").rstrip(".")
    return [str(line.ballot), line.recorded, line.found, cost]


def _report_batches_that_differ(record: AuditRecord) -> Iterator[Block]:
    """Yield a table of the batches whose cards and records differ in number, if there are any."""
    batches = [batch for batch in record.batches if batch.cards != batch.records]
    parts = ("county", "tabulator", "batch", "precinct")
    parts_used = [part for part in parts if any(getattr(batch, part) for batch in batches)]
    rows = [
        [*(getattr(batch, part) for part in parts_used), f"{batch.cards:,}", f"{batch.records:,}"]
        for batch in batches
    ]
    if rows:
        yield Heading("Where the manifest and the records differ")
        titles = [*map(str.title, parts_used), "Cards", "Records"]
        yield Table(titles, "t" * len(parts_used) + "nn", rows)


def _report_assumptions(record: AuditRecord) -> Iterator[Block]:
    """Yield the section that says what the audit takes on trust."""
    yield Heading("What this assumes")
    verified = "The published folder" if record.unit == "card" else "The result"
    text = (
        f"{verified} was verified against the files first. The paper must be complete and "
        "trustworthy, and each record tied to its own ballot."
    )
    if record.batches:
        text += " The records' word is taken for which cards have each contest."
    if not record.election:
        text += " The options below are taken on trust: compare them with what was announced."
    yield Paragraph(text)
    if ordered := [contest.contest for contest in record.audited if contest.numbers_matter]:
        which = f"In {full_listing(ordered)}, it" if len(record.audited) > 1 else "It"
        yield Paragraph(
            f"{which} confirms only the count with these ballot numbers. They set the voter order, "
            "so a new scan of the same paper could elect someone else, even under the same seed."
        )


def _report_how_each_was_counted(contests: Sequence[AuditedContest]) -> Iterator[Block]:
    """Yield each contest's margin, method and options. Whatever they all share is given once."""
    facts_by_contest = [list(_facts_of_the_count(contest)) for contest in contests]
    if len(contests) == 1:
        yield Heading("The count and the method")
        yield Facts([("Margin", _describe_margin(contests[0])), *facts_by_contest[0]])
        return
    yield Heading("The margins")
    yield Table(("Contest", "Margin"), "tt", [(c.contest, _describe_margin(c)) for c in contests])
    shared = [
        fact for fact in facts_by_contest[0] if all(fact in facts for facts in facts_by_contest)
    ]
    if shared:
        yield Heading("Every contest")
        yield Facts(shared)
    for contest, facts in zip(contests, facts_by_contest, strict=True):
        if not_shared := [fact for fact in facts if fact not in shared]:
            yield Heading(contest.contest)
            yield Facts(not_shared)


def _describe_margin(contest: AuditedContest) -> str:
    """Return a contest's margin in words, with the count that sets it and any surplus."""
    margin = f"at least {plural(contest.at_least, 'ballot')}"
    if len(contest.winners) > 1:
        winner = contest.winners[contest.margin_set_by - 1]
        margin += f", in count {contest.margin_set_by}, which {winner} wins"
    if contest.surplus:
        margin += f"; less {contest.surplus:,} for paper with no record"
    return margin


def _facts_of_the_count(contest: AuditedContest) -> Iterator[tuple[str, str]]:
    """Yield a contest's method of audit, its options and their effects, and any roll."""
    if not contest.paper_count:
        yield "Method", f"{contest.method}: {_METHODS_IN_WORDS[contest.method]}"
    yield (
        "Counted with",
        escape_invisibles(" ".join(_options_as_flags(contest.rule, contest.options))),
    )
    if roll := contest.options.get("roll"):
        yield "Roll", plural(roll["size"], "voter")
        yield "SHA-256", roll["sha256"]
    yield from (("Effect", effect) for effect in contest.effects)


def _options_as_flags(rule: str, recorded: Mapping[str, Any]) -> list[str]:
    """Return a count's options as the flags that give them, less the contest and the roll."""
    options = {name: value for name, value in recorded.items() if name in OPTIONS}
    options = {"rule": rule} | {n: v for n, v in options.items() if n not in ("contest", "roll")}
    if "tie_order" in options:
        del options["ties"]
    if options.get("order") == "listed":
        del options["order"]
        return [*as_flags(options), "and an order file"]
    return as_flags(options)
