"""Writing cleaned ballots in the formats that other programs read."""
