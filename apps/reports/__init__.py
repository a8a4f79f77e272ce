"""Test reports and calibration certificates."""
