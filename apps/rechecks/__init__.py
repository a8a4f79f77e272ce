"""Compute frozen records again, and say which of their figures and verdicts would differ."""
