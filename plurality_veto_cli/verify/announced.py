"""Whether a result, already found sound, was counted as the election file and the seed say."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from plurality_veto_cli import names
from plurality_veto_cli.ballots.source import File, Given
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.options import REPEATABLE, STEERING, Options, ReadOptions, as_flags, flag
from plurality_veto_cli.profile import Profile
from plurality_veto_cli.reading import read_sources
from plurality_veto_cli.verify import Verdict
from plurality_veto_cli.verify.claims import require

Difference = tuple[str, Any, Any]
"""An option, its value in the result, and its value as announced."""
_LOTTERIES = ("k-round", "random-dictatorship")


class Announced:
    def __init__(self, file: File | None, seed: str | None) -> None:
        self._options, self._seed = None, seed
        if file is not None:
            from plurality_veto_cli.reading.election_file import with_flags

            self._options = Options.of(with_flags(file, {} if seed is None else {"seed": seed}))
            self._seed = self._options.counting.seed

    def check(
        self, verdict: Verdict, reading: ReadOptions, sources: Sequence[Given], profile: Profile
    ) -> None:
        found: list[Difference] = []
        if self._options:
            found += _in_counting(verdict, self._options, profile)
            found += _in_reading(reading, self._options.reading, sources, profile)
        self._conclude(verdict, found)

    def check_live(self, verdict: Verdict, candidates: Sequence[str]) -> None:
        found: list[Difference] = []
        if options := self._options:
            roster = options.reading.candidates or candidates
            found.append(("rule", verdict.rule, options.rule or verdict.rule))
            found.append(("order", verdict.options["order"], options.counting.order or "file"))
            if _plain("candidates", roster) != _plain("candidates", candidates):
                found.append(("candidates", candidates, roster))
        self._conclude(verdict, found)

    def _conclude(self, verdict: Verdict, found: list[Difference]) -> None:
        recorded = verdict.options
        if self._seed is not None:
            found.append(("seed", recorded.get("seed"), self._seed))
            found.append(("draw", "draw" in recorded, verdict.rule in _LOTTERIES))
        elif self._options and "seed" in recorded:
            verdict.doubts.append(
                f"The seed {names.unmistakable(recorded['seed'])} is taken on trust. Check it "
                "with --seed."
            )
        differences = [
            _worded(*difference) for difference in found if difference[1] != difference[2]
        ]
        require(not differences, f"options: not counted as announced. {' '.join(differences)}")
        if self._options:
            verdict.checks.append("It was counted as the election file says.")
        if self._seed is not None:
            verdict.checks.append(f"Its seed is {names.unmistakable(self._seed)}.")


def _worded(name: str, recorded: Any, announced: Any) -> str:
    if name in ("draw", "order_file"):
        return {"draw": "No winner was drawn.", "order_file": "The order is not the order file's."}[
            name
        ]

    def typed(value: Any) -> str:
        given = value is not None and value is not False and value not in ((), [], {})
        return names.exposed(" ".join(as_flags({name: value}))) if given else f"no {flag(name)}"

    return f"The result has {typed(recorded)}, where {typed(announced)} was announced."


def _plain(name: str, value: Any) -> Any:
    """Without the differences that make none, of order and of letter case."""
    if name == "alias":
        return {names.key(old): names.tidy(new) for old, new in value.items()}
    return set(map(names.key, value)) if name in (*REPEATABLE, "candidates") else value


def _in_reading(
    recorded: ReadOptions, announced: ReadOptions, sources: Sequence[Given], profile: Profile
) -> Iterator[Difference]:
    """An option that stands in for detection may differ, so long as the ballots do not."""
    announced = replace(announced, by=recorded.by)
    found = [
        (name, value, getattr(announced, name))
        for name, value in vars(recorded).items()
        if _plain(name, value) != _plain(name, getattr(announced, name))
    ]
    strict = [difference for difference in found if difference[0] not in (*STEERING, "candidates")]
    refused = any(doubt.stops for doubt in profile.reading.doubts)
    if refused and not announced.accept_reading:
        yield "accept_reading", True, False
    if found and not strict:
        with suppress(InputError):
            again = read_sources(sources, announced)
            again.reading.fields = profile.reading.fields
            if again.same_ballots(profile):
                return
    yield from strict or found


def _in_counting(verdict: Verdict, options: Options, profile: Profile) -> Iterator[Difference]:
    recorded, given = verdict.options, options.counting
    yield "rule", verdict.rule, options.rule or "plurality-veto"
    if options.order_file is None:
        yield "order", recorded.get("order", "file"), given.order or "file"
    else:
        yield "order_file", _is_that_order(verdict, options.order_file, profile), True
    if given.tie_order is None:
        yield "tie_order", recorded.get("tie_order"), None
        if "tie_order" not in recorded:
            yield "ties", recorded["ties"], given.ties or "share"
    else:
        listed = _spelt(given.tie_order, profile)
        yield "tie_order", recorded.get("tie_order"), [n for n in listed if n in profile.candidates]

    seats = given.seats or (profile.reading.seats if "seats" in recorded else None)
    yield "seats", recorded.get("seats"), seats
    yield "q", recorded.get("q"), given.q or (seats and seats // 2 + 1)
    yield "rounds", recorded.get("rounds"), _rounds(given.rounds, profile)
    if "start" in recorded or given.start is not None:
        yield "start", recorded.get("start"), _start(given.start, profile)
    if not _are_those_scores(recorded.get("scores", "plurality"), given.scores, profile):
        scores = recorded.get("scores", "plurality")
        typed = scores if isinstance(scores, str) else [f"{n}={s}" for n, s in scores.items()]
        yield "scores", typed, given.scores or "plurality"


def _spelt(typed: Sequence[str], profile: Profile) -> list[str]:
    """Names as the result has them."""
    find = names.Lookup(profile.candidates)
    return [name if (c := find.get(name)) is None else profile.candidates[c] for name in typed]


def _is_that_order(verdict: Verdict, file: str, profile: Profile) -> bool:
    from plurality_veto_cli.reading.order_file import read_order

    listed, recorded = read_order(file, profile, verdict.rule == "fractional"), verdict.options
    order = recorded.get("order_list")
    if order is None or order != listed.ballots[: len(order)]:
        return False
    named = (recorded.get("vetoes"), listed.vetoes and listed.vetoes[: len(order)])
    mine, theirs = (
        [v and names.key(names.restore(v)) for v in n or [None] * len(order)] for n in named
    )
    return mine == theirs


def _rounds(given: int | str | None, profile: Profile) -> object:
    with suppress(ValueError, ZeroDivisionError):
        text = str(given).strip()
        share = text.endswith("%") and text[:-1].strip().replace(".", "").isdigit()
        return int(Fraction(text[:-1]) * profile.counted / 100) if share else int(text)
    return given


def _start(given: int | str | None, profile: Profile) -> object:
    if given is None:
        return profile.counted_ballots[0] + 1
    ids = list(map(names.key, profile.ballot_voters or ()))
    text = names.key(str(given))
    return int(text) if text.isdecimal() else ids.index(text) + 1 if text in ids else given


def _are_those_scores(
    recorded: Any, given: str | Mapping[str, Any] | None, profile: Profile
) -> bool:
    if isinstance(recorded, str) or not isinstance(given, str):
        return bool(recorded == (given or "plurality"))
    with suppress(ValueError, ZeroDivisionError):
        typed, _, points = zip(
            *(entry.rpartition("=") for entry in names.record(given)), strict=True
        )
        scores = dict(zip(_spelt(typed, profile), map(Fraction, points), strict=True))
        return {n: s for n, s in scores.items() if s} == {
            n: Fraction(s) for n, s in recorded.items() if s != "0"
        }
    return False
