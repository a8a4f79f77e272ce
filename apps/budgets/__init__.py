"""Uncertainty budgets and their Monte Carlo runs."""
