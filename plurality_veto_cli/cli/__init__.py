"""The command line. `program.py` starts it, and `commands/` has a file for each command."""
