"""The BLT format. Start at `reader.py`."""
