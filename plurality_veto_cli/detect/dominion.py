"""A Dominion JSON export: which contest, and whether its files are one export."""

import re

from plurality_veto_cli.ballots import strict_json
from plurality_veto_cli.ballots.formats.dominion import EXPORTS, WHAT, manifest
from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.ballots.source import DOMINION_FILE, Bundle
from plurality_veto_cli.detect.encoding import as_text
from plurality_veto_cli.detect.finding import Finding, choose_contest, not_read, told_apart
from plurality_veto_cli.errors import Fault
from plurality_veto_cli.options import ReadOptions


def recognise(export: Bundle, options: ReadOptions) -> Finding | None:
    parts = export.named(EXPORTS)
    if not parts:
        if options.from_format or export.named(r"ContestManifest\.json"):
            raise Fault("a Dominion export has CvrExport JSON files, and this has none.")
        return None
    notes: list[str] = []
    encodings = set()
    for name in export.named(r"(Contest|Candidate|Precinct\w*)Manifest\.json"):
        with export.member(name) as source:
            encodings.add(as_text(source, options.encoding, notes).encoding)
    encoding = min(encodings - {"utf-8"}, default="utf-8")
    with strict_json.expecting(f"{export.label}: the manifests", WHAT):
        contests = manifest(export, "Contest", encoding)
        ranked = [contest for contest in contests if contest.get("NumOfRanks")] or contests
        ids = [str(contest["Id"]) for contest in ranked]
        titles = told_apart([contest["Description"] for contest in ranked], ids)
        chosen = choose_contest(export.label, titles, options.contest)
    _refuse_copies(export, parts)
    others = sorted(set(export.names).difference(export.named(DOMINION_FILE)))
    _refuse_misnamed(export, others)
    plan = Plan("dominion", encoding, contest=titles[chosen], contest_id=[ids[chosen]])
    evidence = f"it has Dominion's manifests, and {len(parts):,} CvrExport JSON files"
    notes += _gaps(export.label, parts) + not_read(export.label, others)
    return Finding(plan, [evidence], notes, titles)


def _refuse_copies(export: Bundle, parts: list[str]) -> None:
    """Record ids may be redacted, so a copy cannot always be told by them."""
    by_size: dict[int, list[str]] = {}
    for name in parts:
        copy = re.fullmatch(r"(?i)(.*?)[ _-]*(\(\d+\)|copy.*|kopie.*|copie.*)(\.json)", name)
        if copy and copy[1] + copy[3] in parts:
            raise Fault(f"{name} looks like a copy of {copy[1]}{copy[3]}. Remove one of them.")
        with export.member(name) as source:
            by_size.setdefault(source.size, []).append(name)
    for names in by_size.values():
        seen: dict[str, str] = {}
        for name in names if names[1:] else ():
            with export.member(name) as source:
                other = seen.setdefault(source.sha256, name)
                if other != name and b'"BatchId"' in source.rewound().read(10_000):
                    raise Fault(f"{name} is the same as {other}. Remove one of them.")


def _refuse_misnamed(export: Bundle, others: list[str]) -> None:
    for name in others:
        with export.member(name) as source:
            if re.match(rb'(?s).{0,3}\{[^{]*"Sessions"', source.stream.read(1000)):
                raise Fault(
                    f"{name} holds cast vote records, but is not named as an export's files are. "
                    "Remove it if it is a copy; otherwise name it CvrExport_ and a number."
                )


def _gaps(label: str, parts: list[str]) -> list[str]:
    found = (re.search(r"(?i)CvrExport_(\d{1,9})\.json$", name) for name in parts)
    numbers = {int(number[1]) for number in found if number}
    missing = min({number + 1 for number in numbers} - numbers, default=0)
    if missing < max(numbers, default=0):
        return [f"{label}: there is no CvrExport_{missing}.json, though later numbers follow."]
    return []
