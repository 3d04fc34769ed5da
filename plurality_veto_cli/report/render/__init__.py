"""Laying out a report's blocks as text or as HTML."""
