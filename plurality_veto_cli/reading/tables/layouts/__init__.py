"""A file for each layout. It has a `LAYOUT` that implements `proposal.Layout`."""
