"""The ways in which a result's options differ from those that an election file announced."""
