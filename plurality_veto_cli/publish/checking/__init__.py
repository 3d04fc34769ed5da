"""Checking a published folder: prove each result, build the folder again, and compare.

To read it, start at `folder.check_folder`. Throughout, a `line` is one contest's entry in the
summary, and `checked` is its result with the verdict of the checker that shares no code with the
count. Whatever finds the folder wrong raises `FalseClaim`.
"""
