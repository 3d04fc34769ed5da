"""Whether a result, already found sound, was counted as the election file and the seed say."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker.core.ballots import Ballots
from plurality_veto_cli.checker.core.claims import FalseClaim, require
from plurality_veto_cli.documents.election_file import ElectionFile
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.counting import (
    COUNTING,
    DEFAULT_DEAD_HEAT,
    DEFAULT_ORDER,
    DEFAULT_SCORES,
    DEFAULT_TIES,
)
from plurality_veto_cli.options.declaring import flag
from plurality_veto_cli.options.election import OPTIONS, Options, as_flags
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.reading.pipeline import read_sources, same_ballots
from plurality_veto_cli.reading.sources.files import InputFile, open_file
from plurality_veto_cli.text import names

Difference = tuple[str, Any, Any]
"""An option, its value in the result, and its value as announced."""


_COMPARED_ABOVE = {
    "order",
    "seed",
    "ties",
    "tie_order",
    "seats",
    "q",
    "rounds",
    "flow",
    "start",
    "scores",
    "places",
    "none_of_the_above",
    "dead_heat",
}
"""The options that have several spellings. Any other must be equal as it stands."""


def as_announced(file: ElectionFile, result: Mapping[str, Any], seed: str | None) -> Options:
    """What the file says of the result's contest."""
    typed = {} if seed is None else {"seed": seed}
    if not file.entries:
        return Options.of(file.with_flags(typed))
    plans = result.get("reading")
    sources = [result["options"], *(plans if type(plans) is list else ())]
    known_as = [source.get("contest") for source in sources if type(source) is dict]
    titles = [title for title in known_as if type(title) is str]
    whole = [
        c
        for title in titles[::-1]
        for c in file.contests
        if names.comparison_key(c) == names.comparison_key(title)
    ]
    for title in (*whole, *titles, None):
        try:
            contest = file.entry_for(title)["contest"]
        except InputError:
            continue
        return Options.of(file.with_flags({**typed, "contest": contest}))
    raise FalseClaim("options: not counted as announced. The election file has no such contest.")


class Announcement:
    def __init__(self, options: Options | None, seed: str | None, seed_flag: str) -> None:
        self._options, self._seed_flag = options, seed_flag
        self._seed = options.counting.seed if options else seed

    def check(
        self,
        verdict: Verdict,
        reading: ReadOptions,
        sources: Sequence[InputFile],
        profile: Profile,
        ballots: Ballots,
    ) -> None:
        found: list[Difference] = []
        if self._options:
            found += differences_in_counting(verdict, self._options, profile, ballots)
            found += differences_in_reading(reading, self._options.reading, sources, profile)
            found += differences_in_roll(reading, self._options)
        self._conclude(verdict, found)

    def check_published(
        self,
        verdict: Verdict,
        reading: Mapping[str, Any] | None,
        profile: Profile,
        ballots: Ballots,
    ) -> None:
        """Check a published result. `reading` is how its ballots are said to have been made.

        `profile` has those ballots, with the voters' ids if the originals are at hand.
        """
        found: list[Difference] = []
        if options := self._options:
            found += differences_in_counting(verdict, options, profile, ballots)
            found += differences_in_candidates(options.reading, profile)
            if reading is not None:
                found += differences_in_published_reading(reading, options)
        self._conclude(verdict, found)

    def check_live(self, verdict: Verdict, candidates: Sequence[str]) -> None:
        found: list[Difference] = []
        if options := self._options:
            roster = options.reading.candidates or candidates
            found.append(("rule", verdict.rule, options.rule or verdict.rule))
            found.append(
                ("order", verdict.options["order"], options.counting.order or DEFAULT_ORDER)
            )
            if comparable("candidates", roster) != comparable("candidates", candidates):
                found.append(("candidates", candidates, roster))
        self._conclude(verdict, found)

    def _conclude(self, verdict: Verdict, found: list[Difference]) -> None:
        recorded = verdict.options
        if self._seed is not None:
            found.append(("seed", recorded.get("seed"), self._seed))
            found.append(("draw", "draw" in recorded, RULES[verdict.rule].is_lottery))
        elif self._options and "seed" in recorded:
            verdict.doubts.append(
                f"The seed {names.unmistakable_seed(recorded['seed'])} is taken on trust. Check it "
                f"with {self._seed_flag}."
            )
        differences = dict.fromkeys(
            _describe_difference(*difference)
            for difference in found
            if difference[1] != difference[2]
        )
        require(not differences, f"options: not counted as announced. {' '.join(differences)}")
        if self._options:
            verdict.checks.append("It was counted as the election file says.")
        if self._seed is not None:
            verdict.checks.append(f"Its seed is {names.unmistakable_seed(self._seed)}.")


def _describe_difference(name: str, recorded: Any, announced: Any) -> str:
    if name == "draw":
        return "No winner was drawn."
    if name == "roll":
        return "The roll is not the one that was announced."
    if name == "order_file":
        return "The order is not the order file's."

    def typed(value: Any) -> str:
        given = value is not None and value is not False and value not in ((), [], {})
        return (
            names.with_invisibles_escaped(" ".join(as_flags({name: value})))
            if given
            else f"no {flag(name)}"
        )

    return f"The result has {typed(recorded)}, where {typed(announced)} was announced."


def comparable(name: str, value: Any) -> Any:
    """Without the differences that make none, of order and of letter case."""
    if name == "alias":
        return {names.comparison_key(old): names.tidy(new) for old, new in value.items()}
    if OPTIONS[name].is_repeatable or name == "candidates":
        return set(map(names.comparison_key, value))
    return value


def differences_in_reading(
    recorded: ReadOptions, announced: ReadOptions, sources: Sequence[InputFile], profile: Profile
) -> Iterator[Difference]:
    """An option that stands in for detection may differ, so long as the ballots do not."""
    announced = replace(announced, by=recorded.by, roll=recorded.roll)
    found = [
        (name, value, getattr(announced, name))
        for name, value in vars(recorded).items()
        if name != "roll" and comparable(name, value) != comparable(name, getattr(announced, name))
    ]
    strict = [d for d in found if not (OPTIONS[d[0]].steers_detection or d[0] == "candidates")]
    refused = any(doubt.stops for doubt in profile.reading.doubts)
    if refused and not announced.accept_reading:
        yield "accept_reading", True, False
    if found and not strict and not sources:
        raise InputError(
            f"The election file and the profile differ in {flag(found[0][0])}, and only the files "
            "can show whether that matters. Give those, or read the ballots as announced."
        )
    if found and not strict:
        with suppress(InputError):
            again = read_sources(sources, announced)
            again.reading.fields = profile.reading.fields
            if same_ballots(again, profile):
                return
    yield from strict or found


def differences_in_roll(recorded: ReadOptions, announced: Options) -> Iterator[Difference]:
    """The observer may have the roll under another name, or only the announced one."""
    yield "roll", recorded.roll is not None, announced.roll is not None
    if recorded.roll and announced.roll and os.path.isfile(announced.roll):
        with open_file(announced.roll) as source:
            yield "roll", recorded.roll.sha256, source.sha256


def differences_in_published_reading(
    recorded: Mapping[str, Any], options: Options
) -> Iterator[Difference]:
    """What stands in for detection can be checked only against the originals."""
    announced, usual = options.reading, ReadOptions()
    yield "roll", "roll" in recorded, options.roll is not None
    for name, declared in READING.items():
        if not (declared.steers_detection or name in ("candidates", "by")):
            mine, theirs = recorded.get(name, getattr(usual, name)), getattr(announced, name)
            if comparable(name, mine) != comparable(name, theirs):
                yield name, mine, theirs


def differences_in_candidates(announced: ReadOptions, profile: Profile) -> Iterator[Difference]:
    """Compare what cleaned ballots still show of the options under which they were read."""
    standing = comparable("candidates", profile.candidates)
    struck = comparable("withdraw", announced.withdraw)
    if standing & struck:
        yield "withdraw", [], announced.withdraw
    if announced.candidates and standing != comparable("candidates", announced.candidates) - struck:
        yield "candidates", profile.candidates, announced.candidates
    yield "peers", profile.peers, announced.peers


def differences_in_counting(
    verdict: Verdict, options: Options, profile: Profile, ballots: Ballots
) -> Iterator[Difference]:
    recorded, given = verdict.options, options.counting
    yield "rule", verdict.rule, options.rule_name
    if options.order_file is None:
        yield "order", recorded.get("order", DEFAULT_ORDER), given.order or DEFAULT_ORDER
    else:
        yield (
            "order_file",
            _is_that_order(verdict, options.order_file, profile.voters, ballots),
            True,
        )
    if given.tie_order is None:
        yield "tie_order", recorded.get("tie_order"), None
        if "tie_order" not in recorded:
            yield "ties", recorded["ties"], given.ties or DEFAULT_TIES
    else:
        listed = _as_spelt_in(given.tie_order, profile)
        yield "tie_order", recorded.get("tie_order"), [n for n in listed if n in profile.candidates]

    seats = given.seats or (profile.reading.seats if "seats" in recorded else None)
    yield "seats", recorded.get("seats"), seats
    yield "q", recorded.get("q"), given.q or (seats and seats // 2 + 1)
    yield "rounds", recorded.get("rounds"), _announced_rounds(given.rounds, ballots.counted)
    yield "flow", recorded.get("flow"), given.flow and _as_spelt_in([given.flow], profile)[0]
    if "start" in recorded or given.start is not None:
        yield "start", recorded.get("start"), _announced_start(given.start, profile.voters, ballots)
    if not _are_those_scores(recorded.get("scores", DEFAULT_SCORES), given.scores, profile):
        scores = recorded.get("scores", DEFAULT_SCORES)
        typed = scores if isinstance(scores, str) else [f"{n}={s}" for n, s in scores.items()]
        yield "scores", typed, given.scores or DEFAULT_SCORES
    yield "places", recorded.get("places", 1), given.places or 1
    yield (
        "dead_heat",
        recorded.get("dead_heat", DEFAULT_DEAD_HEAT),
        given.dead_heat or DEFAULT_DEAD_HEAT,
    )
    yield from _none_of_the_above(verdict, given.none_of_the_above, profile)
    for name in sorted(COUNTING.keys() - _COMPARED_ABOVE):
        yield name, recorded.get(name), getattr(given, name)


def _none_of_the_above(
    verdict: Verdict, announced: str | None, profile: Profile
) -> Iterator[Difference]:
    """Compare the choice that takes no seat, which the contest may spell in its own way.

    A stored result may have taken such a spelling for a person. That is no fault unless it won.
    """
    recorded = verdict.options.get("none_of_the_above")
    nobody = names.spelt_alike(announced, profile.candidates) if announced else None
    is_spelt_otherwise = (
        announced and nobody and names.comparison_key(announced) != names.comparison_key(nobody)
    )
    has_won = nobody in (*verdict.elected, *verdict.undecided)
    if recorded is not None or has_won or not is_spelt_otherwise:
        yield "none_of_the_above", recorded, nobody


def _as_spelt_in(typed: Sequence[str], profile: Profile) -> list[str]:
    """Names as the result has them."""
    find = names.Lookup(profile.candidates)
    return [name if (c := find.get(name)) is None else profile.candidates[c] for name in typed]


def _is_that_order(
    verdict: Verdict, file: str, voters: Sequence[str] | None, ballots: Ballots
) -> bool:
    from plurality_veto_cli.documents.order_file import read_order

    if RULES[verdict.rule].goes_by_row:
        counted = ballots.counted_rows
    else:
        voters, counted = voters and ballots.by_ballot(voters), ballots.counted_ballots
    listed, remarks = read_order(file, voters, counted, ballots.names)
    verdict.doubts += remarks.doubts
    recorded = verdict.options
    order = recorded.get("order_list")
    if order is None or order != listed.ballots[: len(order)]:
        return False

    def as_keys(vetoes: Sequence[str | None] | None) -> list[str | None]:
        named = vetoes or [None] * len(order)
        return [name and names.comparison_key(names.restore(name)) for name in named[: len(order)]]

    return as_keys(recorded.get("vetoes")) == as_keys(listed.vetoes)


def _announced_rounds(given: int | str | None, counted: int) -> object:
    with suppress(ValueError, ZeroDivisionError):
        text = str(given).strip()
        share = text.endswith("%") and text[:-1].strip().replace(".", "").isdigit()
        return int(Fraction(text[:-1]) * counted / 100) if share else int(text)
    return given


def _announced_start(
    given: int | str | None, voters: Sequence[str] | None, ballots: Ballots
) -> object:
    if given is None:
        return ballots.counted_ballots[0] + 1
    text = names.comparison_key(str(given))
    if text.isdecimal():
        return int(text)
    ids = list(map(names.comparison_key, ballots.by_ballot(voters or ())))
    return ids.index(text) + 1 if text in ids else given


def _are_those_scores(
    recorded: Any, given: str | Mapping[str, Any] | None, profile: Profile
) -> bool:
    if isinstance(recorded, str) or not isinstance(given, str):
        return bool(recorded == (given or DEFAULT_SCORES))
    with suppress(ValueError, ZeroDivisionError):
        typed, _, points = zip(
            *(entry.rpartition("=") for entry in names.parse_record(given)), strict=True
        )
        scores = dict(zip(_as_spelt_in(typed, profile), map(Fraction, points), strict=True))
        return {n: s for n, s in scores.items() if s} == {
            n: Fraction(s) for n, s in recorded.items() if s != "0"
        }
    return False
