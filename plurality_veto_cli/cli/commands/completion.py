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
    script = get_completion_class(shell)
    assert script is not None
    click.echo(
        script(ctx.find_root().command, {}, "plurality-veto", "_PLURALITY_VETO_COMPLETE").source()
    )
