"""Backup, restore, verification, upgrades, and what serving in production needs."""
