"""State changes of people, authorisations and tokens."""
