"""Checks against reference materials, control charts, and the budgets that follow from them."""
