"""`python -m plurality_veto_cli`."""

from plurality_veto_cli.cli import main

main()
