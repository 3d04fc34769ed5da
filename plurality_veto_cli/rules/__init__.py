"""The voting rules, a file each: pure functions from a profile to a result."""
