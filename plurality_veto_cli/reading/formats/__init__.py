"""A file or folder for each ballot format. `dispatch.py` finds which one a file is in."""
