"""The report of `audit`, which is the record that a board signs. Start in `report.py`."""
