"""Checking that the ballots and the roll at hand are those that a result was counted from."""
