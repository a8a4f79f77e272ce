"""A procedure carried out with invented readings, to show and to try it before any work."""
