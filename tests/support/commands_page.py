"""Make docs/reference/commands.md from the click declarations. `make docs` runs this."""

import inspect
import re
from collections import defaultdict

import click

from tests.support.command import ROOT, cli

PAGE = ROOT / "docs/reference/commands.md"
OPENING = """\
<!-- Made by `make docs` from the program's own help. Do not edit. -->
# Commands

Every command and flag of `plurality-veto`, which can also be run as `python -m plurality_veto_cli`.
`--version` prints the version. After a command, `--help` lists its flags with an example, and `-h`
only the usual ones where there are many. A flag that several commands take is listed once, under
[Shared flags](#shared-flags). For exit statuses, see [Input and output](input-and-output.md)."""
NUMBER_RANGE = r"\s+\[[\d.<>=]*x[\d.<>=]+\]$"


class FlagCollector(click.HelpFormatter):
    """A help formatter that keeps each flag and its meaning, in the order of `--help`."""

    def __init__(self):
        super().__init__()
        self.flags = []

    def write_dl(self, rows, *args, **more):
        self.flags += [
            (flag, re.sub(NUMBER_RANGE, "", meaning).replace("  [required]", " Required.").strip())
            for flag, meaning in rows
            if not flag.endswith("--help")
        ]


def all_commands():
    """Return every command by name, in the order of `--help`."""
    context = click.Context(cli)
    return {name: cli.get_command(context, name) for name in cli.list_commands(context)}


def flags_of(command):
    """Return a command's flags, each with its meaning."""
    collector = FlagCollector()
    command.format_options(click.Context(command), collector)
    return collector.flags


def group_flags(commands):
    """Return the flags under the names of the commands that take them with the same meaning."""
    takers = defaultdict(list)
    for name, command in commands.items():
        for flag in flags_of(command):
            takers[flag].append(name)
    groups = defaultdict(list)
    for flag, names in takers.items():
        groups[tuple(names)].append(flag)
    return dict(sorted(groups.items(), key=lambda group: -len(group[0])))


def flag_table(flags):
    """Return the flags as a Markdown table."""
    rows = [(f"`{flag}`", meaning) for flag, meaning in flags]
    lines = [" | ".join(cell.replace("|", r"\|") for cell in row) for row in rows]
    return "\n".join(f"| {line} |" for line in ["flag | meaning", "--- | ---", *lines])


def link_to_group(names, flags):
    """Return a link to a group of shared flags, which names the first few of them."""
    label = ", ".join(f"`{re.search(r'--[a-z-]+', flag)[0]}`" for flag, _ in flags[:4])
    if len(flags) > 4:
        label += f" and {len(flags) - 4} more"
    return f"[{label}](#for-{'-'.join(names)})"


def command_section(name, command, groups):
    """Yield the paragraphs about one command: its usage, its purpose and its flags."""
    arguments = command.collect_usage_pieces(click.Context(command))
    yield f"## {name}"
    yield f"    plurality-veto {name} {' '.join(arguments)}"
    yield " ".join(inspect.cleandoc(command.help).partition("\b")[0].split())
    if (name,) in groups:
        yield flag_table(groups[name,])
    shared = [names for names in groups if name in names and len(names) > 1]
    if shared:
        links = (link_to_group(names, groups[names]) for names in shared)
        yield "Shared flags: " + ";\n".join(links) + "."


def commands_page():
    """Return the text of the page."""
    commands = all_commands()
    groups = group_flags(commands)
    paragraphs = [OPENING]
    for name, command in commands.items():
        paragraphs += command_section(name, command, groups)
    paragraphs.append("## Shared flags")
    for names, flags in groups.items():
        if len(names) > 1:
            paragraphs += [f"### For {', '.join(names)}", flag_table(flags)]
    return "\n\n".join(paragraphs) + "\n"


if __name__ == "__main__":
    PAGE.write_bytes(commands_page().encode())
