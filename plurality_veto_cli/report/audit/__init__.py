"""The report of `audit`, which is the record that a board signs. Start at `report.blocks`."""
