"""The trace as CSV, a row a round. It can be given back as an order file."""

from collections.abc import Iterator

from plurality_veto_cli.names import csv_cell
from plurality_veto_cli.numerals import Amount, exact
from plurality_veto_cli.result import Result, Rounds, Stages, Steps

_COLUMNS = "round,ballot,vetoes,cancels,score_left"


def lines(result: Result) -> Iterator[str]:
    cells, trace = list(map(csv_cell, result.labels)), result.trace
    if isinstance(trace, Rounds):
        return _rounds(result, trace, cells)
    return (
        _steps(result, trace, cells) if isinstance(trace, Steps) else _stages(result, trace, cells)
    )


def _rounds(result: Result, rounds: Rounds, cells: list[str]) -> Iterator[str]:
    yield f"{_COLUMNS},tied\n"
    scores = list(map(int, result.scores))
    if rounds.chained:
        scores[rounds.supports[rounds.order[0]]] -= 1
    turns = zip(rounds.vetoed, rounds.order, rounds.cancels, rounds.tie_sizes, strict=False)
    for round_, (vetoed, ballot, partner, tied) in enumerate(turns, 1):
        scores[vetoed] = left = scores[vetoed] - 1
        yield f"{round_},{ballot + 1},{cells[vetoed]},{partner + 1},{left},{tied or 1}\n"


def _steps(result: Result, trace: Steps, cells: list[str]) -> Iterator[str]:
    """`ballot` is a row of the file. It cancels an amount of score, not one other ballot."""
    yield f"{_COLUMNS},tied,amount\n"
    scores: list[Amount] = list(result.scores)
    for step, (row, vetoed, amount) in enumerate(trace.steps, 1):
        for c in vetoed:
            scores[c] -= amount
            yield f"{step},{row + 1},{cells[c]},,{exact(scores[c])},{len(vetoed)},{exact(amount)}\n"


def _stages(result: Result, trace: Stages, cells: list[str]) -> Iterator[str]:
    """`round` is a stage. All ballots act at once, so none is named."""
    yield f"{_COLUMNS},amount,duration\n"
    scores: list[Amount] = list(result.scores)
    for number, stage in enumerate(trace.stages, 1):
        length, duration = stage.duration / stage.unit, exact(stage.duration)
        for c, rate in sorted(stage.rates.items()):
            scores[c] -= (taken := rate * length)
            yield f"{number},,{cells[c]},,{exact(scores[c])},{exact(taken)},{duration}\n"
