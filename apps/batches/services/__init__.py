"""State changes of a batch."""
