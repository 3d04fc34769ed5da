"""From the bytes of ballot files to a profile. Start at `pipeline.py`."""
