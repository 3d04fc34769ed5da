"""Blocks laid out for a terminal or a pipe, a line at a time."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NoReturn

from plurality_veto_cli.report.blocks import (
    Block,
    Closing,
    Command,
    Facts,
    Heading,
    Headline,
    PageBlock,
    Paragraph,
    Table,
)
from plurality_veto_cli.text import shell
from plurality_veto_cli.text.names import make_printable

_BOLD, _GREEN, _RED, _YELLOW = "1", "1;32", "1;31", "33"
_BAR_WIDTH = 24


def _display_width(text: str) -> int:
    """Return how many columns of a terminal a text takes."""
    if text.isascii() or max(text) < "\u0300":  # each is one column, so rich need not be loaded
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _wrap(text: str, width: int) -> list[str]:
    """Break a text into lines of at most `width` columns.

    Unlike textwrap, this knows that some characters are two columns wide.
    """
    if _display_width(text) <= width:
        return [text]
    lines, line = [], ""
    for word in text.split(" "):
        if line and _display_width(line) + 1 + _display_width(word) <= width:
            line += " " + word
            continue
        lines += [line] if line else []
        while _display_width(word) > width:
            cut = width
            while cut > 1 and _display_width(word[:cut]) > width:
                cut -= 1
            lines.append(word[:cut])
            word = word[cut:]
        line = word
    return [*lines, line]


def _draw_bar(share: float, width: int) -> str:
    """Return a bar that fills a share of `width` columns. Any share above 0 is visible."""
    least = 1 if share > 0 else 0
    full, eighths = divmod(max(round(share * width * 8), least), 8)
    return "█" * full + " ▏▎▍▌▋▊▉"[eighths].strip()


def render(blocks: Iterable[Block], width: int = 80, *, colour: bool = False) -> Iterator[str]:
    """Give a report as lines of text in `width` columns, less the blocks that are for a page."""

    def styled(text: str, code: str, indent: str = "") -> Iterator[str]:
        for line in _wrap(make_printable(text), width - len(indent)):
            yield indent + (f"\x1b[{code}m{line}\x1b[0m" if colour and code else line)

    previous: Block | None = None
    indent = ""
    for block in blocks:
        if isinstance(block, PageBlock):
            continue
        if previous is not None and _needs_blank_line(previous, block):
            yield "\n"
        lines: Iterable[str]
        match block:
            case Headline(text, good):
                lines = styled(text, _GREEN if good else _RED)
            case Closing(text, warning):
                lines = [*(styled(warning, _YELLOW) if warning else ()), *styled(text, _GREEN)]
            case Heading(text):
                lines, indent = styled(text, _BOLD), "  "
            case Paragraph():
                lines = styled(block.with_advice, _YELLOW if block.warning else "", indent)
            case Command(words):
                lines = _lay_out_command(words, indent + "  ", width)
            case Facts(rows):
                lines = _lay_out_facts(rows, width)
            case Table():
                lines = _lay_out_table(block, width)
            case _:
                _refuse_unknown_block(block)
        for line in lines:
            yield line + "\n"
        previous = block


def _refuse_unknown_block(block: NoReturn) -> NoReturn:
    """Raise for a block with no layout. The type makes mypy name any that `render` lacks."""
    raise TypeError(f"There is no text layout for {type(block).__name__}.")


def _needs_blank_line(previous: Block, block: Block) -> bool:
    """Whether a blank line parts two blocks. None follows a heading, or a colon that leads on."""
    is_under_heading = isinstance(previous, Heading | Headline) and not isinstance(block, Heading)
    is_introduced = isinstance(previous, Paragraph) and previous.with_advice.endswith(":")
    return not (is_under_heading or is_introduced or isinstance(block, Command))


def _lay_out_command(words: Sequence[str], indent: str, width: int) -> Iterator[str]:
    """Give a command's lines, broken between words if the shell has a way to continue one."""
    line, continuation = indent + words[0], shell.line_continuation()
    for word in map(make_printable, words[1:]):
        if continuation and _display_width(line) + _display_width(word) + 3 > width:
            yield line + continuation
            line = indent + " "
        line += " " + word
    yield line


def _lay_out_facts(rows: Sequence[tuple[str, str]], width: int) -> Iterator[str]:
    """Give the lines of some labels, with their values lined up and wrapped beside them."""
    margin = max(len(label) for label, _ in rows)
    for label, value in rows:
        # A hash stays on one line, so that it can be copied and searched for.
        if label == "SHA-256" and margin + 68 > max(width, 80) and len(value) == 64:
            yield f"  {label}  {make_printable(value)}"
            continue
        room = max(width - margin - 4, 64 if label == "SHA-256" else 20)
        for line in _wrap(make_printable(value), room):
            yield f"  {label:{margin}}  {line}".rstrip()
            label = ""


def _fit_column_widths(table: Table, rows: Sequence[Sequence[str]], width: int) -> list[int]:
    """Return each column's width: that of its cells, unless the table would be too wide.

    Then the bar gives way first, and after it the widest text.
    """
    widths = [
        _BAR_WIDTH
        if kind == "b"
        else max(_display_width(make_printable(row[i])) for row in [table.titles, *rows])
        for i, kind in enumerate(table.kinds)
    ]
    excess = sum(widths) + 2 * len(widths) - width
    if excess > 0 and "b" in table.kinds:
        narrower_by = min(excess, _BAR_WIDTH // 2)
        widths[table.kinds.index("b")] -= narrower_by
        excess -= narrower_by
    texts = [i for i, kind in enumerate(table.kinds) if kind == "t"]
    while excess > 0 and texts and widths[widest := max(texts, key=widths.__getitem__)] > 8:
        cut = max(1, min(excess, widths[widest] - width))
        widths[widest] -= cut
        excess -= cut
    return widths


def _lay_out_table(table: Table, width: int) -> Iterator[str]:
    """Give a table's lines. With `Table.widest`, its rows are streamed and never held."""
    rows = list(table.rows) if table.widest is None else [table.widest]
    widths = _fit_column_widths(table, rows, width)
    template = "".join(
        f"  {{:{'>' if kind == 'n' else '<'}{size}}}"
        for kind, size in zip(table.kinds, widths, strict=True)
    )
    full = sum(widths) + 2 * len(widths)
    if any(table.titles):
        yield from _lay_out_row(table.titles, table.kinds.replace("b", "t"), widths)
    for row in rows if table.widest is None else table.rows:
        # Most rows need no wrapping or escaping. Seeing that saves 3.6 s on a million of them.
        line = template.format(*row)
        if len(line) == full and line.isascii() and line.isprintable() and "b" not in table.kinds:
            yield line.rstrip()
        else:
            yield from _lay_out_row(row, table.kinds, widths)


def _lay_out_row(row: Sequence[str], kinds: str, widths: Sequence[int]) -> Iterator[str]:
    """Give the lines of one row, with each cell escaped, wrapped and aligned in its column."""
    cells = [
        [_draw_bar(float(cell), size)] if kind == "b" else _wrap(make_printable(cell), max(size, 1))
        for cell, kind, size in zip(row, kinds, widths, strict=True)
    ]
    for depth in range(max(map(len, cells))):
        line = ""
        for lines, kind, size in zip(cells, kinds, widths, strict=True):
            part = lines[depth] if depth < len(lines) else ""
            padding = " " * (size - (len(part) if kind == "b" else _display_width(part)))
            line += "  " + (padding + part if kind == "n" else part + padding)
        yield line.rstrip()
