"""Specifications, decision rules and customers' agreements."""
