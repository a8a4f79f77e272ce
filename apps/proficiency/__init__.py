"""Proficiency tests: the rounds, their scores, and the action on a bad one."""
