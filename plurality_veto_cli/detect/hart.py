"""A Hart export, and which contest. No file lists them, so every sheet is looked at."""

from plurality_veto_cli.ballots.formats import hart
from plurality_veto_cli.ballots.plan import Plan
from plurality_veto_cli.ballots.source import HART_FILE, Bundle
from plurality_veto_cli.detect.finding import Finding, choose_contest, not_read, told_apart
from plurality_veto_cli.options import ReadOptions


def recognise(export: Bundle, options: ReadOptions) -> Finding | None:
    files = hart.sheet_files(export)
    if not (options.from_format or any(_is_sheet(export, name) for name in files[:20])):
        return None
    every: dict[str, str] = {}
    ranked: dict[str, str] = {}
    for _, sheet in hart.sheets(export):
        for contest in sheet.iterfind("Contests/Contest"):
            id_ = hart.contest_id(contest)
            every[id_] = hart.text(contest, "Name") or id_
            if any(len(hart.text(o, "Value")) > 1 for o in contest.iterfind("Options/Option")):
                ranked[id_] = every[id_]
    ids = list(ranked or every)
    titles = told_apart([every[id_] for id_ in ids], ids)
    chosen = choose_contest(export.label, titles, options.contest)
    others = sorted(set(export.names).difference(export.named(HART_FILE)))
    plan = Plan("hart", contest=titles[chosen], contest_id=[ids[chosen]])
    evidence = f"it has {len(files):,} XML files, each a Cvr of one sheet"
    return Finding(plan, [evidence], not_read(export.label, others), titles)


def _is_sheet(export: Bundle, name: str) -> bool:
    with export.member(name) as source:
        return b"<Cvr" in source.stream.read(2000).replace(b"\0", b"")
