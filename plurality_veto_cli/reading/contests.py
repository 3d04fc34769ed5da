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
    """Each file's ranked contests. One that gives its only contest no name has none."""
    found: list[Sequence[str]] = []
    for source in sources:
        try:
            only = detect(source.content, replace(options, contest=None))
            found.append(list(filter(None, only.contests or [only.plan.contest])))
        except SeveralContests as several:
            found.append(several.titles)
    return found


def have_the_same_field(one: RawBallots, other: RawBallots) -> bool:
    """Two offices may share a name or two, such as "Re-open nominations", but not most."""
    mine, theirs = _names_on(one), _names_on(other)
    return not (mine and theirs) or 2 * len(mine & theirs) > min(len(mine), len(theirs))


def _names_on(file: RawBallots) -> set[str]:
    return {comparison_key(name) for name in file.names_marked() if not is_write_in(name)}


def of_another_contest(
    findings: Sequence[Detection], files: Sequence[RawBallots], wanted: str | None
) -> list[int]:
    """Where one file has "Chair", the files in which that name picked only "Vice Chair"."""
    whole = [i for i, found in enumerate(findings) if wanted and _is(found.plan.contest, wanted)]
    if not whole:
        return []
    beside_it = [title for index in whole for title in findings[index].contests]
    return [
        index
        for index, found in enumerate(findings)
        if found.plan.contest and index not in whole
        if any(_is(found.plan.contest, title) for title in beside_it)
        or not have_the_same_field(files[index], files[whole[0]])
    ]


def _is(title: str, other: str) -> bool:
    return comparison_key(title) == comparison_key(other)
