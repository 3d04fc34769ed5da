"""Signs that the ballots were misread. `all_doubts.py` looks for each of them in turn."""
