"""Reading the roll, which lists who may vote. Start at `reader.py`."""
