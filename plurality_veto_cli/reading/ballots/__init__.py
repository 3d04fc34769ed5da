"""Ballots as a file marks them, and the cleaning that turns those marks into rankings."""
