"""Why the winner won, and how close it was, in a few sentences made from the count."""

from collections.abc import Iterator
from typing import Any

from plurality_veto_cli.model.result import HeadToHead, Result
from plurality_veto_cli.report.blocks import Paragraph
from plurality_veto_cli.report.count.views.view import View
from plurality_veto_cli.text.numerals import Amount, readable


def explain_count(view: View[Any], contest: Result) -> Iterator[Paragraph]:
    """Say why one count's winner won, and how close it was.

    `contest` is the whole result, with any other counts. Nothing is said unless the count has its
    `explanation`.
    """
    explanation, labels = view.result.explanation, view.labels
    if explanation is None:
        return
    if explanation.rival is None:
        yield Paragraph(view.describe_no_rival())
        return
    sentences = list(view.explain_win(explanation.winner, explanation.rival))
    if explanation.duel:
        sentences.append(_describe_head_to_head(view, explanation.duel))
    elif "live" not in view.result.options:
        sentences.append("So many rankings differ that the head-to-head count is left to compare.")
    if beats_all := explanation.beats_all:
        sentences.append(f"{labels[beats_all.one]} beats every other candidate head to head")
        if beats_all.one != explanation.rival:
            score = f"{readable(beats_all.for_one)} to {readable(beats_all.for_other)}"
            sentences[-1] += f" ({score} against {labels[beats_all.other]})"
        sentences[-1] += _describe_later_fate(labels[beats_all.one], contest)
    yield Paragraph(" ".join(sentences))


def _describe_later_fate(name: str, contest: Result) -> str:
    """Return the end of a sentence, which says whether one count's loser won another count."""
    for number, count in enumerate(contest.counts, 1):
        if name in count.winners:
            return f", and {'ties in' if count.tie else 'wins'} count {number}."
    return ", but did not win." if contest.winners else "."


def _describe_head_to_head(view: View[Any], duel: HeadToHead) -> str:
    """Return the sentence that says how many ballots prefer each of two rivals."""

    def prefer(weight: Amount) -> str:
        return "prefers" if weight == 1 else "prefer"

    one, other = view.refer_to(duel.one), view.refer_to(duel.other)
    for_one, for_other = readable(duel.for_one), readable(duel.for_other)
    if view.profile.reading.broken_weight:
        text = f"ballots weighing {for_one} prefer {one} and {for_other} prefer {other}"
    else:
        ballots = "ballot" if duel.for_one == 1 else "ballots"
        text = f"{for_one} {ballots} {prefer(duel.for_one)} {one}"
        text += f" and {for_other} {prefer(duel.for_other)} {other}"
    return f"Head to head, {text.rstrip('.')}."
