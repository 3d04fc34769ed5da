"""The records that pass between the parts of the program."""
