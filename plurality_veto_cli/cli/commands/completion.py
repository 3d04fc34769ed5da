"""The `completion` command, which prints a shell's script for tab completion."""

import click
from click.shell_completion import get_completion_class


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(ctx: click.Context, shell: str) -> None:
    """Print the script for tab completion in a shell.

    \b
    Example:
      eval "$(plurality-veto completion bash)"
    """
    completion_class = get_completion_class(shell)
    assert completion_class is not None
    program = ctx.find_root().command
    click.echo(completion_class(program, {}, "plurality-veto", "_PLURALITY_VETO_COMPLETE").source())
