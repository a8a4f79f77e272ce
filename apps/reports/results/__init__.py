"""A report's tables of results: as typed, and as computed and judged."""
