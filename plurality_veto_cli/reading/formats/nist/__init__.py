"""NIST SP 1500-103 cast vote records, which come as JSON or as XML."""
