"""The checker. It shares the reading of ballots with the count, and nothing else.

To review it, start at `verify.py`, and go on to `rules/plurality_veto.py`.
"""
