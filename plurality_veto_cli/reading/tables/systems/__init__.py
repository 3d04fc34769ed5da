"""A file for each product that exports tables. Its `SYSTEM` implements `system_protocol.System`."""
