"""A file or folder for each ballot format.

`protocol.py` says what a format must do, and how to add one. `dispatch.py` finds which format a
file is in, and calls it.
"""
