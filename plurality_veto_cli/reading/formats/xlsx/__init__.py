"""Excel workbooks. Start at `reader.py`."""
