"""Where the command starts. It loads the rest only once it can be stopped without a traceback."""

import sys


def main() -> None:
    """Run the command line. Ctrl-C ends it with status 130, even while it is still loading."""
    try:
        from plurality_veto_cli.cli import program

        program.main()
    except KeyboardInterrupt:
        if sys.stderr:
            print("\nInterrupted.", file=sys.stderr)
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
