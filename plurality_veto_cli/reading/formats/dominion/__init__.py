"""Dominion's JSON export. Start at `reader.py`."""
