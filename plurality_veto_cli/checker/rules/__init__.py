"""The check of each rule's result, written from the rule's definition."""
