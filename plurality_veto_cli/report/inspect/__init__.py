"""The report of `inspect`."""
