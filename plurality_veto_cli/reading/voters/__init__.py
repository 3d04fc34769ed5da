"""Who cast each ballot: the roll, ids and repeated submissions. Start at `screening.py`."""
