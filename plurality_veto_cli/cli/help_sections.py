"""Help by task: `-h` has the few options that most people need, and `--help` has them all."""

import re
from typing import Any

import click

from plurality_veto_cli.options.election import OPTIONS
from plurality_veto_cli.options.sections import COMMON, REPORT, SECTIONS

_RANGE_SUFFIX = r"\s+\[x>=\d+\]$"
"""What click adds to the help of a number. The error for one that is too low says it better."""


class SectionedCommand(click.Command):
    """A command with so many options that its help needs sections, and a short form."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.context_settings["help_option_names"] = ["--help"]
        short_help_flag = click.Option(
            ["-h"],
            is_flag=True,
            is_eager=True,
            expose_value=False,
            hidden=True,
            callback=self._show_short_help,
        )
        self.params.append(short_help_flag)

    def _show_short_help(self, ctx: click.Context, param: click.Parameter, is_given: bool) -> None:
        """Print the short help and exit, if `-h` is given."""
        if not is_given or ctx.resilient_parsing:
            return
        formatter, sections = ctx.make_formatter(), self._rows_by_section(ctx)
        common = [row for row in sections.pop(COMMON) if row[0] != "--help"]
        self.format_usage(ctx, formatter)
        formatter.write_paragraph()
        with formatter.indentation():
            formatter.write_text((self.help or "").partition("\n")[0])
        with formatter.section(COMMON):
            formatter.write_dl(common, col_max=20)
        formatter.write_paragraph()
        others = sum(map(len, sections.values()))
        formatter.write_text(f"--help has the other {others} options, and an example.")
        click.echo(formatter.getvalue().rstrip("\n"))
        ctx.exit()

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Write the options for `--help`, under the title of each section that has any."""
        for title, rows in self._rows_by_section(ctx).items():
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=26)

    def _rows_by_section(self, ctx: click.Context) -> dict[str, list[tuple[str, str]]]:
        """Return each option's flags and help, under the titles of the sections in turn."""
        rows: dict[str, list[tuple[str, str]]] = {title: [] for title in SECTIONS}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (row := param.get_help_record(ctx)):
                flags, meaning = row
                section = _section_of(param.name or "")
                rows[section].append((flags, re.sub(_RANGE_SUFFIX, "", meaning)))
        return rows


def _section_of(name: str) -> str:
    """Return the title of the section of `--help` that lists the option with this name."""
    if name in OPTIONS:
        return OPTIONS[name].section
    return REPORT if name in ("trace", "show_voters") else COMMON
