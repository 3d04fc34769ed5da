"""Which contests some files hold, and which of the files hold the one that is wanted."""

from collections.abc import Sequence
from dataclasses import replace

from plurality_veto_cli.options.reading import ReadOptions
from plurality_veto_cli.reading.ballots.marks import RawBallots
from plurality_veto_cli.reading.detection import Detection, SeveralContests
from plurality_veto_cli.reading.formats.dispatch import detect
from plurality_veto_cli.reading.sources.files import InputFile
from plurality_veto_cli.text.names import comparison_key, is_write_in


def titles_by_file(sources: Sequence[InputFile], options: ReadOptions) -> list[Sequence[str]]:
    """Return the titles of each file's ranked contests. A contest with no title is left out."""
    titles: list[Sequence[str]] = []
    for source in sources:
        try:
            detection = detect(source.content, replace(options, contest=None))
            titles.append(list(filter(None, detection.contests or [detection.plan.contest])))
        except SeveralContests as several:
            titles.append(several.titles)
    return titles


def share_most_candidates(one: RawBallots, other: RawBallots) -> bool:
    """Whether most names in the file with fewer are in the other too, or either has none.

    Two offices may share a name or two, such as "Re-open nominations", but not most.
    """
    names, other_names = _candidate_keys(one), _candidate_keys(other)
    fewest = min(len(names), len(other_names))
    return fewest == 0 or 2 * len(names & other_names) > fewest


def _candidate_keys(file: RawBallots) -> set[str]:
    """Return the `comparison_key` of each name that is marked in a file, write-ins apart."""
    return {comparison_key(name) for name in file.names_marked() if not is_write_in(name)}


def files_of_another_contest(
    detections: Sequence[Detection], files: Sequence[RawBallots], wanted: str
) -> list[int]:
    """Return the indices of the files in which `--contest` picked some other contest.

    If one file has "Chair", these are the files in which that text matched only "Vice Chair".
    """
    titles = [comparison_key(detection.plan.contest) for detection in detections]
    exact = [index for index, title in enumerate(titles) if title == comparison_key(wanted)]
    if not exact:
        return []
    known_contests = {comparison_key(title) for i in exact for title in detections[i].contests}
    inexact = [
        i for i, detection in enumerate(detections) if detection.plan.contest and i not in exact
    ]
    return [
        index
        for index in inexact
        if titles[index] in known_contests
        or not share_most_candidates(files[index], files[exact[0]])
    ]
