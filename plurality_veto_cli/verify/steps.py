"""The steps of a check: the files, the accounting, the rule's own claims, and nothing left over."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from plurality_veto_cli import progress
from plurality_veto_cli.ballots import journal, strict_json
from plurality_veto_cli.ballots.source import File, Folder, Given, Source, open_all, open_file
from plurality_veto_cli.detect.encoding import as_text
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.reading import effects
from plurality_veto_cli.verify import (
    Verdict,
    breakdown,
    committee,
    fractional,
    live,
    lottery,
    plans,
    simultaneous,
    whole,
)
from plurality_veto_cli.verify.announced import Announced
from plurality_veto_cli.verify.claims import Fields, Wrong, expect, require, shown
from plurality_veto_cli.verify.election import Election

FORMAT = 1
CHECKS: dict[str, Callable[[Election, Fields], None]] = {
    "plurality-veto": whole.plurality_veto,
    "fractional": fractional.fractional,
    "k-round": lottery.k_round,
    "random-dictatorship": lottery.random_dictatorship,
    "committee": committee.committee,
    "chain": whole.chain,
    "serial": whole.serial,
    "simultaneous": simultaneous.simultaneous,
}


@dataclass
class Checked:
    certificate: Mapping[str, Any]
    label: str
    sha256: str
    verdict: Verdict = field(default_factory=Verdict)
    election: Election | None = None
    """None for a live vote, or where the ballots could not be read."""


def check(
    result: Mapping[str, Any] | File,
    files: Sequence[File],
    election_file: File | None = None,
    seed: str | None = None,
    paper: bool = False,
) -> Checked:
    """Input that cannot be checked at all is an `InputError`."""
    if [result, election_file, *files].count("-") > 1:
        raise InputError("Standard input (-) can be read only once.")
    checked, announced = _load(result), Announced(election_file, seed)
    claims, verdict = Fields(checked.certificate), checked.verdict
    with open_all(files) as sources:
        try:
            claims.expect("format", FORMAT)
            verdict.rule, verdict.options = claims.take("rule", str), claims.take("options", dict)
            options = Fields(verdict.options, "options.")
            verdict.checks += _check_inputs(claims.take("inputs", list), sources)
            if isinstance(sources[0], Source) and sources[0].rewound().read(10) == journal.START:
                _check_journal(sources, claims, options, announced, verdict)
            else:
                _check_count(sources, claims, options, announced, checked, paper)
        except Wrong as wrong:
            verdict.problem = str(wrong)
        else:
            verdict.verified, verdict.winners = True, checked.certificate["winners"]
            verdict.checks.append(_guarantee(checked.certificate["guarantee"]))
    return checked


def _check_count(
    sources: Sequence[Given],
    claims: Fields,
    options: Fields,
    announced: Announced,
    checked: Checked,
    paper: bool,
) -> None:
    verdict = checked.verdict
    require(verdict.rule in CHECKS, f"rule: there is no rule {shown(verdict.rule)}.")
    given: Any = {
        f.name: options.take(f.name, object) for f in fields(ReadOptions) if f.name in options
    }
    recorded = claims.take("reading", list) if "reading" in claims else None
    try:
        reading = ReadOptions(**given)
        profile, cautions = plans.reread(sources, reading, recorded, paper)
        verdict.notes, verdict.effects = profile.notes, effects.of(profile, sources, reading)
        verdict.doubts = [*cautions, *(doubt.text for doubt in profile.reading.doubts)]
        profile.require_ballots()

        read, counted, aside = profile.read, profile.counted, profile.reading.set_aside
        claims.expect("ballots", {"read": read, "counted": counted, "set_aside": aside})
        if profile.reading.marks_discarded:
            claims.expect("marks_discarded", profile.reading.marks_discarded)
        verdict.checks.append(
            f"{plural(read, 'ballot')} read = {counted:,} counted + {read - counted:,} set aside."
        )
        checked.election = Election(profile, options)
        with progress.watch("Checking the count"):
            CHECKS[verdict.rule](checked.election, claims)
    except InputError as error:
        raise Wrong(f"options: the ballots cannot be counted as recorded. {error}") from None
    verdict.checks.append("The first choices, vetoes, eliminations and outcome follow the rule.")
    verdict.checks.append(
        "Every pair of the rounds run holds for every candidate with a chance."
        if "probabilities" in claims
        else "The matching is perfect, and every pair holds."
    )
    if reading.by is not None:
        breakdown.check(checked.election, claims, splits="scores" in options)
        verdict.checks.append("Every line of the breakdown is right.")
    _nothing_else(claims, options)
    announced.check(verdict, reading, sources, profile)


def _nothing_else(claims: Fields, options: Fields) -> None:
    options.finish()
    claims.finish()


def _load(result: Mapping[str, Any] | File) -> Checked:
    label, sha256, certificate = "The result", "", result
    if not isinstance(result, Mapping):
        with open_file(result) as source:
            label, sha256, certificate = (
                source.label,
                source.sha256,
                strict_json.load(as_text(source)),
            )
    if not isinstance(certificate, Mapping) or not {"format", "matching"} & certificate.keys():
        raise InputError(f"{label}: this is not a result. Make one with tabulate --format json.")
    if certificate.get("format") not in (FORMAT, str(FORMAT), None):
        raise InputError(
            f"{label}: this result is in format {shown(certificate['format'])}, and this release "
            f"knows only format {FORMAT}. A newer release is needed to check it."
        )
    return Checked(certificate, label, sha256)


def _check_inputs(inputs: list[Any], sources: Sequence[Given]) -> list[str]:
    files = plural(len(inputs), "file")
    require(len(inputs) == len(sources), f"inputs: the result is for {files}, not {len(sources)}.")
    checks = []
    for index, (claimed, source) in enumerate(zip(inputs, sources, strict=True)):
        # The hash identifies a file; it may have been renamed, or come through a pipe.
        name, sha256 = map(claimed.get, ("name", "sha256")) if type(claimed) is dict else (0, 0)
        name = name if isinstance(name, str) else source.name
        if not (isinstance(source, Folder) and any(sha256 == known for known in source.hashes())):
            sha256 = source.sha256
        expect(f"inputs[{index}]", claimed, {"name": name, "sha256": sha256})
        known_as = "" if name == source.name else f', which the result calls "{name}",'
        checks.append(f"{source.label}{known_as} has the recorded SHA-256.")
    return checks


def _check_journal(
    sources: Sequence[Given],
    claims: Fields,
    options: Fields,
    announced: Announced,
    verdict: Verdict,
) -> None:
    source = sources[0]
    if len(sources) > 1 or isinstance(source, Folder):
        raise Wrong("inputs: a live vote has one journal.")
    kept = journal.parse(source.rewound().read(), source.label)
    live.live(kept, claims, options)
    verdict.checks.append("Every voter answered in turn, and vetoed a candidate still standing.")
    verdict.checks.append("The answers give the same winner and the same perfect matching.")
    _nothing_else(claims, options)
    announced.check_live(verdict, kept.meeting.candidates)


def _guarantee(guarantee: Any) -> str:
    if guarantee is None or guarantee["distortion_at_most"] is None:
        return "No bound on distortion is claimed."
    assumed, bound = guarantee["assumed_pairs"], guarantee["distortion_at_most"]
    if len(f"{assumed}{bound}") > 30:
        return "The assumed pairs, and the bound on distortion, are as claimed."
    return f"With {assumed} assumed pairs, distortion is at most {bound}."
