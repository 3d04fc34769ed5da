"""Each option, declared once: for reading, for counting, for a whole election, and for an audit."""
