"""Who cast each ballot: the roll, who a voter is, and repeated submissions."""
