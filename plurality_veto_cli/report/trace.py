"""The vetoes: every round of a small count, or the eliminations of a large one."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate

from plurality_veto_cli.names import listing
from plurality_veto_cli.numerals import Amount, plural, readable
from plurality_veto_cli.report.blocks import Block, Heading, Paragraph, Table
from plurality_veto_cli.report.sources import MOST_ROWS, percent
from plurality_veto_cli.result import Result, Rounds, Stages, Steps

_VETO = "In turn, each ballot takes one point from its last choice among those still standing."
_HOW = {
    "plurality-veto": f"Each candidate starts with a point for each first choice. {_VETO} A "
    "candidate at zero is out, and the last one out wins.",
    "k-round": f"Each candidate starts with a point for each first choice. {_VETO} The count "
    "stops early, and the points left are the lottery's tickets.",
    "serial": f"Each candidate starts with a point for each first choice. {_VETO} A candidate at "
    "zero stays in until he is some ballot's last choice. Whoever stands at the end wins.",
    "committee": f"Each ballot gives a point to the set of its top choices. {_VETO} A set at zero "
    "is out, and the last one out is the committee.",
    "chain": "The first voter gives up her own vote. She then cancels a vote for her last choice "
    "among those standing, and the voter who cast it goes next. The last voter's favourite wins.",
    "fractional": "In turn, each row takes its weight from its last choices among those still "
    "standing. A candidate at zero is out, and the last one out wins.",
    "simultaneous": "All the ballots at once wear down their last choices among those standing. A "
    "candidate at zero goes out when he is some ballot's last choice. Whoever stands at the end "
    "wins.",
}


def voter_names(result: Result) -> Callable[[int], str]:
    """How to call a ballot, or a row: by number, with its id where the id says more."""
    profile = result.profile
    voters = profile.ballot_voters if isinstance(result.trace, Rounds) else profile.voters

    def name(index: int) -> str:
        number, voter = str(index + 1), voters[index] if voters else ""
        if voter in ("", number):
            return number
        return f"{number} (id {voter})" if voter.isdigit() else f"{number} ({voter})"

    return name


def widest(texts: Sequence[str] | None, extra: int = 0) -> str:
    return "x" * (max(map(len, texts or [""])) + extra)


def widest_voter(result: Result) -> str:
    voters = result.profile.voters
    return str(result.profile.read) + (widest(voters, len(" (id )")) if voters else "")


def blocks(result: Result, whole: bool) -> Iterator[Block]:
    trace = result.trace
    if isinstance(trace, Rounds) and not trace.vetoed:
        yield Heading("Vetoes", figure="scores")
        yield Paragraph("There are none: the first choices decide.")
        return
    yield Heading("Vetoes", figure="scores")
    yield Paragraph(_HOW[result.rule])
    if isinstance(trace, Stages):
        yield _stages(result, trace, whole)
    elif whole:
        yield _rounds(result, trace) if isinstance(trace, Rounds) else _steps(result, trace)
    else:
        yield from _eliminations(result, trace)


def _events(result: Result) -> dict[int, str]:
    """What to say of each round in which somebody goes out."""
    out: dict[int, list[int]] = {}
    for candidate, round_ in result.eliminations:
        out.setdefault(round_, []).append(candidate)
    events = {}
    for round_, gone in out.items():
        names = listing(result.labels[c] for c in gone)
        verb = "is out" if len(gone) == 1 else "are out"
        if gone[0] in result.survivors:
            verb += " last, and " + ("wins" if len(gone) == 1 else "win")
        events[round_] = f"{names} {verb}" + (" before this veto" * (result.rule == "serial"))
    return events


def _rounds(result: Result, rounds: Rounds) -> Table:
    labels, voter, events = result.labels, voter_names(result), _events(result)
    scores = list(map(int, result.scores))
    if rounds.chained:
        scores[rounds.supports[rounds.order[0]]] -= 1
    scored = [c for c, score in enumerate(scores) if score]
    # Every score gets a column if they fit; otherwise a row shows the one that changed.
    shown = scored if sum(len(labels[c]) + 2 for c in scored) <= 28 else []

    def rows() -> Iterator[Sequence[str]]:
        for turn, vetoed in enumerate(rounds.vetoed):
            scores[vetoed] -= 1
            note = events.get(turn + 1, "")
            if (tied := rounds.tie_sizes[turn]) > 1:
                note = f"tie of {tied} settled" + (f"; {note}" if note else "")
            left = [str(scores[c]) for c in shown or [vetoed]]
            yield str(turn + 1), voter(rounds.order[turn]), labels[vetoed], *left, note

    left = [labels[c] for c in shown] or ["Left"]
    titles = ("Round", "Ballot", "Vetoes", *left, "")
    number = str(len(rounds.vetoed))
    hint = [number, widest_voter(result), widest(labels), *[number] * len(left), "x" * 30]
    return Table(titles, "ntt" + "n" * len(left) + "t", rows(), hint if len(number) > 3 else None)


def _steps(result: Result, trace: Steps) -> Table:
    labels, voter, events = result.labels, voter_names(result), _events(result)
    scores: list[Amount] = list(result.scores)

    def rows() -> Iterator[Sequence[str]]:
        for number, (row, vetoed, amount) in enumerate(trace.steps, 1):
            for candidate in vetoed:
                scores[candidate] -= amount
                note = events.get(number, "") if candidate == vetoed[-1] else ""
                note = note or (f"tie of {len(vetoed)} split" if vetoed[1:] else "")
                taken = readable(amount), readable(scores[candidate])
                yield str(number), voter(row), labels[candidate], *taken, note

    number, amount = str(len(trace.steps)), readable(result.profile.weight) + "≈.00"
    hint = [number, widest_voter(result), widest(labels), amount, amount, "x" * 20]
    titles = ("Step", "Row", "Vetoes", "By", "Left", "")
    return Table(titles, "nttnnt", rows(), hint if len(number) > 3 else None)


def _stages(result: Result, trace: Stages, whole: bool) -> Table:
    events, labels = _events(result), result.labels
    ends = accumulate(stage.duration for stage in trace.stages)
    rows = []
    for number, (stage, end) in enumerate(zip(trace.stages, ends, strict=True), 1):
        event = events.get(number) or "a score reaches zero"
        if number == len(trace.stages):
            event = f"{listing(result.winners)} {'stand' if result.tie else 'stands'} at the end"
        most = f"{labels[stage.leader]} {readable(stage.lead)}" if end < 1 else ""
        rows.append((str(number), percent(end), event, most))
    return Table(
        ("Stage", "Ends at", "Then", "Highest score left"),
        "nntt",
        rows[0 if whole else -MOST_ROWS :],
    )


def _eliminations(result: Result, trace: Rounds | Steps) -> Iterator[Block]:
    voter = voter_names(result)
    out = [(candidate, round_) for candidate, round_ in result.eliminations if round_]
    if isinstance(trace, Rounds):
        unit, who, length, turn_of = "round", "ballot", len(trace.vetoed), trace.order.__getitem__
        tied = len(trace.tie_sizes) - trace.tie_sizes.count(0) - trace.tie_sizes.count(1)
    else:
        unit, who, length = "step", "row", len(trace.steps)
        turn_of = [step.row for step in trace.steps].__getitem__
        tied = sum(len(step.vetoed) > 1 for step in trace.steps)
    most = MOST_ROWS // 3 if result.rule == "committee" else MOST_ROWS
    rows = [
        (
            f"{round_:,}",
            voter(turn_of(round_ - 1)),
            result.labels[c] + " (wins)" * (c in result.survivors),
        )
        for c, round_ in out[-most:]
    ]
    if rows:
        yield Table((unit.title(), f"By {who}", "Goes out"), "ntt", rows)
    shown = (
        "only the eliminations"
        if len(out) <= most
        else f"the last {most} of {len(out):,} eliminations"
    )
    yield Paragraph(
        f"Of {plural(length, unit)}, {tied:,} settled a tie for last choice. "
        + (f"This shows {shown}" if rows else "Nobody went out")
        + f"; --trace full shows every {unit}."
    )
