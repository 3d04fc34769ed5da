"""How the files were read, and where every ballot went."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import Amount, for_json, plural, readable
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.report import sources
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table

_FIRST = 5


def _lengths(profile: Profile) -> dict[int, Amount]:
    lengths: dict[int, Amount] = defaultdict(int)
    for ranking, weight in zip(profile.rankings, profile.totals, strict=True):
        if weight:
            lengths[sum(map(len, ranking))] += weight
    return dict(sorted(lengths.items()))


def _first_rows(profile: Profile) -> Iterator[tuple[int, Amount, int]]:
    """Each row's first ballot number, its count or weight, and its ranking."""
    number = 1
    for row, ranking in enumerate(profile.rows[:_FIRST]):
        yield number, profile.weights[row] if profile.weights else 1, ranking
        number += profile.counts[row] if profile.counts else 1


def plans_as_json(profile: Profile) -> dict[str, Any]:
    """All that can be said where a doubt stops the count."""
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
        "doubts": [doubt._asdict() for doubt in reading.doubts],
    }


def as_json(profile: Profile) -> dict[str, Any]:
    reading, names = profile.reading, profile.candidates
    return {
        **plans_as_json(profile),
        "title": reading.title,
        "seats": reading.seats,
        "options": reading.options,
        "candidates": list(names),
        "withdrawn": reading.withdrawn,
        "ballots": {
            "read": profile.read,
            "counted": profile.counted,
            "set_aside": reading.set_aside,
        },
        "first_ballots": [
            {
                "ballot": number,
                "count": for_json(count),
                "ranking": [[names[c] for c in tier] for tier in profile.rankings[ranking]],
            }
            for number, count, ranking in _first_rows(profile)
        ],
        "first_choices": dict(zip(names, map(for_json, profile.outright), strict=True)),
        "tied_first": for_json(profile.weight - sum(profile.outright)),
        "lengths": {str(length): for_json(n) for length, n in _lengths(profile).items()},
        "irregular": {kind: found._asdict() for kind, found in reading.irregular.items()},
        "marks_discarded": reading.marks_discarded,
        "notes": profile.notes,
    }


def _plans(profile: Profile) -> Iterator[Block]:
    for source in profile.reading.inputs:
        yield Heading(source.name)
        facts, plan = [("SHA-256", source.sha256)], source.plan or {}
        # Columns that find the paper are read only for an audit or a breakdown.
        roles = [title for what, title in source.read_as.items() if what.endswith(" column")]
        for what, value in source.read_as.items():
            value = [v for v in value if v not in roles] if what == "ignored columns" else value
            text = listing(value, 60) or "none" if isinstance(value, list) else value
            facts.append((what.capitalize().replace(" columns", "").replace(" column", ""), text))
        for label, name in (("No mark", "no_mark"), ("Overvote", "overvote")):
            words = [word for word in plan.get(name, ()) if word]
            facts += [(label, ", ".join(words))] * bool(words)
        yield Facts([*facts, ("Evidence", "; ".join(source.evidence))])


def stopped(profile: Profile) -> Iterator[Block]:
    yield Headline("These ballots cannot be counted as they are read", good=False)
    yield from sources.doubts(profile)
    yield from _plans(profile)


def blocks(profile: Profile) -> Iterator[Block]:
    reading = profile.reading
    yield Headline(
        f"{plural(profile.read, 'ballot')}, {plural(len(profile.candidates), 'candidate')}"
    )
    yield from sources.doubts(profile)
    yield from _plans(profile)

    yield Heading("Where the ballots went")
    facts = [
        fact for fact in sources.facts(profile) if fact[0] in ("Options", "Withdrawn", "Ballots")
    ]
    facts[:0] = [("Title", reading.title)] * bool(reading.title)
    facts += [("Seats", str(reading.seats))] * (reading.seats > 1)
    yield Facts(facts + [("Doubts", "none")] * (not reading.doubts))

    yield Heading("The first ballots, as understood")
    rows = [
        (str(number), readable(count), profile.spell(profile.rankings[ranking]) or "(set aside)")
        for number, count, ranking in _first_rows(profile)
    ]
    yield Table(("Ballot", "Count", "Ranking"), "nnt", rows)

    if profile.weight:
        yield Heading("First choices")
        yield sources.bars(("Candidate", "Votes"), profile.candidates, profile.outright)
        if tied := profile.weight - sum(profile.outright):
            yield Paragraph(f"Left out here: {plural(tied, 'ballot')} with a tie for first.")
        yield Heading("Ballot lengths")
        lengths = _lengths(profile)
        most = max(lengths.values())
        yield Table(
            ("Candidates ranked", "Ballots", "Share", ""),
            "nnnb",
            [
                (
                    str(length),
                    readable(n),
                    sources.percent(n / profile.weight),
                    str(float(n / most)),
                )
                for length, n in lengths.items()
            ],
        )

    yield Heading("Irregular marks")
    found = [(kind, f"{n:,}", first) for kind, (n, first) in reading.irregular.items()]
    yield Table(("Kind", "Ballots", "First at"), "tnt", found) if found else Paragraph("None.")
