"""The standard streams, signals, the progress bar, and the questions of a live vote."""
