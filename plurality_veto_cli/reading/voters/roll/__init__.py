"""The roll, which lists who may vote. `reader.py` reads it, and `enforcement.py` applies it."""
