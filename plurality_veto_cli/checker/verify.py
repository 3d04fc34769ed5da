"""The steps of a check: the files, the accounting, the rule's own claims, and nothing left over."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from plurality_veto_cli import progress
from plurality_veto_cli.catalogue import RULES
from plurality_veto_cli.checker import breakdown, live, places
from plurality_veto_cli.checker.announced import Announcement, as_announced
from plurality_veto_cli.checker.core.ballots import Ballots
from plurality_veto_cli.checker.core.claims import ClaimedFields, FalseClaim, expect, require, shown
from plurality_veto_cli.checker.core.election import Election
from plurality_veto_cli.checker.inputs import given_profile, hints, plans
from plurality_veto_cli.checker.inputs.replaced_names import with_replaced_names
from plurality_veto_cli.checker.inputs.roll import recorded_roll, roll_to_check
from plurality_veto_cli.checker.rules.protocol import load_check
from plurality_veto_cli.documents import journal
from plurality_veto_cli.documents.election_file import ElectionFile, load_election
from plurality_veto_cli.errors import InputError
from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.model.verdict import Verdict
from plurality_veto_cli.options.counting import SEATING
from plurality_veto_cli.options.declaring import typed_as_declared
from plurality_veto_cli.options.election import Options
from plurality_veto_cli.options.reading import READING, ReadOptions
from plurality_veto_cli.reading.explain import option_effects
from plurality_veto_cli.reading.sources import strict_json
from plurality_veto_cli.reading.sources.encoding import as_text
from plurality_veto_cli.reading.sources.files import (
    BallotFile,
    File,
    Folder,
    InputFile,
    Source,
    open_all,
    open_file,
)
from plurality_veto_cli.text.numerals import format_bound, parse_exact, plural

FORMAT = 1


class ObserverInputs(NamedTuple):
    """What an observer gives beside the result and the ballots."""

    election: File | None = None
    seed: str | None = None
    roll: File | None = None
    seed_flag: str = "--seed"


@dataclass
class CheckedResult:
    """A result under check, with its verdict and whatever checking it has found so far."""

    certificate: Mapping[str, Any]
    label: str
    sha256: str
    verdict: Verdict = field(default_factory=Verdict)
    election: Election | None = None
    """None for a live vote, or where the ballots could not be read."""
    profile: Profile | None = None
    """As the reader gave it, for the commands that go on from a verified result."""
    announced: Options | None = None
    election_file: ElectionFile | None = None
    are_ballots_sorted: bool = False
    """Whether `--sort-ballots` numbered them, here or before they were published."""
    is_in_a_published_folder: bool = False


def check(result: Mapping[str, Any] | File, files: Sequence[File]) -> CheckedResult:
    """Check a result against its ballots. Input that cannot be checked is an `InputError`."""
    return check_loaded(load_result(result), files)


def check_in_memory(certificate: Mapping[str, Any], profile: Profile) -> CheckedResult:
    """Check only a result's counts, against ballots that no file holds, or raise `FalseClaim`."""
    ballots = Ballots(profile.candidates, profile.rankings, profile.rows, profile.weights)
    election = Election(ballots, ClaimedFields(certificate["options"], "options."))
    _check_each_count(election, ClaimedFields(certificate), certificate)
    return CheckedResult(certificate, "The result", "", election=election, profile=profile)


def _check_each_count(
    election: Election, claims: ClaimedFields, certificate: Mapping[str, Any]
) -> bool:
    """Check the first count and any later ones. Return whether the result says who is seated."""
    check_count = load_check(certificate["rule"])
    with progress.watch("Checking the count"):
        check_count(election, claims)
        if is_seated := any(name in election.options for name in SEATING):
            places.check(election, claims, certificate, check_count)
    return is_seated


def check_loaded(
    checked: CheckedResult,
    files: Sequence[BallotFile] | Profile,
    observer: ObserverInputs | None = None,
    *,
    keep_locations: bool = False,
) -> CheckedResult:
    """Fill in the verdict on what `load_result` gave, and return it."""
    observer, verdict = observer or ObserverInputs(), checked.verdict
    if observer.election is not None:
        checked.election_file = load_election(observer.election)
    try:
        if isinstance(files, Profile):
            _check_against_a_profile(checked, files, observer)
        else:
            with open_all(files) as sources:
                _check_against_files(checked, sources, observer, keep_locations=keep_locations)
    except FalseClaim as wrong:
        names = checked.profile.candidates if checked.profile else ()
        verdict.elected, verdict.undecided = [], []
        verdict.problem = str(wrong) + hints.about_the_names(checked.certificate, names)
    else:
        verdict.verified, verdict.winners = True, checked.certificate["winners"]
        verdict.elected, verdict.undecided = _elected_and_undecided(checked.certificate)
        verdict.drawn = checked.certificate.get("drawn", [])
        verdict.checks.append(_describe_guarantee(checked.certificate["guarantee"]))
    return checked


def _open_claims(
    checked: CheckedResult, observer: ObserverInputs
) -> tuple[ClaimedFields, ClaimedFields, Announcement]:
    """Check a result's format. Return its fields, its options, and what was announced of it."""
    claims, verdict = ClaimedFields(checked.certificate), checked.verdict
    claims.expect("format", FORMAT)
    verdict.rule, verdict.options = claims.take("rule", str), claims.take("options", dict)
    if checked.election_file:
        checked.announced = as_announced(checked.election_file, checked.certificate, observer.seed)
    announced = Announcement(checked.announced, observer.seed, observer.seed_flag)
    return claims, ClaimedFields(verdict.options, "options."), announced


def _check_against_files(
    checked: CheckedResult,
    sources: Sequence[InputFile],
    observer: ObserverInputs,
    *,
    keep_locations: bool,
) -> None:
    """Check the files' hashes, read them again as the result says, and check the count."""
    claims, options, announced = _open_claims(checked, observer)
    checked.verdict.checks += check_inputs(claims.take("inputs", list), sources)
    if isinstance(sources[0], Source) and sources[0].rewound().read(10) == journal.START:
        _check_journal(sources, claims, options, announced, checked.verdict)
        return
    roll = roll_to_check(options, observer.roll, checked.announced, checked.label)
    profile, reading = _read_again(
        sources, claims, options, roll, checked, keep_locations=keep_locations
    )
    ballots = _check_count(profile, reading, claims, options, checked)
    announced.check(checked.verdict, reading, sources, profile, ballots)


def _check_against_a_profile(
    checked: CheckedResult, profile: Profile, observer: ObserverInputs
) -> None:
    """Check that some ballots were read as the result says, and check the count."""
    (claims, options, announced), verdict = _open_claims(checked, observer), checked.verdict
    verdict.checks += given_profile.check_inputs(profile, claims)
    reading = given_profile.check_reading(profile, claims, options, observer.roll)
    verdict.notes, verdict.effects = (
        profile.notes,
        option_effects.describe_option_effects(profile, (), reading),
    )
    verdict.doubts = [doubt.text for doubt in profile.reading.doubts]
    ballots = _check_count(profile, reading, claims, options, checked)
    announced.check(verdict, reading, (), profile, ballots)


def _elected_and_undecided(result: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    """Return those elected and those undecided, in a result that has been verified."""
    if "elected" in result:
        return result["elected"], result["undecided"]
    return ([], result["winners"]) if result.get("tie") else (result["winners"], [])


def _read_again(
    sources: Sequence[InputFile],
    claims: ClaimedFields,
    options: ClaimedFields,
    roll: File | None,
    checked: CheckedResult,
    *,
    keep_locations: bool,
) -> tuple[Profile, ReadOptions]:
    """Return the ballots that the files give under a result's options, and those options."""
    verdict = checked.verdict
    given = {name: options.take(name, object) for name in READING if name in options}
    recorded = claims.take("reading", list) if "reading" in claims else None
    with _blaming_the_result():
        reading = ReadOptions(**typed_as_declared(ReadOptions, given))
    reading = replace(reading, roll=recorded_roll(roll, verdict.options.get("roll"), reading))
    with _blaming_the_result():
        profile, cautions, implied = plans.reread(
            sources, reading, recorded, keep_locations=keep_locations
        )
        reading, verdict.options = replace(reading, **implied), {**verdict.options, **implied}
        verdict.notes, verdict.effects = (
            profile.notes,
            option_effects.describe_option_effects(profile, sources, reading),
        )
        verdict.doubts = [*cautions, *(doubt.text for doubt in profile.reading.doubts)]
        listed = checked.certificate.get("first_choices")
        profile = with_replaced_names(
            profile, listed, sources, reading, keep_locations=keep_locations, verdict=verdict
        )
    return profile, reading


def _check_count(
    profile: Profile,
    reading: ReadOptions,
    claims: ClaimedFields,
    options: ClaimedFields,
    checked: CheckedResult,
) -> Ballots:
    """Check all that a result says of some ballots, and return the checker's own sums of them."""
    verdict = checked.verdict
    require(verdict.rule in RULES, f"rule: there is no rule {shown(verdict.rule)}.")
    with _blaming_the_result():
        profile.require_ballots()
        ballots = Ballots(profile.candidates, profile.rankings, profile.rows, profile.weights)
        read, counted, aside = ballots.read, ballots.counted, profile.reading.set_aside
        require(read == counted + sum(aside.values()), "ballots: some are not accounted for.")
        claims.expect("ballots", {"read": read, "counted": counted, "set_aside": aside})
        if profile.reading.marks_discarded:
            claims.expect("marks_discarded", profile.reading.marks_discarded)
        verdict.checks.append(
            f"{plural(read, 'ballot')} read = {counted:,} counted + {read - counted:,} set aside."
        )
        checked.election, checked.profile = Election(ballots, options), profile
        checked.are_ballots_sorted = reading.sort_ballots
        is_seated = _check_each_count(checked.election, claims, checked.certificate)
    verdict.checks.append("The first choices, vetoes, eliminations and outcome follow the rule.")
    verdict.checks.append(
        "Every pair of the rounds run holds for every candidate with a chance."
        if "probabilities" in claims
        else "The matching is perfect, and every pair holds."
    )
    if is_seated:
        verdict.checks.append("So is any later count, and the seats go to those whom they elect.")
    if is_seated and checked.certificate.get("drawn"):
        verdict.checks.append("The lots between the tied winners follow from the seed.")
    if reading.sort_ballots:
        is_fair = verdict.options.get("order", "random") == "random"
        require(is_fair, "options.order: sorted ballots need a random order.")
    if reading.by is not None:
        breakdown.check(
            checked.election, claims, profile.reading.fields["by"], splits="scores" in options
        )
        verdict.checks.append("Every line of the breakdown is right.")
    _refuse_unchecked_fields(claims, options)
    verdict.elected, verdict.undecided = _elected_and_undecided(checked.certificate)
    return ballots


@contextmanager
def _blaming_the_result() -> Iterator[None]:
    """Turn an input error raised inside into `FalseClaim`: the options cannot be followed."""
    try:
        yield
    except InputError as error:
        raise FalseClaim(f"options: the ballots cannot be counted as recorded. {error}") from None


def _refuse_unchecked_fields(claims: ClaimedFields, options: ClaimedFields) -> None:
    """Raise `FalseClaim` if the result has a field or an option that no check has looked at."""
    options.finish()
    claims.finish()


def load_result(result: Mapping[str, Any] | File) -> CheckedResult:
    """Read a result, with no verdict on it yet."""
    label, sha256, certificate = "The result", "", result
    if not isinstance(result, Mapping):
        with open_file(result) as source:
            label, sha256, certificate = (
                source.label,
                source.sha256,
                strict_json.load(as_text(source)),
            )
    if isinstance(certificate, Mapping) and {"contests", "files"} <= certificate.keys():
        raise InputError(f"{label}: this is a published folder's summary. Give verify the folder.")
    if not isinstance(certificate, Mapping) or not {"format", "matching"} & certificate.keys():
        raise InputError(f"{label}: this is not a result. Make one with tabulate --format json.")
    if certificate.get("format") not in (FORMAT, str(FORMAT), None):
        raise InputError(
            f"{label}: this result is in format {shown(certificate['format'])}, and this release "
            f"knows only format {FORMAT}. A newer release is needed to check it."
        )
    return CheckedResult(certificate, label, sha256)


def check_inputs(inputs: list[Any], sources: Sequence[InputFile]) -> list[str]:
    """Require each file to have its recorded hash, and return a line that says so for each."""
    files = plural(len(inputs), "file")
    require(len(inputs) == len(sources), f"inputs: the result is for {files}, not {len(sources)}.")
    checks = []
    for index, (claimed, source) in enumerate(zip(inputs, sources, strict=True)):
        # The hash identifies a file; it may have been renamed, or come through a pipe.
        entry = claimed if type(claimed) is dict else {}
        name, sha256 = entry.get("name"), entry.get("sha256")
        name = name if isinstance(name, str) else source.name
        if not (isinstance(source, Folder) and any(sha256 == known for known in source.hashes())):
            sha256 = source.sha256
        try:
            expect(f"inputs[{index}]", claimed, {"name": name, "sha256": sha256})
        except FalseClaim as wrong:
            differs = type(claimed) is dict and claimed.get("sha256") != sha256
            hint = hints.about_a_copy(source, claimed.get("sha256")) if differs else ""
            raise FalseClaim(f"{wrong}{hint}") from None
        known_as = "" if name == source.name else f', which the result calls "{name}",'
        checks.append(f"{source.label}{known_as} has the recorded SHA-256.")
    return checks


def _check_journal(
    sources: Sequence[InputFile],
    claims: ClaimedFields,
    options: ClaimedFields,
    announced: Announcement,
    verdict: Verdict,
) -> None:
    """Check the result of a live vote against its journal, and against what was announced."""
    source = sources[0]
    if len(sources) > 1 or isinstance(source, Folder):
        raise FalseClaim("inputs: a live vote has one journal.")
    kept = journal.parse(source.rewound().read(), source.label)
    live.check_live_vote(kept, claims, options)
    verdict.checks.append("Every voter answered in turn, and vetoed a candidate still standing.")
    verdict.checks.append("The answers give the same winner and the same perfect matching.")
    _refuse_unchecked_fields(claims, options)
    announced.check_live(verdict, kept.meeting.candidates)


def _describe_guarantee(guarantee: Any) -> str:
    """Return a sentence that gives a verified result's bound on distortion."""
    if guarantee is None or guarantee["distortion_at_most"] is None:
        return "No bound on distortion is claimed."
    assumed = plural(parse_exact(str(guarantee["assumed_pairs"])), "assumed pair")
    bound = format_bound(parse_exact(guarantee["distortion_at_most"]))
    return f"With {assumed}, distortion is at most {bound}."
