"""The steps by which `planning.py` works out a table's plan. Nothing here reads by a plan."""
