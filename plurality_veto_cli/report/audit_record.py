"""The part of an audit's report that says what was audited, how, and what each paper showed."""

from collections.abc import Iterator, Mapping
from typing import Any

from plurality_veto_cli.names import unmistakable
from plurality_veto_cli.numerals import plural, read_exact
from plurality_veto_cli.report import verdict
from plurality_veto_cli.report.blocks import Block, Facts, Figure, Heading, Paragraph, Table

Record = Mapping[str, Any]
"""The command's JSON."""
_METHODS = {
    "mismatch": "any difference is a wholly wrong record, and costs 1",
    "overstatement": "a difference costs what it can take from the lead over a rival, at most 2",
}


def percent(share: float) -> str:
    return "under 0.001%" if 0 < share < 1e-5 else f"{100 * share:.3g}%".replace("1e+02", "100")


def blocks(record: Record, drawn: Figure | None) -> Iterator[Block]:
    yield from _the_audit(record)
    yield from _the_count(record)
    yield from _the_paper(record)
    if record["readings"]:
        yield from _the_readings(record, drawn)
    yield Heading("Files")
    files = [(source["role"], source) for source in record["inputs"]]
    files += [(role, record[role]) for role in ("election", "manifest") if record[role]]
    facts = []
    for role, file in files:
        facts += [(role.capitalize(), file["name"]), ("SHA-256", file["sha256"])]
    yield Facts(facts)


def _the_audit(record: Record) -> Iterator[Block]:
    yield Heading("This audit")
    margin = f"at least {record['at_least']:,}"
    if record["surplus"]:
        margin += f", less {record['surplus']:,} for paper with no record"
    seed = record["count_seed"]
    facts = [
        ("Contest", record["contest"] or "the files give it no name"),
        ("Winner", f"{record['winner']}, by {record['rule']}; the result was verified first"),
        ("Margin", margin),
        ("Method", f"{record['method']}: {_METHODS[record['method']]}"),
        ("Count's seed", "none" if seed is None else unmistakable(seed)),
        ("Audit's seed", unmistakable(record["seed"])),
        ("Risk", f"{percent(record['risk'])}; the limit is {percent(record['risk_limit'])}"),
    ]
    yield Facts(facts)
    yield Paragraph(
        "This assumes that the paper is complete and trustworthy, and that each record can be "
        "tied to its own ballot."
    )
    if record["numbers_matter"]:
        yield Paragraph(
            "It confirms only the count with these ballot numbers. They set the voter order, so a "
            "new scan of the same paper could elect someone else, even under the same seed."
        )


def _the_count(record: Record) -> Iterator[Block]:
    yield Heading("The count's options")
    yield Paragraph(
        "These are as the election file says."
        if record["announced"]
        else "The audit takes these on trust. Compare them with what was announced, or give "
        "--election."
    )
    yield verdict.options(record["rule"], record["options"])
    if record["effects"]:
        yield Facts([("*", effect) for effect in record["effects"]])


def _the_paper(record: Record) -> Iterator[Block]:
    yield Heading("The paper's numbers")
    facts, batches = [("Records", f"{record['read']:,} with this contest")], record["batches"]
    if record["paper"] is not None:
        facts.append(("Paper", plural(record["paper"], "ballot")))
    if batches:
        cards, records = (sum(batch[n] for batch in batches) for n in ("cards", "records"))
        listed = f"{plural(cards, 'card')} in {len(batches):,} batch{'es' if batches[1:] else ''}"
        facts.append(("Manifest", f"{listed}, against {plural(records, 'record')} of any contest"))
    facts += [("Surplus", f"{record['surplus']:,}"), ("Shortfall", f"{record['shortfall']:,}")]
    yield Facts(facts)
    rows = [
        (batch["tabulator"], batch["batch"], f"{batch['cards']:,}", f"{batch['records']:,}")
        for batch in batches
        if batch["cards"] != batch["records"]
    ]
    if rows:
        yield Table(("Tabulator", "Batch", "Cards", "Records"), "ttnn", rows)
    if batches:
        yield Paragraph("The records' word is taken for which cards have this contest.")


def _the_readings(record: Record, drawn: Figure | None) -> Iterator[Block]:
    yield Heading("What the paper showed")
    lines = record["readings"]
    differing = sum(1 for line in lines if line["differs"])
    text = (
        f"Of {plural(len(lines), 'ballot')} read, {differing or 'none'} "
        f"{'differ' if differing > 1 else 'differs'} from the record."
    )
    if differing:
        text += " A cost is shown only where they differ."
    if differing and record["method"] == "overstatement":
        text += " It is the greatest against any rival."
    yield Paragraph(text)
    if drawn:
        yield drawn
    rows = [
        (str(line["draw"]), str(line["ballot"]), line["recorded"], line["found"], _cost(line))
        for line in lines
    ]
    yield Table(("Draw", "Ballot", "Recorded", "On the paper", "Cost"), "nnttn", rows)


def _cost(line: Mapping[str, Any]) -> str:
    if not line["differs"]:
        return ""
    return f"{float(read_exact(line['cost'])):.2f}".rstrip("0").rstrip(".")
