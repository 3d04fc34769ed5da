"""The steps of a check: the files, the accounting, the rule's own claims, and nothing left over."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from plurality_veto_cli import progress
from plurality_veto_cli.ballots import journal, strict_json
from plurality_veto_cli.ballots.source import File, Folder, Source, open_all, open_file
from plurality_veto_cli.detect.encoding import as_text
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.numerals import plural
from plurality_veto_cli.options import ReadOptions
from plurality_veto_cli.verify import (
    committee,
    fractional,
    live,
    lottery,
    plans,
    simultaneous,
    whole,
)
from plurality_veto_cli.verify.claims import Fields, Wrong, expect, require, shown
from plurality_veto_cli.verify.election import Election

if TYPE_CHECKING:
    from plurality_veto_cli.verify import Verdict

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


def check(result: Mapping[str, Any] | File, files: Sequence[File], verdict: "Verdict") -> None:
    """Fill in the verdict. Input that cannot be checked at all is an `InputError`."""
    if result == "-" and "-" in files:
        raise InputError("Standard input (-) can be read only once.")
    certificate = _load(result)
    claims = Fields(certificate)
    with open_all(files) as sources:
        try:
            claims.expect("format", FORMAT)
            verdict.rule, verdict.options = claims.take("rule", str), claims.take("options", dict)
            _check_inputs(claims.take("inputs", list), sources, verdict)
            options = Fields(verdict.options, "options.")
            if isinstance(sources[0], Source) and sources[0].rewound().read(10) == journal.START:
                _check_journal(sources, claims, options, verdict)
            else:
                _check_count(sources, claims, options, verdict)
            options.finish()
            claims.finish()
        except Wrong as wrong:
            verdict.problem = str(wrong)
        else:
            verdict.verified, verdict.winners = True, certificate["winners"]
            verdict.checks.append(_guarantee(certificate["guarantee"]))


def _load(result: Mapping[str, Any] | File) -> Mapping[str, Any]:
    label, certificate = "The result", result
    if not isinstance(result, Mapping):
        with open_file(result) as source:
            label, certificate = source.label, strict_json.load(as_text(source))
    if not isinstance(certificate, Mapping) or not {"format", "matching"} & certificate.keys():
        raise InputError(f"{label}: this is not a result. Make one with tabulate --format json.")
    return certificate


def _check_inputs(
    inputs: list[Any], sources: Sequence[Source | Folder], verdict: "Verdict"
) -> None:
    if len(inputs) != len(sources):
        raise Wrong(f"inputs: the result is for {plural(len(inputs), 'file')}, not {len(sources)}.")
    for index, (claimed, source) in enumerate(zip(inputs, sources, strict=True)):
        # The hash identifies a file; it may have been renamed, or come through a pipe.
        name = claimed.get("name") if isinstance(claimed, dict) else None
        name = name if isinstance(name, str) else source.name
        expect(f"inputs[{index}]", claimed, {"name": name, "sha256": source.sha256})
        known_as = "" if name == source.name else f', which the result calls "{name}",'
        verdict.checks.append(f"{source.label}{known_as} has the recorded SHA-256.")


def _check_count(
    sources: Sequence[Source | Folder], claims: Fields, options: Fields, verdict: "Verdict"
) -> None:
    require(verdict.rule in CHECKS, f"rule: there is no rule {shown(verdict.rule)}.")
    reading = {
        f.name: options.take(f.name, object) for f in fields(ReadOptions) if f.name in options
    }
    try:
        recorded = claims.take("reading", list) if "reading" in claims else None
        given = ReadOptions(**reading)  # type: ignore[arg-type]
        profile, cautions = plans.reread(sources, given, recorded, paper=False)
        verdict.doubts += [*cautions, *(doubt.text for doubt in profile.reading.doubts)]
        profile.require_ballots()
        verdict.notes += profile.notes
        aside = profile.reading.set_aside
        claims.expect(
            "ballots", {"read": profile.read, "counted": profile.counted, "set_aside": aside}
        )
        if profile.reading.marks_discarded:
            claims.expect("marks_discarded", profile.reading.marks_discarded)
        verdict.checks.append(
            f"{plural(profile.read, 'ballot')} read = {profile.counted:,} counted + "
            f"{sum(aside.values()):,} set aside."
        )
        with progress.watch("Checking the count"):
            CHECKS[verdict.rule](Election(profile, options), claims)
    except InputError as error:
        raise Wrong(f"options: the ballots cannot be counted as recorded. {error}") from None
    verdict.checks.append(
        "The first choices, vetoes, eliminations and outcome follow from the rule."
    )
    whole_matching = "probabilities" not in claims
    verdict.checks.append(
        "The matching is perfect, and every pair holds."
        if whole_matching
        else "Every pair of the rounds run holds for every candidate with a chance."
    )


def _check_journal(
    sources: Sequence[Source | Folder], claims: Fields, options: Fields, verdict: "Verdict"
) -> None:
    source = sources[0]
    if len(sources) > 1 or isinstance(source, Folder):
        raise Wrong("inputs: a live vote has one journal.")
    live.live(journal.parse(source.rewound().read(), source.label), claims, options)
    verdict.checks.append("Every voter answered in turn, and vetoed a candidate still standing.")
    verdict.checks.append("The answers give the same winner and the same perfect matching.")


def _guarantee(guarantee: Any) -> str:
    if guarantee is None or guarantee["distortion_at_most"] is None:
        return "No bound on distortion is claimed."
    assumed, bound = guarantee["assumed_pairs"], guarantee["distortion_at_most"]
    if len(f"{assumed}{bound}") > 30:
        return "The assumed pairs, and the bound on distortion, are as claimed."
    return f"With {assumed} assumed pairs, distortion is at most {bound}."
