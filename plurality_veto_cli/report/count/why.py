"""Why the winner won, and how close it was, in a few sentences made from the count."""

from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.model.result import HeadToHead, Result
from plurality_veto_cli.report.blocks import Paragraph
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.text.numerals import Amount, readable


def paragraphs(view: View[Any], contest: Result) -> Iterator[Paragraph]:
    """Explain one count. `contest` is the whole result, with any other counts."""
    found, labels = view.result.explanation, view.labels
    if found is None:
        return
    if found.rival is None:
        yield Paragraph(view.unopposed())
        return
    sentences = list(view.story(found.winner, found.rival))
    if found.duel:
        sentences.append(_head_to_head(view, found.duel))
    elif "live" not in view.result.options:
        sentences.append("So many rankings differ that the head-to-head count is left to compare.")
    if best := found.beats_all:
        sentences.append(f"{labels[best.one]} beats every other candidate head to head")
        if best.one != found.rival:
            score = f"{readable(best.for_one)} to {readable(best.for_other)}"
            sentences[-1] += f" ({score} against {labels[best.other]})"
        sentences[-1] += _what_became_of(labels[best.one], contest)
    yield Paragraph(" ".join(sentences))


def _what_became_of(name: str, contest: Result) -> str:
    """End a sentence about someone who lost one count, and may have won a later one."""
    for number, count in enumerate(contest.counts, 1):
        if name in count.winners:
            return f", and {'ties in' if count.tie else 'wins'} count {number}."
    return ", but did not win." if contest.winners else "."


def _head_to_head(view: View[Any], duel: HeadToHead) -> str:
    def prefer(weight: Amount) -> str:
        return "prefers" if weight == 1 else "prefer"

    one, other = view.spoken_of(duel.one), view.spoken_of(duel.other)
    ours, theirs = readable(duel.for_one), readable(duel.for_other)
    if view.profile.reading.broken_weight:
        said = f"ballots weighing {ours} prefer {one} and {theirs} prefer {other}"
    else:
        ballots = "ballot" if duel.for_one == 1 else "ballots"
        said = f"{ours} {ballots} {prefer(duel.for_one)} {one}"
        said += f" and {theirs} {prefer(duel.for_other)} {other}"
    return f"Head to head, {said.rstrip('.')}."
