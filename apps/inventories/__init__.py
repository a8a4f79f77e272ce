"""Greenhouse-gas inventories: their table, their working, and their issue to the customer."""
