"""What follows an audit's first page: whatever differs, how each contest was counted, the files."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from plurality_veto_cli.model.audit_record import AuditedContest, AuditRecord, BallotRead
from plurality_veto_cli.options.audit import MISMATCH, OVERSTATEMENT
from plurality_veto_cli.options.election import OPTIONS, as_flags
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Paragraph, Table
from plurality_veto_cli.text.names import full_listing, with_invisibles_escaped
from plurality_veto_cli.text.numerals import plural, read_exact

_METHODS_IN_WORDS = {
    MISMATCH: "any difference is a wholly wrong record, and costs 1",
    OVERSTATEMENT: "a difference costs what it can take from the lead over a rival, at most 2",
}


def report_details(record: AuditRecord) -> Iterator[Block]:
    """Yield the details. Ballots that agree are only counted: the JSON has each."""
    if record.cards_read:
        yield Heading("Ballots that differ")
        for contest in record.audited:
            yield from _report_differences(contest, record.unit, is_named=len(record.audited) > 1)
    yield from _report_batches_that_differ(record)
    if record.audited:
        yield from _report_assumptions(record)
        yield from _report_how_each_was_counted(record.audited)
    yield Heading("Files")
    files = [(file.role, file.name, file.sha256) for file in record.inputs]
    files += [("election", file.name, file.sha256) for file in filter(None, [record.election])]
    files += [("manifest", file.name, file.sha256) for file in record.manifests]
    yield Facts(
        [row for role, name, sha in files for row in [(role.title(), name), ("SHA-256", sha)]]
    )


def _report_differences(contest: AuditedContest, unit: str, is_named: bool) -> Iterator[Block]:
    """Yield a contest's papers that differ from their records, or that have none."""
    lines = contest.readings
    differing = [line for line in lines if line.differs]
    surplus = [line for line in lines if line.ballot >= contest.surplus_from]
    text = (
        f"Of {plural(len(lines) - len(surplus), 'ballot')} read, {len(differing) or 'none'} "
        f"{'differ' if len(differing) > 1 else 'differs'} from the record."
    )
    if surplus:
        text += f" {len(surplus):,} more had no record."
    if contest.paper_count and (write_ins := contest.paper_count.write_ins):
        ranked = (f"{name} on {plural(n, 'ballot')}" for name, n in write_ins.items())
        text += f" Written in, and in no record: {full_listing(ranked)}."
    yield Paragraph(f"{contest.contest}: {text}" if is_named else text)
    shown = sorted([*differing, *surplus], key=lambda line: line.ballot)
    titles, rows = [unit.title(), "Recorded", "On the paper"], list(map(_row_of_a_ballot, shown))
    if rows and contest.paper_count:  # nothing is weighed once all the paper is counted
        yield Table(titles, "ntt", [row[:-1] for row in rows])
    elif rows:
        yield Table([*titles, "Cost"], "nttn", rows)


def _row_of_a_ballot(line: BallotRead) -> list[str]:
    cost = f"{float(read_exact(line.cost)):.2f}".rstrip("0").rstrip(".")
    return [str(line.ballot), line.recorded, line.found, cost]


def _report_batches_that_differ(record: AuditRecord) -> Iterator[Block]:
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
    """Give once whatever all the contests share, and then what each has of its own."""
    every = [list(_facts_of_the_count(contest)) for contest in contests]
    if len(contests) == 1:
        yield Heading("The count and the method")
        yield Facts([("Margin", _describe_margin(contests[0])), *every[0]])
        return
    yield Heading("The margins")
    yield Table(("Contest", "Margin"), "tt", [(c.contest, _describe_margin(c)) for c in contests])
    shared = [fact for fact in every[0] if all(fact in facts for facts in every)]
    if shared:
        yield Heading("Every contest")
        yield Facts(shared)
    for contest, facts in zip(contests, every, strict=True):
        if own := [fact for fact in facts if fact not in shared]:
            yield Heading(contest.contest)
            yield Facts(own)


def _describe_margin(contest: AuditedContest) -> str:
    margin = f"at least {plural(contest.at_least, 'ballot')}"
    if len(contest.winners) > 1:
        winner = contest.winners[contest.margin_set_by - 1]
        margin += f", in count {contest.margin_set_by}, which {winner} wins"
    if contest.surplus:
        margin += f"; less {contest.surplus:,} for paper with no record"
    return margin


def _facts_of_the_count(contest: AuditedContest) -> Iterator[tuple[str, str]]:
    if not contest.paper_count:
        yield "Method", f"{contest.method}: {_METHODS_IN_WORDS[contest.method]}"
    yield (
        "Counted with",
        with_invisibles_escaped(" ".join(_options_as_flags(contest.rule, contest.options))),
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
