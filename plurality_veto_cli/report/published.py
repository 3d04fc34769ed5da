"""What is said of a published folder: its first page, and the report of `publish`."""

from collections.abc import Iterator, Mapping
from typing import Any

from plurality_veto_cli.names import full_listing, listing
from plurality_veto_cli.numerals import plural, read_exact
from plurality_veto_cli.report import outcome, sources
from plurality_veto_cli.report.blocks import (
    Block,
    Command,
    Facts,
    Heading,
    Headline,
    Links,
    Paragraph,
    Table,
)

Published = Mapping[str, Any]
"""summary.json."""


def _elected(contest: Published) -> str:
    elected, undecided, drawn = contest["elected"], contest["undecided"], contest.get("drawn", ())
    if contest["winners"] and not (elected or undecided or drawn):
        return f"nobody, as {full_listing(contest['winners'])} wins"
    return outcome.in_short(elected, undecided, drawn)


def _turnout(contest: Published) -> str:
    weight = contest.get("turnout_weight")
    weights = weight and [read_exact(str(weight[whose])) for whose in ("voted", "roll")]
    return sources.turnout(contest["turnout"], contest["options"]["roll"]["size"], weights)


def _without_ballots(summary: Published, most: int) -> Iterator[Block]:
    if empty := [contest["contest"] for contest in summary["contests"] if not contest["folder"]]:
        yield Paragraph(f"No ballot ranks anyone in {listing(empty, most).rstrip('.')}.")


def written(summary: Published, folder: str) -> Iterator[Block]:
    counted = [contest for contest in summary["contests"] if contest["folder"]]
    yield Headline(f"Published {plural(len(counted), 'contest')} in {folder}")
    rows = [(c["contest"], f"{c['ballots']['counted']:,}", _elected(c)) for c in counted]
    yield Table(("Contest", "Counted", "Elected"), "tnt", rows)
    yield from _without_ballots(summary, most=6)
    for turnout in dict.fromkeys(_turnout(c) for c in counted if c["turnout"] is not None):
        yield Paragraph(f"Turnout: {turnout}.")
    yield Paragraph("Open index.html in that folder, or put the folder on any web host.")


def index(summary: Published, has_election_file: bool) -> Iterator[Block]:
    counted = [contest for contest in summary["contests"] if contest["folder"]]
    yield Headline(summary["title"] or "Results")
    rows = [(contest["contest"], _elected(contest)) for contest in counted]
    yield Table(("Contest", "Elected"), "tt", rows)
    yield from _without_ballots(summary, most=len(summary["contests"]) + 1)
    for contest in counted:
        yield from _contest(contest)
    yield Heading("Check it yourself")
    yield from how_to_check("")
    links = [("summary.json", "summary.json")]
    if has_election_file:
        links.append(("The rules as announced", "election.yaml"))
    yield Paragraph("With the program plurality-veto, one command checks the whole folder:")
    yield Command(["plurality-veto verify FOLDER"])
    yield Links(links)
    yield Heading("The published files")
    hashes = summary["files"].items()
    yield Facts([("*", f"{p}: SHA-256 {h}") for p, h in hashes if p.endswith((".csv", ".json"))])
    yield Heading("The original files")
    yield Paragraph("They may name voters, and so are not here. Whoever holds them can check them.")
    facts = []
    for file in summary["inputs"]:
        facts += [("File", file["name"]), ("SHA-256", file["sha256"])]
    yield Facts(facts)


def _contest(contest: Published) -> Iterator[Block]:
    folder = contest["folder"]
    yield Heading(contest["contest"])
    label = "Outcome" if contest["undecided"] else "Elected"
    facts = [(label, _elected(contest)), ("Ballots", sources.accounted(contest["ballots"]))]
    if contest["turnout"] is not None:
        facts.append(("Turnout", _turnout(contest)))
    yield Facts(facts)
    yield from (Paragraph(f"Doubt: {doubt}", warning=True) for doubt in contest["doubts"])
    files = [(name, f"{folder}/{name}") for name in ("ballots.csv", "result.json")]
    yield Links([("How it was counted", f"{folder}/index.html"), *files])


def how_to_check(top: str) -> Iterator[Block]:
    """`top` is the way from the page to the top of the folder."""
    yield Paragraph(
        "Save a contest's ballots.csv and result.json, open the checker, and give it the two "
        "files. It counts them again in your browser, and sends nothing anywhere. A checker from "
        "the same hands as the result proves little, so it also says how to get another copy."
    )
    yield Links([("Open the checker", f"{top}check.html"), ("check.py", f"{top}check.py")])
