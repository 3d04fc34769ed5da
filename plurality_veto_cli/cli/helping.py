"""`--help` by task, with what most people need first."""

import click

_SECTIONS = {
    "Most often needed": "election contest rule order seed format output certificate",
    "Ties and other orders": "ties tie-order order-file",
    "More in the report": "by trace",
    "For particular rules": "seats q rounds flow scores start peers",
    "Candidates": "candidates withdraw alias",
    "Irregular marks": "overvote max-skipped repeat max-rank duplicates",
    "If inspect shows a misreading": (
        "from layout encoding delimiter sheet header columns id-column count-column unranked "
        "overvote-label overvote-separator decimal blt-names pictures accept-reading"
    ),
}


class Command(click.Command):
    """Flags that are in no section are a command's own, and come first."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        records = {
            max(param.opts, key=len).lstrip("-"): record
            for param in self.get_params(ctx)
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx))
        }
        sections = {title: names.split() for title, names in _SECTIONS.items()}
        own = [name for name in records if not any(name in names for names in sections.values())]
        own.sort(key="help".__eq__)
        sections["Most often needed"] = [*own[:-1], *sections["Most often needed"], own[-1]]
        for title, names in sections.items():
            if rows := [records[name] for name in names if name in records]:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=26)
