"""Procedures: reports with the readings left blank, reviewed once and used every day."""
