"""People, their authorisations and their API tokens."""
