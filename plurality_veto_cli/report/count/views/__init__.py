"""The words and tables in which each rule's report differs from the others."""
