"""Several workbooks are parsed side by side: the library leaves Python free while it works."""

from collections.abc import Generator, Sequence

from plurality_veto_cli.ballots.source import Bundle, Given

_AHEAD = 2


def in_turn(sources: Sequence[Given]) -> Generator[Given, None, None]:
    """Each source, once nothing else is at work on it. Close this before any is read again."""
    if sum(map(_looks_like_a_workbook, sources)) < 2:
        yield from sources
        return
    from concurrent.futures import ThreadPoolExecutor, wait

    from plurality_veto_cli.ballots.formats.xlsx import sheets

    def load(source: Given) -> None:
        if _looks_like_a_workbook(source) and isinstance(source.content, Bundle):
            sheets(source.content)

    with ThreadPoolExecutor(_AHEAD) as pool:
        loading = [pool.submit(load, source) for source in sources[:_AHEAD]]
        for index, source in enumerate(sources):
            wait([loading.pop(0)])  # an error comes again, with its place, when the file is read
            loading += [pool.submit(load, later) for later in sources[index + _AHEAD :][:1]]
            yield source


def _looks_like_a_workbook(source: Given) -> bool:
    return source.name.lower().endswith(".xlsx")
