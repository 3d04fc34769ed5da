"""The files, other than ballots and the roll, that people give to the program or keep from it."""
