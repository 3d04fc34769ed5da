"""A file for each layout. Its `LAYOUT` implements `Layout`, in `layout_protocol.py`."""
