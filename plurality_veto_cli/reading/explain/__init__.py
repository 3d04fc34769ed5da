"""Explaining a finished reading: what each option did, and how a table was understood."""
