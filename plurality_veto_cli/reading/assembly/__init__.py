"""Joining the cleaned ballots of all the files into one profile. Start at `profile.py`."""
