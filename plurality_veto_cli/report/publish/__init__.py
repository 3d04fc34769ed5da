"""The report of `publish`, and the pages of a published folder."""
