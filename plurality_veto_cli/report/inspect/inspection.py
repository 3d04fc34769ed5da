"""How the files were read, and where every ballot went."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from plurality_veto_cli.model.profile import InputDescription, Profile
from plurality_veto_cli.model.roll import Turnout
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table
from plurality_veto_cli.report.shares import build_bar_table, format_percent
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import Amount, amount_for_json, plural, readable

_ROWS_SHOWN = 5


def _count_by_length(profile: Profile) -> dict[int, Amount]:
    """Return the weight of the ballots that rank each number of candidates, shortest first."""
    lengths: dict[int, Amount] = defaultdict(int)
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        if weight:
            lengths[sum(map(len, ranking))] += weight
    return dict(sorted(lengths.items()))


def _list_first_rows(profile: Profile) -> Iterator[tuple[int, Amount, int]]:
    """Give the first few rows, each as its first ballot's number, its weight and its ranking id."""
    number = 1
    for row, ranking in enumerate(profile.rows[:_ROWS_SHOWN]):
        yield number, profile.weights[row] if profile.weights else 1, ranking
        number += profile.counts[row] if profile.counts else 1


class MemberStatus(NamedTuple):
    """Whether a member was counted. It has no ballot number or line, which would show her vote."""

    member: str
    status: str
    responses: int


def _list_members(profile: Profile, turnout: Turnout) -> Iterator[MemberStatus]:
    """Yield every member, in the roll's order."""
    of_several = {
        "last": "replaced by a later response, which counts",
        "first": "counted, and a later response set aside",
        "count": "counted more than once",
    }[profile.reading.options.get("duplicates", "count")]
    for member, sent in enumerate(turnout.responses):
        status = of_several if sent > 1 else "counted" if sent else "not voted"
        yield MemberStatus(turnout.roll.describe(member), status, sent)


def _show_voters(profile: Profile, *, show_voters: bool) -> Iterator[Block]:
    """List the rows that were set aside for who sent them, and every member of the roll."""
    reading = profile.reading
    if not show_voters:
        if reading.turnout:
            yield Paragraph("--show-voters says who was counted, and whose rows were set aside.")
        elif "duplicate" in reading.set_aside:
            yield Paragraph("--show-voters says whose rows were set aside.")
        return
    if dropped := reading.dropped():
        yield Table(("Row", "Set aside as", "Voter"), "ttt", dropped)
    if reading.turnout:
        members = [
            (member.member, member.status) for member in _list_members(profile, reading.turnout)
        ]
        yield Heading("The roll")
        yield Table(("Member", "Her response"), "tt", members)


def plans_as_json(profile: Profile) -> dict[str, Any]:
    """Return the JSON on how the files were read. It is all there is if a doubt stops a count."""
    reading = profile.reading
    return {
        "inputs": [
            {
                "name": source.name,
                "sha256": source.sha256,
                **{name.replace(" ", "_"): value for name, value in source.read_as.items()},
                "evidence": list(source.evidence),
            }
            for source in reading.inputs
        ],
        "reading": [source.plan for source in reading.inputs],
        "guessed": any(source.guessed for source in reading.inputs),
        "unread": [{"part": part, "reason": reason} for part, reason in reading.unread],
        "doubts": [{"kind": d.kind, "text": d.text, "stops": d.stops} for d in reading.doubts],
    }


def contest_as_json(profile: Profile, *, show_voters: bool) -> dict[str, Any]:
    """Return the JSON of `inspect` for one contest. It names voters only with `show_voters`."""
    reading, names = profile.reading, profile.candidates
    of_voters: dict[str, Any] = {}
    if turnout := reading.turnout:
        of_voters["turnout"] = {"roll": turnout.roll.size, "voted": turnout.voted}
        if weights := turnout.weights_as_json:
            of_voters["turnout_weight"] = weights
    if show_voters:
        keys = ("place", "reason", "voter")
        of_voters["voters_set_aside"] = [dict(zip(keys, r, strict=True)) for r in reading.dropped()]
    if show_voters and turnout:
        of_voters["members"] = [member._asdict() for member in _list_members(profile, turnout)]
    return {
        **plans_as_json(profile),
        **of_voters,
        "title": reading.title,
        "seats": reading.seats,
        "options": reading.recorded,
        "candidates": list(names),
        "withdrawn": reading.withdrawn,
        "ballots": profile.accounting,
        "first_ballots": [
            {
                "ballot": number,
                "count": amount_for_json(count),
                "ranking": [[names[c] for c in tier] for tier in profile.rankings[ranking]],
            }
            for number, count, ranking in _list_first_rows(profile)
        ],
        "first_choices": dict(zip(names, map(amount_for_json, profile.outright), strict=True)),
        "tied_first": amount_for_json(profile.weight - sum(profile.outright)),
        "lengths": {
            str(length): amount_for_json(n) for length, n in _count_by_length(profile).items()
        },
        "irregular": {
            kind: irregularity._asdict() for kind, irregularity in reading.irregular.items()
        },
        "marks_discarded": reading.marks_discarded,
        "notes": profile.notes,
    }


def _show_how_files_were_read(profile: Profile) -> Iterator[Block]:
    """Give a section on each file, and one on all the parts that were not read."""
    for source in profile.reading.inputs:
        yield Heading(source.name)
        yield Facts(list(_list_reading_facts(source)))
    by_reason: dict[str, list[str]] = {}
    for part, reason in profile.reading.unread:
        by_reason.setdefault(reason, []).append(part)
    if by_reason:
        yield Heading("Not read")
        yield Facts([("*", f"{listing(parts, 20)}: {why}.") for why, parts in by_reason.items()])


def _list_reading_facts(source: InputDescription) -> Iterator[tuple[str, str]]:
    """Give one file's hash, what it was read as, its special words, and the evidence for that."""
    yield "SHA-256", source.sha256
    for what, value in source.read_as.items():
        if what != "ignored columns":
            label = what.capitalize().replace(" columns", "").replace(" column", "")
            yield label, (listing(value, 60) or "none") if isinstance(value, list) else value
    plan = source.plan or {}
    for label, key in (("No mark", "no_mark"), ("Overvote", "overvote")):
        if words := [word for word in plan.get(key, ()) if word]:
            yield label, ", ".join(words)
    yield "Evidence", "; ".join(source.evidence)
    if source.guessed:
        yield "Guessed", "yes: neither the file nor a flag says how it is laid out"


def build_refusal_report(pictures: Sequence[Block]) -> Iterator[Block]:
    """Give the report on tables that cannot be read, which has only their pictures."""
    yield Headline("These ballots cannot be read", good=False)
    yield from pictures


def build_stopped_report(profile: Profile, pictures: Sequence[Block]) -> Iterator[Block]:
    """Give the report on ballots whose count a doubt stops: the doubts, and how they were read."""
    yield Headline("These ballots cannot be counted as they are read", good=False)
    yield from input_facts.warn_of_doubts(profile)
    yield from pictures
    yield from _show_how_files_were_read(profile)


def build_report(
    profile: Profile, *, show_voters: bool, pictures: Sequence[Block] = (), contest: str = ""
) -> Iterator[Block]:
    """Give the report on one contest: how it was read, where its ballots went, and their marks."""
    reading = profile.reading
    size = f"{plural(profile.read, 'ballot')}, {plural(len(profile.candidates), 'candidate')}"
    yield Headline(f"{contest}: {size}" if contest else size)
    yield from input_facts.warn_of_doubts(profile)
    yield from pictures
    yield from _show_how_files_were_read(profile)

    yield Heading("Where the ballots went")
    facts = list(input_facts.list_ballot_facts(profile))
    if reading.title:
        facts.insert(0, ("Title", reading.title))
    if reading.seats > 1:
        facts.append(("Seats", str(reading.seats)))
    if not reading.doubts:
        facts.append(("Doubts", "none"))
    yield Facts(facts)

    yield from _show_voters(profile, show_voters=show_voters)
    yield Heading("The first ballots, as understood")
    rows = [
        (str(number), readable(count), profile.spell(profile.rankings[ranking]) or "(set aside)")
        for number, count, ranking in _list_first_rows(profile)
    ]
    yield Table(("Ballot", "Count", "Ranking"), "nnt", rows)

    if profile.weight:
        yield Heading("First choices")
        yield build_bar_table(("Candidate", "Votes"), profile.candidates, profile.outright)
        if tied := profile.weight - sum(profile.outright):
            yield Paragraph(f"Left out here: {plural(tied, 'ballot')} with a tie for first.")
        yield Heading("Ballot lengths")
        yield _build_lengths_table(profile)

    yield Heading("Irregular marks")
    irregular = [(kind, f"{n:,}", first) for kind, (n, first) in reading.irregular.items()]
    if irregular:
        yield Table(("Kind", "Ballots", "First at"), "tnt", irregular)
    else:
        yield Paragraph("None.")


def _build_lengths_table(profile: Profile) -> Table:
    """Return how many ballots rank each number of candidates, with shares and bars."""
    lengths = _count_by_length(profile)
    most = max(lengths.values())
    rows = [
        (str(length), readable(n), format_percent(n / profile.weight), str(float(n / most)))
        for length, n in lengths.items()
    ]
    return Table(("Candidates ranked", "Ballots", "Share", ""), "nnnb", rows)


class InspectedContest(NamedTuple):
    """One of several contests in the files, with its ballots or the reason that it has none."""

    name: str
    profile: Profile | None = None
    """None if no record has the contest, or if there is an error."""
    error: str = ""


def contests_as_json(contests: Sequence[InspectedContest], *, show_voters: bool) -> dict[str, Any]:
    """Return the JSON of `inspect` for several contests, each with its own JSON or its error."""
    listed = []
    for name, profile, error in contests:
        entry: dict[str, Any] = {"error": error}
        if not error:
            entry = contest_as_json(profile or Profile((), [()], []), show_voters=show_voters)
        listed.append({"contest": name, **entry})
    return {"contests": listed}


def build_report_of_contests(
    contests: Sequence[InspectedContest], *, show_voters: bool, pictures: Sequence[Block]
) -> Iterator[Block]:
    """Give the report on several contests: a table of them all, and then each one's own report."""
    yield Headline(plural(len(contests), "contest"), good=not any(c.error for c in contests))
    rows = []
    for name, profile, error in contests:
        if profile:
            sizes = len(profile.candidates), profile.read, profile.counted
            doubts = plural(len(profile.reading.doubts), "doubt") if profile.reading.doubts else ""
            rows.append((name, *(f"{size:,}" for size in sizes), doubts))
        else:
            rows.append((name, "", "", "", "cannot be read" if error else "no ballots"))
    yield Table(("Contest", "Candidates", "Read", "Counted", ""), "tnnnt", rows)
    yield from pictures
    for name, profile, _ in contests:
        if profile:
            yield from build_report(profile, show_voters=show_voters, contest=name)
