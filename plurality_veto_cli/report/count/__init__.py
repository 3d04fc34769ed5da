"""The report of a count, as text and as a page. Start at `full_report.py`."""
