"""A live vote of three voters, and their answers."""

from pathlib import Path

LIVE = ["live", "--candidates", "Ash,Birch,Cedar", "--voters", "X,Y,Z", "--journal", "vote.jsonl"]
ANSWERS = "Ash\nBirch\nAsh\nBirch\nAsh\nAsh\n"
JOURNAL = Path("vote.jsonl")
