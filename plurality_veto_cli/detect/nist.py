"""NIST cast vote records, in JSON or XML: which contest, and which snapshots."""

import re
from typing import TYPE_CHECKING

from plurality_veto_cli.ballots.decoding import Text
from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.detect.finding import Finding, choose_contest, told_apart
from plurality_veto_cli.detect.lookalikes import XML
from plurality_veto_cli.detect.tables import words
from plurality_veto_cli.detect.texts import has, starts
from plurality_veto_cli.errors import InputError, located
from plurality_veto_cli.names import key
from plurality_veto_cli.options import ReadOptions

if TYPE_CHECKING:
    from plurality_veto_cli.ballots.formats.nist import Outline


def json(text: Text, options: ReadOptions) -> Finding | None:
    marker = r'"CVR" *:|"CVR\.\w+"'
    found = starts(text, r"\s*\{") and (has(text.head, marker) or has(text.tail, marker))
    if not (found or options.from_format):
        return None
    from plurality_veto_cli.ballots.formats.nist_json import outline

    return _finding("nist", text.label, outline(text), "it has the standard's CVR key", options)


def xml(text: Text, options: ReadOptions) -> Finding | None:
    if not (options.from_format or (text.head.lstrip()[:1] == "<" and re.match(XML, text.head))):
        return None
    if not re.search(r"<(\w+:)?CastVoteRecordReport[\s>]", text.head):
        if re.search(r"<Cvr[\s>]", text.head):
            what = "one sheet of a Hart export. Give its whole folder or zip."
        elif "office:spreadsheet" in text.head:
            what = "a spreadsheet saved as XML. Save it as xlsx or CSV."
        else:
            what = (
                "XML, but neither NIST's CastVoteRecordReport nor a Hart export. Ask for one of "
                "those, or for a CSV with a row for each ballot."
            )
        raise InputError(f"{text.place(1)}: this is {what}")
    from plurality_veto_cli.ballots.formats.nist_xml import outline

    evidence = "its root is the standard's CastVoteRecordReport"
    with located(text.label):
        return _finding("nist-xml", text.label, outline(text.source), evidence, options)


def _finding(
    name: str, label: str, outline: "Outline", evidence: str, options: ReadOptions
) -> Finding:
    from plurality_veto_cli.ballots import strict_json
    from plurality_veto_cli.ballots.formats.nist import BEFORE_ROUNDS, WHAT, is_round

    with strict_json.expecting(label, WHAT):
        contests = list(outline.contests())
        contests = [pair for pair in contests if pair[1].get("VoteVariation") == "rcv"] or contests
        ids = [
            [str(election.get("@id", "")), str(contest["@id"])] for election, contest in contests
        ]
        titles = [contest.get("Name") or contest["@id"] for _, contest in contests]
        titles = told_apart(titles, [e.get("Name") or e.get("@id", "") for e, _ in contests])
        titles = told_apart(titles, [contest for _, contest in ids])
        chosen = choose_contest(label, titles, options.contest)
        rounds = any(map(is_round, (s for record in outline.sample for s in record["CVRSnapshot"])))
    roster = set(map(key, options.candidates))
    plan = Plan(
        name,
        layout=BEFORE_ROUNDS if rounds else "",
        contest=titles[chosen],
        contest_id=ids[chosen],
        no_mark=sorted({"undervote", "skipped"} - roster),
        overvote=sorted(words.OVERVOTE - roster),
    )
    found = Finding(plan, [evidence], contests=titles)
    if rounds:
        found.evidence.append("its snapshots are named as the rounds of a runoff")
        found.notes.append(f"{label}: the marks are read as cast, not as in a runoff's last round.")
    return found
