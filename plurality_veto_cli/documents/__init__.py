"""The files that people give or keep, and that are not ballots."""
