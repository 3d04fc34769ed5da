"""A file per format. Each has `read(content, marked)`, and a line in `ballots.FORMATS`."""
