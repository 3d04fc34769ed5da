"""`make bench`: whole processes timed side by side. README.md here has the method."""
