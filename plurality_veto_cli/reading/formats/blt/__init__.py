"""The BLT format.

`reader.py` is the format. `sections.py` splits a file into its parts, with help from `wrapped.py`
and `names.py`. Then `dialect.py` makes the plan, and `contents.py` reads by it.
"""
