"""A folder that is safe to make public: building it, and checking it.

See docs/guides/publishing-a-result.md.
"""
