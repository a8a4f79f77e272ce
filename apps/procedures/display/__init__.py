"""A procedure in words, for its page and for the comparison of its versions."""
