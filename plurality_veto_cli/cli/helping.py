"""`--help` by task, with what most people need first."""

import click

from plurality_veto_cli.options import COMMON, OPTIONS, REPORT, SECTIONS


class SectionedCommand(click.Command):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows: dict[str, list[tuple[str, str]]] = {title: [] for title in SECTIONS}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (row := param.get_help_record(ctx)):
                rows[_section(param.name or "")].append(row)
        for title in SECTIONS:
            if rows[title]:
                with formatter.section(title):
                    formatter.write_dl(rows[title], col_max=26)


def _section(name: str) -> str:
    if name in OPTIONS:
        return OPTIONS[name].section
    return REPORT if name in ("trace", "show_voters") else COMMON
