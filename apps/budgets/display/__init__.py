"""Budgets and their results in words and figures, in the active language."""
