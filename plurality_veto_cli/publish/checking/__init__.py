"""Checking a published folder: prove each result, build the folder again, and compare.

To read it, start at `folder.check_folder`.
"""
