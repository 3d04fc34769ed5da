"""The report of `distortion`, made from the JSON that the command prints."""

from collections.abc import Iterator, Mapping
from typing import Any

from plurality_veto_cli.model.profile import Profile
from plurality_veto_cli.options.election import as_flags
from plurality_veto_cli.report import input_facts
from plurality_veto_cli.report.blocks import Block, Facts, Heading, Headline, Paragraph, Table
from plurality_veto_cli.report.shares import MOST_ROWS, format_percent
from plurality_veto_cli.text.names import listing
from plurality_veto_cli.text.numerals import parse_exact

_MEANING = (
    "Picture voters and candidates on a map, with each voter ranking nearer candidates higher. "
    "A distortion of 2.5 means that the voters' total distance to that candidate could be 2.5 "
    "times their total distance to the rival, and never more than 2.5 times that to anyone."
)


def format_distortion(distortion: float | None) -> str:
    """Write a distortion to three decimal places; or "unbounded" for None."""
    return "unbounded" if distortion is None else f"{distortion:,.3f}"


def build_distortion_report(profile: Profile, answer: Mapping[str, Any]) -> Iterator[Block]:
    """Give the report of `distortion`: each candidate's worst case, the lowest first."""
    distortions = answer["distortion"]
    ranked = sorted(distortions, key=lambda name: distortions[name] or float("inf"))
    among = " of those measured" if len(distortions) < len(profile.candidates) else ""
    lowest = [name for name in ranked if distortions[name] == distortions[ranked[0]]]
    lowest_figure = format_distortion(distortions[ranked[0]])
    yield Headline(f"Lowest worst-case distortion{among}: {listing(lowest)} ({lowest_figure})")
    yield Paragraph(_MEANING)
    if answer["unsolved"]:
        yield Paragraph(
            f"The solver found no figure for {listing(answer['unsolved'])}.", warning=True
        )
    rows = [
        (name, format_distortion(distortions[name]), answer["rivals"][name] or "nobody")
        for name in ranked
    ]
    yield Heading("Each candidate's worst case")
    yield Table(("Candidate", "Distortion", "Best in that case"), "tnt", rows)
    sentences = ["Nothing is assumed about how voters feel among those they left unranked."]
    if profile.peers:
        sentences.append("Each member stands at her own point.")
    if None in distortions.values():
        sentences.append(
            "Unbounded means that the ballots allow every voter to stand where the rival does."
        )
    yield Paragraph(" ".join(sentences))
    if "lottery" in answer:
        yield from _show_lottery(answer)
    yield from input_facts.show_ballots_section(profile, answer.get("options"))


def _show_lottery(answer: Mapping[str, Any]) -> Iterator[Block]:
    """Give a lottery's expected distortion, its chances, and the count that they came from."""
    yield Heading("The lottery")
    chances = [
        f"{name} {format_percent(parse_exact(chance))}"
        for name, chance in answer["probabilities"].items()
        if chance != "0"
    ]
    order = {k: v for k, v in answer["options"].items() if k in ("rounds", "order", "seed")}
    yield Facts(
        [
            ("Distortion", f"{format_distortion(answer['lottery'])}, in expectation"),
            ("Best then", answer["lottery_rival"] or "nobody"),
            ("Chances", listing(chances, MOST_ROWS)),
            ("Count", " ".join(as_flags(order)) or "no vetoes"),
        ]
    )
