"""A file for each command. It declares the flags, calls the library, and prints the answer."""
